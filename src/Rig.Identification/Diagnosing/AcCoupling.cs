using MathNet.Numerics.LinearAlgebra;

namespace Rig.Identification.Diagnosing;

/// <summary>
/// Tells whether the gains' phases are only those of AC coupling, which nearly every measuring chain has. Well above
/// its corner a, the high-pass s / (s + a) turns a gain by a / ω, and the delay that is fitted beside it may be off by
/// some τ.
/// </summary>
internal static class AcCoupling
{
    /// <summary>
    /// Phases are explained to within this many degrees, and coupling turns a gain by at most this many.
    /// </summary>
    private const double LeftDegrees = 1.5,
        MostDegrees = 30;

    public static bool Explains(IReadOnlyList<Mode> modes)
    {
        // Each mode is judged by its best known gain.
        var phases = CreateVector.DenseOfEnumerable(
            modes.Select(mode =>
                mode.Gains.SelectMany(
                        (row, o) =>
                            row.Select(
                                (gain, i) =>
                                    (Sigmas: Math.Abs(gain) / mode.GainStds[o][i], Phase: mode.GainPhasesDegrees[o][i]))
                    )
                    .MaxBy(one => one.Sigmas)
                    .Phase));

        // With two modes, any phases would fit.
        if (phases.AbsoluteMaximum() > MostDegrees || modes.Count < 3)
        {
            return phases.AbsoluteMaximum() < LeftDegrees;
        }

        var terms = CreateMatrix.Dense(modes.Count, 2, (m, term) =>
            Math.Pow(modes[m].FrequencyHz / modes[0].FrequencyHz, 2 * term - 1));
        var sizes = terms.Svd().Solve(phases);
        return sizes[0] > -LeftDegrees && (phases - terms * sizes).AbsoluteMaximum() < LeftDegrees;
    }
}
