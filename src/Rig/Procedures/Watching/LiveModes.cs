using Rig.Acquisition.Capturing;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;
using Rig.Identification;
using Rig.Identification.Tracking;

namespace Rig.Procedures.Watching;

/// <summary>Some modes, and the sensor that their gains are given for.</summary>
internal sealed record Estimate(IReadOnlyList<Mode> Modes, Sensor Sensor)
{
    public static Estimate None { get; } = new([], Sensor.Displacement);

    public static Estimate Of(IdentificationResult result) => new(result.Modes, result.Sensor);
}

/// <summary>The ways to estimate the modes of a capture that is going on.</summary>
internal static class LiveModes
{
    /// <summary>With no input, the modes come from this many of the latest ticks.</summary>
    private const int ListenedTicks = 1 << 16, FewestListenedTicks = 512;

    /// <summary>
    /// A mode is the same as one of the update before if it lies within this many half-widths and error bars.
    /// </summary>
    private const double SameMode = 3;

    /// <summary>What gives the latest estimate each time that it is called.</summary>
    /// <param name="take">The capture's orders.</param>
    /// <param name="plan">What the rig does.</param>
    /// <param name="ring">Its samples.</param>
    /// <param name="known">What earlier captures gave.</param>
    public static Func<CancellationToken, Estimate> For(Take take, RigPlan plan, SampleRing ring, Estimate known)
    {
        var config = take.Config;
        int Column(SensorSettings sensor) => config.Sensors.ToList().IndexOf(sensor) + 1;
        int[] outputs = [.. config.Sensors.Where(sensor => sensor.Role == SensorRole.Response).Select(Column)];
        int input = config.Sensors.Where(take.IsInput).Select(Column).FirstOrDefault();
        var sensor = config.Identification.Sensor is { } stated ? (Sensor)(int)stated : known.Sensor;
        if (take.IsSilent)
        {
            return Listening(new RingSource(ring, outputs), outputs.Length, plan.PeriodSeconds, StatedBand(take));
        }

        double LagOf(int column) => column == 0 ? 0 : plan.LagsSeconds[column - 1];
        double[] lags = Array.ConvertAll(outputs, column => LagOf(column) - LagOf(input));
        var options = new TrackingOptions(plan.PeriodSeconds, lags, BandOf(take))
        {
            Hold = input > 0 || plan.IsBandLimited ? Hold.BandLimited : Hold.ZeroOrder,
            Sensor = sensor,

            // A sound card's latency is long and unknown, unless the input is measured through the same card.
            DelaySeconds = config.Identification.DelaySeconds ?? (plan.IsBandLimited && input == 0 ? null : 0),
            RepeatTicks = (take.Stimulus.Signal as Multisine)?.PeriodTicks,
            ForgetSeconds = config.Procedure.ForgetSeconds,
        };
        var (tracker, source) = (new ModeTracker(options, known.Modes), new RingSource(ring, [input, .. outputs]));
        return _ =>
        {
            tracker.Update(source);
            return new(tracker.Modes, sensor);
        };
    }

    private static Band? StatedBand(Take take) =>
        take.Config.Identification.Band is var (low, high) ? new Band(low, high) : null;

    private static Band BandOf(Take take)
    {
        var excitation = take.Config.Excitation;
        var (low, high) = excitation.Band
            ?? (excitation.TonesHz is { } tones ? (tones.Min() / 2, 2 * tones.Max()) : (0, double.MaxValue));
        return StatedBand(take) ?? new(low, Math.Min(high, take.Config.Experiment.RateHz / 2));
    }

    /// <summary>
    /// Motion with no input has no block to descend on, so a bounded stretch of it is identified afresh.
    /// </summary>
    private static Func<CancellationToken, Estimate> Listening(
        RingSource source, int outputs, double period, Band? band)
    {
        IReadOnlyList<Mode> before = [];
        return cancellation =>
        {
            long ticks = source.Ticks;
            int count = (int)Math.Min(ticks, ListenedTicks);
            double[][] samples = [.. Enumerable.Range(0, outputs).Select(_ => new double[count])];
            bool isWhole = samples.Index().All(channel => source.TryCopy(channel.Index, ticks - count, channel.Item));
            var options = new IdentificationOptions { Band = band, Threads = 1 };
            var found = count < FewestListenedTicks || !isWhole
                ? []
                : ModesIn(new([], samples, period), options, cancellation);
            Mode[] confirmed = [.. found.Where(mode => before.Any(earlier => AreOne(earlier, mode)))];
            before = found;
            return new(confirmed, Sensor.Displacement);
        };
    }

    private static IReadOnlyList<Mode> ModesIn(Measurement heard, IdentificationOptions options, CancellationToken end)
    {
        try
        {
            return Identifier.Identify([heard], options, end).Modes;
        }
        catch (IdentificationException)
        {
            // Nothing has moved yet.
            return [];
        }
    }

    private static bool AreOne(Mode one, Mode other) => Math.Abs(one.FrequencyHz - other.FrequencyHz)
        < SameMode * (one.FrequencyStdHz + (one.FrequencyHz * Math.Abs(one.DampingRatio)));

    private sealed class RingSource(SampleRing ring, int[] columns) : ISampleSource
    {
        public long Ticks => ring.Ticks;

        public bool TryCopy(int channel, long firstTick, Span<double> samples) =>
            ring.TryCopy(columns[channel], firstTick, samples);
    }
}
