using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Numerics;
using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Rig.Identification.Ambient;

/// <summary>
/// The mixture of the channels that shows one mode best: the w that maximises wᴴ·P·w / wᴴ·R·w, with P the spectral
/// matrix on the peak and R that beside it. Any mixture has the structure's own poles, so this only lowers the noise.
/// </summary>
/// <param name="Weights">The w, scaled so that wᴴ·φ = 1.</param>
/// <param name="Shape">The mode's shape φ over channels of unit variance, with a length of 1.</param>
internal sealed record ModalFilter(Complex[] Weights, Complex[] Shape)
{
    /// <summary>P is taken within this many widths, and R within this many widths and lines.</summary>
    private const double PeakWidths = 4, SideWidths = 64, SideLines = 24;

    /// <summary>A spectral matrix is summed from at most about this many lines.</summary>
    private const int MostLines = 3000;

    /// <summary>
    /// R's diagonal is raised by this share, and by this many lines' worth a channel, or w would fit its noise.
    /// </summary>
    private const double LeastLoading = 1e-4, LoadingLines = 2;

    /// <summary>A shape that is to be shut out counts this many times all that lies beside the peak.</summary>
    private const double Nulling = 100;

    private const int Iterations = 4;

    /// <param name="lines">The lines.</param>
    /// <param name="peak">The mode's peak.</param>
    /// <param name="start">A mixture that shows it.</param>
    /// <param name="shutOut">The shapes of other modes under the same peak.</param>
    public static ModalFilter Of(AmbientLines lines, Resonance peak, Complex[] start, IEnumerable<Complex[]> shutOut)
    {
        var (on, _) = OnPeak(lines, peak);
        var (beside, count) = Sum(
            lines, peak, SideWidths * peak.WidthHz + SideLines * lines.SpacingHz, height => Math.Pow(1 - height, 2));
        var (loading, size) =
            (LeastLoading + LoadingLines * start.Length / (count + 1.0), beside.Trace().Real + 1e-200);
        beside += Matrix<Complex>.Build.DenseOfDiagonalVector(beside.Diagonal() * loading + 1e-12 * size);
        foreach (var other in shutOut.Select(Column.Build.DenseOfArray))
        {
            beside += Nulling * size * other.OuterProduct(other.Conjugate());
        }

        var (solver, weights) = (beside.LU(), Column.Build.DenseOfArray(start));
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            weights = Unit(solver.Solve(on * weights));
        }

        var shape = Unit(on * weights);
        return new([.. weights / (shape.ConjugateDotProduct(weights) + 1e-300)], [.. shape]);
    }

    /// <summary>The second strongest direction on a peak, and its share of the first's power.</summary>
    public static (Complex[] Direction, double Share) Second(AmbientLines lines, Resonance peak)
    {
        var matrix = OnPeak(lines, peak).Matrix;
        var directions = ((matrix + matrix.ConjugateTranspose()) / 2).Evd(Symmetricity.Hermitian);
        var order = directions.EigenValues.Index().OrderByDescending(one => one.Item.Real).ToList();
        return ([.. directions.EigenVectors.Column(order[1].Index)], order[1].Item.Real / order[0].Item.Real);
    }

    private static (Matrix<Complex> Matrix, int Lines) OnPeak(AmbientLines lines, Resonance peak) =>
        Sum(lines, peak, PeakWidths * peak.WidthHz + lines.SpacingHz, height => height);

    private static Column Unit(Column vector) => vector / (Math.Sqrt(vector.Sum(entry => entry.Power())) + 1e-300);

    /// <summary>Σ weight · Y·Yᴴ near a peak, with the weight a function of the peak's height.</summary>
    private static (Matrix<Complex> Matrix, int Lines) Sum(
        AmbientLines lines, Resonance peak, double reachHz, Func<double, double> weight)
    {
        int first = lines.From(Math.Max(peak.Hz - reachHz, peak.Hz / 2)), end = lines.From(peak.Hz + reachHz);
        var (channels, stride) = (lines.Channels, (end - first) / MostLines + 1);
        var sums = new Complex[channels.Length, channels.Length];
        for (var k = first; k < end; k += stride)
        {
            var share = weight(peak.Height(lines.FrequenciesHz[k]));
            for (var a = 0; a < channels.Length; a++)
            {
                var weighted = share * Complex.Conjugate(channels[a][k]);
                for (var b = a; b < channels.Length; b++)
                {
                    sums[b, a] += weighted * channels[b][k];
                }
            }
        }

        return (
            Matrix<Complex>.Build.Dense(channels.Length, channels.Length, (a, b) =>
                a >= b ? sums[a, b] : Complex.Conjugate(sums[b, a])),
            (end - first) / stride);
    }
}
