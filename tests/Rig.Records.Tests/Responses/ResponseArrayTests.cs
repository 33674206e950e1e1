using System.Numerics;
using CsCheck;
using Rig.Records.Tests.Binary;
using Rig.Records.Tests.Mat;
using Rig.Records.Tests.NumPy;
using static Rig.Records.Tests.Responses.Curves;

namespace Rig.Records.Tests.Responses;

public sealed class ResponseArrayTests
{
    private static readonly MatFile Mat = new();

    [Fact]
    public void A_numpy_array_is_read_along_whichever_side_has_the_lines() =>
        Seeded.Check(Gen.Select(Any.Array[6], Gen.Bool, Gen.Bool, Seeded.OneOf(4, 8)), 20, one =>
        {
            var (curves, fortran, linesFirst, size) = one;

            // The curves run over three outputs, and then over two inputs.
            Complex[][] stored = fortran ? curves : [curves[0], curves[3], curves[1], curves[4], curves[2], curves[5]];
            var values = linesFirst == fortran ? stored.SelectMany(curve => curve)
                : Hertz.SelectMany((_, line) => stored.Select(curve => curve[line]));
            var array = Npy(linesFirst ? "(200, 3, 2)" : "(3, 2, 200)", values, size, fortran);

            var read = Read(NpyFile.Zip(true, ("H.npy", array), ("freq.npy", NpyFile.Vector(Hertz))))!.Curves;

            Assert.Equal(6, read.Count);
            Assert.All(read, (curve, index) => AssertClose(curves[index], curve));
            Assert.Equal(("H_2", "input2"), (read[4].Name, read[4].Input!.Name));
        });

    [Fact]
    public void A_complex_matrix_may_hold_its_frequencies_first() => AssertClose(
        One, Assert.Single(Read(Npy("(2, 200)", [.. Hertz.Select(hz => new Complex(hz, 0)), .. One]))!.Curves));

    [Theory]
    [InlineData("H1", "Sxy")]
    [InlineData("tip", "tip_cross_spec")]
    public void A_mat_file_gives_its_response_and_coherence_but_not_its_other_spectra(string name, string other)
    {
        var coherence = Mat.Vector("coh", [.. Hertz.Select((_, line) => line == 0 ? 1.2 : 0.75)]);
        var cross = Variable(other, Mode(9, 0.1, 1));
        var read = Read(Mat.Of(cross, Variable(name, One), Mat.Vector("f", Hertz), coherence))!;

        AssertClose(One, Assert.Single(read.Curves));
        Assert.Equal([double.NaN, 0.75], read.Curves[0].Coherence![..2]);
        Assert.Contains($"'{other}'", Assert.Single(read.Notes));
    }

    [Fact]
    public void A_level_4_file_is_read() => AssertClose(One, Read([
        .. Mat.Words(0, 200, 1, 1, 2), .. "H\0"u8,
        .. Files.Encode("f8", false, [.. One.Select(value => value.Real), .. One.Select(value => value.Imaginary)]),
        .. Mat.Level4("f", 0, 200, 1, Hertz)])!.Curves[0]);

    [Fact]
    public void A_workspace_with_time_records_gives_its_responses_only_when_asked()
    {
        var file = Mat.Of(
            Mat.Vector("u", TextFiles.Input), Mat.Vector("y", TextFiles.Output),
            Mat.Vector("f", Hertz), Variable("H", One));

        Assert.Null(Read(file));
        AssertClose(One, Read(file, new(IsStated: true))!.Curves[0]);
    }

    [Fact]
    public void Frequencies_of_another_length_are_refused() => Assert.Contains(
        "no vector of frequencies",
        Assert.Throws<RecordException>(() => Read(Mat.Of(Variable("H", One), Mat.Vector("f", Hertz[1..])))).Message);

    private static byte[] Npy(string shape, IEnumerable<Complex> values, int size = 8, bool fortran = false)
    {
        var parts = values.SelectMany(value => new[] { value.Real, value.Imaginary });
        return NpyFile.Of($"'<c{2 * size}'", shape, Files.Encode($"f{size}", false, parts), fortran);
    }

    private static byte[] Variable(string name, Complex[] values)
    {
        const int ComplexDouble = 0x806, Doubles = 9;
        byte[] Part(Func<Complex, double> part) =>
            [.. Mat.Words(Doubles, 8 * values.Length), .. Files.Encode("f8", false, values.Select(part))];
        return Mat.Array(name, ComplexDouble, [values.Length, 1], [.. Part(z => z.Real), .. Part(z => z.Imaginary)]);
    }
}
