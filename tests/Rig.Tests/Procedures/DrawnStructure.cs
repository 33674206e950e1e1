using Rig.Acquisition.Configuration;
using Rig.Results;

namespace Rig.Tests.Procedures;

/// <summary>A mode as a simulated rig is given it.</summary>
internal sealed record TrueMode(double FrequencyHz, double DampingRatio, double[] Gains)
{
    /// <summary>
    /// The estimate that is this mode, if any: the nearest, within its half-width and its error bars.
    /// </summary>
    public ModeEntry? In(IEnumerable<ModeEntry> modes) => modes
        .Where(mode =>
            Math.Abs(mode.FrequencyHz - FrequencyHz) < (DampingRatio * FrequencyHz) + (4 * mode.FrequencyStdHz))
        .MinBy(mode => Math.Abs(mode.FrequencyHz - FrequencyHz));

    /// <summary>The errors of the frequency and of the damping, in error bars.</summary>
    public double[] ErrorsOf(ModeEntry mode) =>
    [
        Math.Abs(mode.FrequencyHz - FrequencyHz) / mode.FrequencyStdHz,
        Math.Abs(mode.DampingRatio - DampingRatio) / mode.DampingStd,
    ];
}

/// <summary>A seeded structure with strong and weak modes, on a simulated rig.</summary>
/// <param name="Seed">What fixes it, and its noise.</param>
/// <param name="Modes">Three to six, from 8 to 190 Hz, damped 0.3 to 3 %.</param>
/// <param name="Sensor">What its one to three sensors measure.</param>
/// <param name="RangeVolts">Where they clip. For one structure in four, that limits the level.</param>
internal sealed record DrawnStructure(int Seed, TrueMode[] Modes, string Sensor, double RangeVolts)
{
    public const double RateHz = 1000, LowHz = 2, HighHz = 200;

    private const double NoiseVolts = 0.01;

    /// <param name="seed">Fixes it.</param>
    /// <param name="seconds">
    /// In this time, a flat multisine with a peak of 1 V fixes the dampings of one or two modes to only 1 to 6 %. The
    /// others are 20 to 500 times stronger.
    /// </param>
    public static DrawnStructure Draw(int seed, double seconds)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        var (count, sensors, order) = (random.Next(3, 7), random.Next(1, 4), random.Next(3));
        int weak = random.Next(1, 3);
        List<TrueMode> modes = [];
        while (modes.Count < count)
        {
            double hz = Between(8, 190), damping = Between(0.003, 0.03);
            if (modes.Exists(other =>
                Math.Abs(other.FrequencyHz - hz) < 3 * ((other.FrequencyHz * other.DampingRatio) + (hz * damping))))
            {
                continue;
            }

            // The damping's share of error is 2/evidence, and evidence² = 2·peak²·πζf·(energy density)/(noise density).
            const double Crest = 1.7;
            double evidence = 2 / Between(0.01, 0.06) * (modes.Count < weak ? 1 : Between(20, 500));
            double density = seconds / (Crest * Crest * (HighHz - LowHz)), noise = 2 * NoiseVolts * NoiseVolts / RateHz;
            double peak = Math.Min(evidence * Math.Sqrt(noise / (2 * Math.PI * damping * hz * density)), 20);
            double[] shape = [.. Enumerable.Range(0, sensors).Select(_ => (2 * random.NextDouble()) - 1)];
            double scale = 2 * damping * peak / Math.Pow(Math.Tau * hz, order) / Math.Sqrt(shape.Sum(one => one * one));
            modes.Add(new(hz, damping, Array.ConvertAll(shape, entry => entry * scale)));
        }

        string[] kinds = ["displacement", "velocity", "acceleration"];
        return new(seed, [.. modes], kinds[order], seed % 4 == 0 ? 1 : 10);
    }

    /// <param name="seconds">The duration.</param>
    /// <param name="excitation">More keys for [excitation].</param>
    /// <param name="more">More tables.</param>
    public Config ToConfig(double seconds, string excitation, string more = "") => Config.Parse(
        $"""
        experiment.rate_hz = {RateHz}
        experiment.duration_s = {seconds}
        drive.limit_v = 1
        sensor = [{string.Join(", ", Modes[0].Gains.Select(_ => "{}"))}]
        [excitation]
        seed = {Seed}
        band_hz = [{LowHz}, {HighHz}]
        {excitation}
        [simulated]
        sensor = "{Sensor}"
        noise_v = {NoiseVolts}
        range_v = {RangeVolts}
        {string.Concat(Modes.Select(Table))}
        {more}
        """,
        $"structure {Seed}");

    public static string Table(TrueMode mode) =>
        $"[[simulated.mode]]\nfrequency_hz = {mode.FrequencyHz}\ndamping_ratio = {mode.DampingRatio}\n"
        + $"gains = [{string.Join(", ", mode.Gains)}]\n";
}
