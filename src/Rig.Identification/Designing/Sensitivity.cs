namespace Rig.Identification.Designing;

/// <summary>
/// What a test could and could not have seen, from its input and from the noise that its model leaves.
/// </summary>
internal static class Sensitivity
{
    /// <summary>A mode is listed from 6 σ, so one that should give this much is missed once in forty tests.</summary>
    private const double SureSigmas = 8;

    /// <summary>The input and the noise are averaged over at least this share of a frequency to either side.</summary>
    private const double Neighbourhood = 0.1;

    /// <summary>
    /// The height of the weakest peak that would surely have been found, in the output's unit for each of the input's.
    /// A peak of height h gives the χ² = 2·h²·X/S, where X is the input's energy under it and S the noise's density. A
    /// mode that is slow to ring up in a record of length T gives the share 1 − (1 − e^(−2σT))/(2σT) of that.
    /// </summary>
    public static double WeakestPeak(
        FrequencyResponse response, int output, EnergySpectrum input, double hz, double dampingRatio, double seconds)
    {
        var reachHz = Math.Max(Neighbourhood * hz, 2 / seconds);
        var density = input.Sum(at => Math.Abs(at - hz) <= reachHz ? 1 : 0) / (2 * reachHz);
        var exposure = density * Math.PI * dampingRatio * hz;
        var decays = 2 * Math.Tau * hz * dampingRatio * seconds;
        exposure *= 1 - (1 - Math.Exp(-decays)) / decays;
        return SureSigmas * Math.Sqrt(NoiseAt(response, output, hz, reachHz) / (2 * exposure));
    }

    /// <summary>
    /// How many times denser the residual is on a mode's peak than it usually is, at the output where that is most so.
    /// </summary>
    public static double Roughness(FrequencyResponse response, Mode mode) =>
        Enumerable.Range(0, response.ResidualDensity.Count).Max(o =>
        {
            var ordered = response.ResidualDensity[o].Order().ToList();
            var reachHz = Math.Abs(mode.DampingRatio) * mode.FrequencyHz;
            return NoiseAt(response, o, mode.FrequencyHz, reachHz) / (ordered[ordered.Count / 4] + 1e-300);
        });

    private static double NoiseAt(FrequencyResponse response, int output, double hz, double reachHz)
    {
        const int FewestPoints = 5;
        return response.FrequenciesHz.Zip(response.ResidualDensity[output])
            .OrderBy(point => Math.Abs(point.First - hz))
            .TakeWhile((point, rank) => rank < FewestPoints || Math.Abs(point.First - hz) <= reachHz)
            .Average(point => point.Second);
    }
}
