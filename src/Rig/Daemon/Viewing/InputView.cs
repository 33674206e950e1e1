using MathNet.Numerics;
using Rig.Acquisition.Excitation;
using Rig.Records.Roles;

namespace Rig.Daemon.Viewing;

/// <summary>The largest blow in an input that is quiet for most of the time.</summary>
/// <param name="Seconds">When it peaks.</param>
/// <param name="Peak">Its height over the rest level, with its sign.</param>
/// <param name="WidthSeconds">How long it stays above a tenth of that.</param>
/// <param name="OthersSeconds">When the next few blows begin, such as the second of a double hit.</param>
internal sealed record Pulse(double Seconds, double Peak, double WidthSeconds, IReadOnlyList<double> OthersSeconds);

/// <summary>What an input put into the structure, within the chosen stretch.</summary>
/// <param name="Channel">Its number from 1.</param>
/// <param name="LineHz">The spacing of the spectrum's lines.</param>
/// <param name="SpectrumDb">The level at each multiple of the spacing from the first, against the highest.</param>
/// <param name="Pulse">Null unless the input is a hit. The spectrum is then that of the pulse.</param>
internal sealed record InputView(int Channel, double LineHz, float[] SpectrumDb, Pulse? Pulse = null)
{
    /// <summary>The length of one transform, which gives about a line for each pixel.</summary>
    private const int Segment = 2048;

    /// <summary>More segments would not make the average visibly smoother.</summary>
    private const int MostSegments = 64;

    private const int FewestSamples = 16;

    /// <summary>The peak over the RMS of a hit. Noise stays under 6 even in ten million samples.</summary>
    private const double LeastCrest = 8;

    /// <summary>How many of its own widths a pulse's tail may last.</summary>
    private const int WidthsOfRinging = 2;

    private const int MostOtherBlows = 8;
    private const double FloorDb = -120;

    /// <summary>Null if the stretch is too short, flat or broken to have a spectrum.</summary>
    public static InputView? Of(int channel, double[] samples, TimeAxis axis, double? from, double? to)
    {
        var (start, end) = axis.Between(from, to);
        if (axis.RateHz is not { } rateHz || end - start < FewestSamples)
        {
            return null;
        }

        var stretch = new ArraySegment<double>(samples, start, end - start);
        var (rest, rms) = Levels(stretch);
        if (!double.IsNormal(rms))
        {
            return null;
        }

        var trace = new ForceTrace(stretch, rest);
        return Math.Abs(trace.Peak) < LeastCrest * rms
            ? new(channel, rateHz / Segment, InDb(AveragePower(stretch, rest, rms)))
            : OfHit(channel, trace, rateHz, sample => axis.At(start + sample));
    }

    private static InputView OfHit(int channel, ForceTrace trace, double rateHz, Func<int, double> timeOf)
    {
        var (stretch, peak, (rise, fall)) = (trace.Samples, trace.Peak, trace.BlowAt(trace.Top));
        List<int> others = [.. trace.OtherBlows().Take(MostOtherBlows).Select(blow => blow.Start)];
        int reach = WidthsOfRinging * (fall - rise);

        // The force window shuts out noise and drift, and takes in a close second blow so that its ripple shows.
        int margin = Math.Clamp(reach, FewestSamples, Segment / 4), first = Math.Max(0, rise - margin);
        int last = others.Where(blow => blow < first + Segment).Append(fall).Max() + (2 * margin);
        var window = stretch.Slice(first, Math.Min(Math.Min(last, stretch.Count) - first, Segment));
        double level = window.Order().ElementAt(window.Count / 2);
        var pulse = new Pulse(timeOf(trace.Top), peak, (fall - rise) / rateHz, [.. others.Select(timeOf)]);
        return new(channel, rateHz / Segment, InDb(PowerOf(window.Select(sample => (sample - level) / peak))), pulse);
    }

    /// <summary>The rest level is a median, because a pulse would lift a mean.</summary>
    private static (double Level, double Rms) Levels(ArraySegment<double> stretch)
    {
        int count = Math.Min(stretch.Count, Segment);
        double rest = Enumerable.Range(0, count).Select(k => stretch[(int)((long)k * stretch.Count / count)])
            .Order().ElementAt(count / 2);
        return (rest, Math.Sqrt(stretch.Average(sample => (sample - rest) * (sample - rest))));
    }

    /// <summary>Welch's average, over segments spread evenly through the stretch.</summary>
    private static double[] AveragePower(ArraySegment<double> stretch, double rest, double rms)
    {
        double[] window = Window.HannPeriodic(Math.Min(Segment, stretch.Count));
        int segments = Math.Clamp(2 * stretch.Count / Segment, 1, MostSegments);
        return Enumerable.Range(0, segments)
            .Select(k => (int)((long)k * (stretch.Count - window.Length) / Math.Max(1, segments - 1)))
            .Select(first => PowerOf(window.Select((weight, k) => weight * (stretch[first + k] - rest) / rms)))
            .Aggregate((sum, power) => [.. sum.Zip(power, (a, b) => a + b)]);
    }

    private static double[] PowerOf(IEnumerable<double> samples)
    {
        double[] padded = [.. samples.Concat(Enumerable.Repeat(0.0, Segment)).Take(Segment)];
        return [.. Spectrum.Of(padded).Skip(1).Select(line => line.MagnitudeSquared())];
    }

    private static float[] InDb(double[] power)
    {
        double highest = Math.Max(power.Max(), double.Epsilon);
        return Array.ConvertAll(
            power, line => (float)Math.Round(Math.Max(FloorDb, 10 * Math.Log10(line / highest)), 1));
    }
}
