using System.Numerics;
using System.Text;
using CsCheck;
using Rig.Records.Responses;
using Rig.Records.Tests.Binary;
using Rig.Records.Tests.Uff;
using Rig.Records.Uff;
using static Rig.Records.Tests.Responses.Curves;

namespace Rig.Records.Tests.Responses;

public sealed class UffResponseTests
{
    private static readonly Gen<Layout> Layouts =
        Gen.Select(Gen.Bool, Gen.Bool, Gen.Int[0, 2]).Select((even, wide, order) => new Layout(even, wide, order));

    [Fact]
    public void Every_layout_gives_its_lines_points_and_units() => Seeded.Check(Gen.Select(Any, Layouts), 60, one =>
    {
        var curve = Assert.Single(Read(Function(4, 12, 1, one.Item1, one.Item2))!.Curves);

        AssertClose(one.Item1, curve);
        Assert.Equal((new ResponsePoint("12", -3), new ResponsePoint("1", 2)), (curve.Output, curve.Input));
        Assert.Equal(("m/s^2", "N", 2), (curve.OutputUnit, curve.InputUnit, curve.Derivative));
    });

    [Fact]
    public void A_coherence_goes_to_the_response_with_its_points()
    {
        static byte[] Coherence(int type, int node, int reference, double value) =>
            Function(type, node, reference, [.. Hertz.Select(_ => (Complex)value)]);
        var read = Read([
            .. Coherence(6, 2, 9, 0.5), .. Function(4, 2, 1, One), .. Function(4, 2, 9, One), .. Function(4, 3, 1, One),
            .. Function(4, 4, 1, One), .. Coherence(6, 2, 1, 0.25), .. Coherence(26, 3, 0, 0.75),
            .. Function(3, 2, 1, One)])!;

        Assert.Equal([0.25, 0.5, 0.75, null], read.Curves.Select(curve => curve.Coherence?[0]));
        Assert.StartsWith("1 of the 4 responses", Assert.Single(read.Notes));
    }

    [Fact]
    public void Time_records_come_first_unless_responses_are_asked_for()
    {
        var time = new UffFile(TextFiles.Input).Bytes();
        byte[] both = [.. time, .. Function(4, 2, 1, One)];

        Assert.Null(Curves.Read(both));
        AssertClose(One, Curves.Read(both, new(IsStated: true))!.Curves[0]);
        AssertClose(One, Curves.Read(Function(4, 2, 1, One))!.Curves[0]);
        var error = Assert.Throws<RecordException>(() => Curves.Read(time, new(IsStated: true)));
        Assert.Contains("no frequency response", error.Message);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused() => Seeded.Check(Gen.Select(Layouts, Gen.Int[2, 98]), 100, one =>
    {
        var file = Function(4, 2, 1, One, one.Item1);
        Assert.Throws<RecordException>(() => Read(file[..(file.Length * one.Item2 / 100)]));
    });

    [Fact]
    public void A_damaged_byte_is_refused_or_leaves_rising_lines() =>
        Seeded.Check(Gen.Select(Layouts, Gen.Int[20, 900], Gen.Byte), 1000, one =>
        {
            var file = Function(4, 2, 1, One, one.Item1);
            file[one.Item2] = one.Item3;
            ResponseSet? read = null;
            Assert.True(Record.Exception(() => read = Read(file)) is null or RecordException, $"{one}");
            Assert.All(read?.Curves ?? [], curve => Assert.Equal(curve.FrequenciesHz.Order(), curve.FrequenciesHz));
        });

    [Fact]
    public void What_is_written_is_read_back() => Seeded.Check(Any, 10, values =>
    {
        var curve = new Response("tip", Hertz, values)
        {
            Output = new("7", 3),
            Input = new("base", -1),
            Coherence = [.. Hertz.Select(hz => hz / 100)],
        };

        var read = Assert.Single(Read(Files.Written(stream => UffWriter.Write(stream, [curve])))!.Curves);

        AssertClose(values, read);
        Assert.Equal((curve.Output, curve.Input), (read.Output, read.Input));
        Assert.Equal(curve.Coherence, read.Coherence);
    });

    private static ResponseSet? Read(byte[] file) => UffResponses.Read(new MemoryStream(file), new());

    /// <summary>Builds a dataset 58 from SDRC's description. Types 6 and 26 are coherences, and real.</summary>
    private static byte[] Function(int type, int node, int reference, Complex[] values, Layout? layout = null)
    {
        var (even, wide, order) = layout ?? new(true, false, 0);
        var parts = type is 6 or 26 ? 1 : 2;
        byte[] Number(double value, bool isWide) => order == 0
            ? Encoding.ASCII.GetBytes(isWide ? $"{value,20:E12}" : $"{value,13:E5}")
            : Files.Encode(isWide ? "f8" : "f4", order == 2, value);
        byte[] body = [.. values.SelectMany((value, line) => (byte[])
        [
            .. even ? [] : Number(Hertz[line], false), .. Number(value.Real, wide),
            .. parts == 2 ? Number(value.Imaginary, wide) : [], .. order == 0 && line % 2 == 1 ? "\n"u8 : [],
        ])];
        static string Axis(int quantity, string unit) => $"{quantity,10}    0    0    0 {"NONE",-20} {unit}\n";
        var header = $"    -1\n    58{(order == 0 ? "" : $"b{order,6}     2          11{body.Length,12}")}\n"
            + "NONE\nNONE\nNONE\nNONE\nNONE\n"
            + $"{type,5}         0    0         0 NONE      {node,10}  -3 NONE      {reference,10}   2\n"
            + $"{(parts == 2 ? wide ? 6 : 5 : wide ? 4 : 2),10}{values.Length,10}{(even ? 1 : 0),10}"
            + $"{0.5,13:E5}{0.5,13:E5}{0.0,13:E5}\n"
            + Axis(18, "Hz") + Axis(12, "m/s^2") + Axis(13, "N") + Axis(0, "NONE");
        return [.. Encoding.ASCII.GetBytes(header), .. body, .. "    -1\n"u8];
    }

    private sealed record Layout(bool IsEven, bool IsDouble, int ByteOrder);
}
