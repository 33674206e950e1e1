using System.Buffers;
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
        var spectra = new Fft(length).Real([.. signals.Select(signal => (new ArraySegment<double>(signal), 2.0))],
            [.. Enumerable.Range(1, length / 2)]);

        foreach (var (signal, spectrum) in signals.Zip(spectra))
        {
            var expected = signal.Select(value => new Complex(2 * value, 0)).ToArray();
            Fourier.Forward(expected, FourierOptions.NoScaling);
            Assert.All(Enumerable.Range(1, length / 2),
                k => Assert.InRange((spectrum[k - 1] - expected[k]).Magnitude, 0, 1e-9));
        }
    }

    [Theory]
    [InlineData(64)]
    [InlineData(90)]
    [InlineData(101)]
    [InlineData(202)]
    public void A_synthesised_signal_is_the_sum_of_its_sines(int length)
    {
        int[] bins = [0, 1, 7, length / 2 - 1, length / 2];
        Complex[] values = [.. new Random(1).White(10).Chunk(2).Select(parts => new Complex(parts[0], parts[1]))];
        var signal = new double[length];

        Fft.Synthesise(bins, k => values[k], signal);

        Assert.All(Enumerable.Range(0, length), n => Assert.Equal(
            bins.Zip(
                values, (bin, value) => (value * Complex.FromPolarCoordinates(1, Math.Tau * bin * n / length)).Real)
                .Sum(),
            signal[n],
            1e-12));
    }

    [Theory]
    [InlineData(7, 8)]
    [InlineData(150, 400)]
    public void Column_products_agree_with_plain_sums_at_every_width(int count, int shortest)
    {
        var (size, stride) = (Gram.Padded(count), 3 * shortest);
        int[] lengths = [.. Enumerable.Range(0, size).Select(c => shortest * (1 + 3 * c / size))];
        double[] columns = [.. new Random(1).White(stride * size)
            .Select((value, n) => n % stride < lengths[n / stride] ? value : 0)];
        double[][] products = [new double[size * size], new double[size * size], new double[size * size]];

        Gram.Lower<Lanes128>(columns, stride, lengths, products[0]);
        Gram.Lower<Lanes256>(columns, stride, lengths, products[1]);
        Gram.Lower<Lanes512>(columns, stride, lengths, products[2]);

        foreach (var (row, column) in Enumerable.Range(0, count * count).Select(n => Math.DivRem(n, count)))
        {
            var expected = Enumerable.Range(0, stride)
                .Sum(k => columns[row * stride + k] * columns[column * stride + k]);
            Assert.All(column <= row ? products : [], one => Assert.Equal(expected, one[row * size + column], 1e-10));
        }
    }

    [Fact]
    public void A_complex_product_agrees_with_a_plain_sum_at_every_length()
    {
        Complex[] values = [.. new Random(1).White(80).Chunk(2).Select(parts => new Complex(parts[0], parts[1]))];

        Assert.All(Enumerable.Range(0, 20), length => Assert.InRange(
            (Vectors.Product(values.AsSpan(0, length), values.AsSpan(20))
                - values[..length].Zip(values[20..], (a, b) => Complex.Conjugate(a) * b)
                    .Aggregate(Complex.Zero, Complex.Add))
            .Magnitude,
            0,
            1e-12));
    }

    [Fact]
    public void What_borrowed_space_held_before_changes_no_result()
    {
        var trial = Study.Bench.Held().Noisy();
        var options = trial.Options with { Threads = 1 };
        var clean = Identifier.Identify(trial.Measurement, options);
        var spoilt = Enumerable.Range(4, 15).SelectMany(bits => Enumerable.Range(0, 16)
            .Select(_ => ArrayPool<double>.Shared.Rent(1 << bits))).ToList();
        spoilt.ForEach(array => Array.Fill(array, double.NaN));
        spoilt.ForEach(array => ArrayPool<double>.Shared.Return(array));

        var again = Identifier.Identify(trial.Measurement, options);

        Assert.Equal(2, again.Modes.Count);
        Assert.Equal(clean.Modes.Select(mode => mode.DampingStd), again.Modes.Select(mode => mode.DampingStd));
        Assert.Equal(clean.Response.Measured[0][0], again.Response.Measured[0][0]);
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
