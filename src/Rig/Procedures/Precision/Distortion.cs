using Rig.Identification;
using Rig.Identification.Designing;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Precision;

/// <summary>
/// The signs that a structure is too far from linear for a precision to have a meaning, or to be reached.
/// </summary>
internal static class Distortion
{
    public const string Advice =
        "Lower excitation.peak_v, or find where the structure is linear with a series of levels.";

    private const double ClearSigmas = 4;

    /// <summary>Noise alone seldom makes the residual this many times denser on a peak than elsewhere.</summary>
    private const double Rough = 5;

    /// <summary>
    /// Why no one damping holds to a precision, however long the run goes on; null if nothing shows that.
    /// </summary>
    public static string? Verdict(IdentificationResult result, double precision)
    {
        // The estimate lies in the middle of the change, so it is off by half of it at either end.
        double Excess(Mode mode) => mode.AmplitudeDependence is { } change
            && Math.Abs(change.DampingChange) > ClearSigmas * change.DampingChangeStd
                ? Math.Abs(change.DampingChange / mode.DampingRatio) / (2 * precision)
                : 0;
        return result.Modes.MaxBy(Excess) is { } worst && Excess(worst) > 1
            ? $"Distortion puts it out of reach: the damping of the mode at {Hz(worst.FrequencyHz)} changes by "
                + $"{Percent(2 * precision * Excess(worst))} of itself with the amplitude. {Advice}"
            : null;
    }

    public static bool IsRough(IdentificationResult result, Mode mode) =>
        mode.AmplitudeDependence is not null || Sensitivity.Roughness(result.Response, mode) > Rough;
}
