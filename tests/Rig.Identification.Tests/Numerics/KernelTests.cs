using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Numerics;
using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.Numerics;

public class KernelTests
{
    [Theory]
    [InlineData(64)]
    [InlineData(128)]
    [InlineData(1350)]
    [InlineData(1009)]
    public void The_transform_agrees_with_the_librarys(int length)
    {
        var random = new Random(length);
        double[][] signals = [random.White(length), random.White(length), random.White(length)];
        var spectra = new Fft(length).Real([.. signals.Select(signal => (new ArraySegment<double>(signal), 2.0))], [.. Enumerable.Range(1, length / 2)]);

        foreach (var (signal, spectrum) in signals.Zip(spectra))
        {
            var expected = signal.Select(value => new Complex(2 * value, 0)).ToArray();
            Fourier.Forward(expected, FourierOptions.NoScaling);
            Assert.All(Enumerable.Range(1, length / 2), k => Assert.InRange((spectrum[k - 1] - expected[k]).Magnitude, 0, 1e-9));
        }
    }

    [Fact]
    public void Column_products_agree_with_plain_sums_at_every_width()
    {
        int[] lengths = [8, 8, 8, 16, 16, 24, 24, 24];
        var columns = new Random(1).White(24 * 8).Select((value, n) => n % 24 < lengths[n / 24] ? value : 0).ToArray();
        foreach (var lower in (Action<double[], int, int[], double[]>[])[Gram.Lower<Lanes128>, Gram.Lower<Lanes256>, Gram.Lower<Lanes512>])
        {
            var products = new double[64];
            lower(columns, 24, lengths, products);
            Assert.All(Enumerable.Range(0, 64).Where(n => n % 8 <= n / 8), n =>
                Assert.Equal(Enumerable.Range(0, 24).Sum(k => columns[n / 8 * 24 + k] * columns[n % 8 * 24 + k]), products[n], 1e-12));
        }
    }

    [Fact]
    public void Factoring_solves_the_leading_block_and_leaves_its_Schur_complement()
    {
        var root = Matrix<double>.Build.Dense(30, 13, new Random(1).White(390));
        var matrix = root.TransposeThisAndMultiply(root);
        var factor = new Cholesky(matrix.ToRowMajorArray(), 13, leading: 11, rows: 13);
        Matrix<double> leading = matrix.SubMatrix(0, 11, 0, 11), side = matrix.SubMatrix(0, 11, 11, 2);

        Assert.Equal(leading.Solve(side.Column(0)), factor.Solve([.. side.Column(0)]), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal((matrix.SubMatrix(11, 2, 11, 2) - side.Transpose() * leading.Solve(side))[1, 0], factor.Remainder(11, 12), 1e-8);
    }
}
