using System.Numerics;
using System.Text;
using CsCheck;
using Rig.Records.Tests.Binary;
using Rig.Records.Uff;

namespace Rig.Records.Tests.Uff;

public class UffWriterTests
{
    [Fact]
    public void A_record_reads_back_from_ASCII_lines_of_80_columns() =>
        Seeded.Check(Gen.Select(Files.Columns(Gen.Double[-1e9, 1e9]), Gen.String[0, 120], Gen.Double[10, 1e5], Gen.Bool), 200, drawn =>
        {
            var (columns, name, rate, uneven) = drawn;
            double[]? times = uneven ? [.. columns[0].Select((_, k) => (k + k % 2 * 0.3) / rate)] : null;
            var table = new SampleTable([.. columns.Select(column => new Channel(name, column) { Unit = "µm/s²" })], 1 / rate, times);
            var file = Files.Written(stream => UffWriter.Write(stream, table));
            Assert.All(Lines(file), line => Assert.Matches("^[ -~]{1,80}$", line));

            var channels = Files.Read(file).Channels;
            foreach (var (written, read) in columns.Zip(channels.Skip(uneven ? 1 : 0)))
            {
                Assert.Equal(written, read.Samples, (one, other) => Math.Abs(one - other) <= 1e-12 * Math.Abs(one));
                Assert.Equal("um/s^2", read.Unit);
            }

            Assert.Equal(1, uneven ? channels[0].Samples[^1] / times![^1] : channels[0].RateHz!.Value / rate, 1e-7);
        });

    [Fact]
    public void An_output_that_lags_still_lags()
    {
        var table = new SampleTable([new Channel("u", [1, 0, 1]), new Channel("y", [2, 0, 1]) { LagSeconds = 26e-6 }], 0.001);
        var selection = Selection.From(Files.Read(Files.Written(stream => UffWriter.Write(stream, table))), new ChannelChoice());
        Assert.Equal(26e-6, selection.Outputs[0].LagSeconds);
    }

    [Fact]
    public void Real_shapes_are_written_as_normal_modes() => Assert.Equal(
        [
            "    -1", "    55", "Mode 1", "_-1.csv", "NONE", "Written by Rig", "NONE",
            "         1         2         2        12         2         3",
            "         2         4         1         1",
            " 12.345678901  0.00000E+00  2.00000E-02  0.00000E+00",
            "         1", "  0.00000E+00  0.00000E+00  1.00000E+00",
            "         2", "  0.00000E+00  0.00000E+00 -2.50000E-01",
            "    -1",
        ],
        Lines(Files.Written(stream => UffShapeWriter.Write(
            stream, [new UffMode(12.345678901, 0.02, [(1, [0, 0, 1]), (2, [0, 0, -0.25])])],
            UffQuantity.Acceleration, "-1.csv"))));

    [Fact]
    public void Complex_shapes_are_written_with_their_eigenvalue() => Assert.Equal(
        [
            "         1         3         2         8         5         3",
            "         2         6         1         1",
            " -6.00000E+01  8.00000E+01  0.00000E+00  0.00000E+00  0.00000E+00  0.00000E+00",
            "         1", "  0.00000E+00  0.00000E+00  0.00000E+00  0.00000E+00  5.00000E-01 -2.50000E-01",
        ],
        Lines(Files.Written(stream => UffShapeWriter.Write(
            stream, [new UffMode(50 / Math.PI, 0.6, [(1, [0, 0, new Complex(0.5, -0.25)])])],
            UffQuantity.Displacement, "")))[7..^1]);

    private static string[] Lines(byte[] file) => Encoding.Latin1.GetString(file).Split('\n')[..^1];
}
