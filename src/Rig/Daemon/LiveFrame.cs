using MathNet.Numerics;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Excitation;

namespace Rig.Daemon;

/// <param name="Name">The channel's name.</param>
/// <param name="Unit">The unit of its samples, peak and full scale.</param>
/// <param name="Samples">The latest, oldest first.</param>
/// <param name="SpectrumDb">The amplitude at each multiple of the frame's line spacing, from the first.</param>
/// <param name="Peak">The largest size since the run began.</param>
/// <param name="FullScale">The drive's limit, or the size at which a sensor clips.</param>
/// <param name="ClippedTicks">How many samples clipped.</param>
internal sealed record TraceFrame(
    string Name, string Unit, float[] Samples, float[] SpectrumDb, double Peak, double FullScale, long ClippedTicks);

/// <summary>
/// What a capture looks like at one moment. Its size does not depend on the rate or the length of the run.
/// </summary>
internal sealed record LiveFrame(
    double Seconds, double TotalSeconds, double PeriodSeconds, double LineHz, IReadOnlyList<TraceFrame> Traces)
{
    private const int TraceTicks = 400;
    private const int SpectrumTicks = 1024;
    private const int FewestTicks = 8;
    private const double FloorOfFullScale = 1e-6;

    /// <summary>Null until there is something to see.</summary>
    public static LiveFrame? Of(LiveView view)
    {
        if (view.Snapshot(SpectrumTicks) is not { Ticks: >= FewestTicks } run)
        {
            return null;
        }

        double[] window = Window.HannPeriodic(run.Traces[0].Samples.Length);
        return new(
            run.Ticks * run.PeriodSeconds,
            run.TotalTicks * run.PeriodSeconds,
            run.PeriodSeconds,
            1 / (window.Length * run.PeriodSeconds),
            [.. run.Traces.Select(trace => new TraceFrame(
                trace.Name,
                trace.Unit,
                [.. trace.Samples.TakeLast(TraceTicks).Select(value => (float)value)],
                SpectrumOf(trace, window),
                trace.Peak,
                trace.FullScale,
                trace.ClippedTicks))]);
    }

    private static float[] SpectrumOf(LiveTrace trace, double[] window)
    {
        // The window halves a tone's amplitude.
        double mean = trace.Samples.Average();
        var lines = Spectrum.Of([.. trace.Samples.Zip(window, (value, weight) => 2 * weight * (value - mean))]);
        return
        [
            .. lines.Skip(1).Select(
                line => (float)Math.Round(
                    20 * Math.Log10(Math.Max(line.Magnitude, FloorOfFullScale * Math.Abs(trace.FullScale))), 1)),
        ];
    }
}
