using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Numerics;

namespace Rig.Identification.Curves;

/// <summary>
/// Mixes many curves into the few that hold most of their power, with every line counted alike so that weak modes take
/// part. A real mixture has the same poles, sensor and delay, and is much quicker to search.
/// </summary>
internal static class PrincipalCurves
{
    private const int Count = 8;

    /// <summary>The directions are taken from about this many lines.</summary>
    private const int MostLines = 1000;

    public static bool Suit(CurveSet set) => set.Curves.Length > 3 * Count;

    public static CurveSet Of(CurveSet set)
    {
        var (curves, lines) = (set.Curves, set.FrequenciesHz.Length);
        var sizes = Array.ConvertAll(curves, curve =>
            Math.Sqrt(curve.Values.Select((value, k) => (value * set.Drive[k]).Power()).Average()));
        int[] some = [.. Enumerable.Range(0, lines).Where(k => k % (lines / MostLines + 1) == 0)];
        var levels = Array.ConvertAll(some, k =>
            Math.Sqrt(curves.Select((curve, c) => (curve.Values[k] / sizes[c]).Power()).Sum()));
        double[][] rows =
            [.. curves.Select((curve, c) => some.Select((k, n) => curve.Values[k] / (sizes[c] * levels[n]))
            .SelectMany(value => (double[])[value.Real, value.Imaginary]).ToArray())];
        var products = Matrix<double>.Build.Dense(rows.Length, rows.Length, (a, b) => Cholesky.Dot(rows[a], rows[b]));

        // The eigenvalues of a symmetric matrix come in rising order.
        var directions = products.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns().TakeLast(Count);
        return set with { Curves = [.. directions.Select(Mix)] };

        Curve Mix(MathNet.Numerics.LinearAlgebra.Vector<double> direction)
        {
            var (values, variances) = (new Complex[lines], new double[lines]);
            foreach (var (c, curve) in curves.Index())
            {
                var (share, usual) = (direction[c], Usual(curve));
                for (var k = 0; k < lines; k++)
                {
                    values[k] += share / sizes[c] * curve.Values[k];
                    variances[k] += share * share * (usual / curve.Precision?[k] ?? 1);
                }
            }

            return curves[0] with { Values = values, Precision = Array.ConvertAll(variances, one => 1 / one) };
        }
    }

    private static double Usual(Curve curve) => curve.Precision is { } all ? Statistics.Median([.. all]) : 1;
}
