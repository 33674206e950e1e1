using CsCheck;
using Rig.Records.Tests.Binary;

namespace Rig.Records.Tests.Tdms;

public class TdmsReaderTests
{
    private const string U = "/'g'/'u'", Y = "/'g'/'y'";

    private static readonly TdmsFile Tdms = new();

    internal static byte[] EveryLayout(bool bigEndian)
    {
        var file = new TdmsFile(bigEndian);
        (string, object)[] scale = [.. Scale(1, "Linear", ("Slope", 2.0), ("Y_Intercept", 1.0), ("Input_Source", 0))];
        return
        [
            .. file.Segment(
                [file.Entry("/", file.NoData, ("name", "x")), file.Entry(U, file.Index("f8", 2), ("wf_increment", 0.5)),
                    file.Entry("/'g'/'note'", file.TextIndex(1, 6)), file.Entry(Y, file.Index("i2", 2))],
                [.. file.Values("f8", 1, 0), 2, 0, 0, 0, 65, 66, .. file.Values("i2", 5, 4)]),
            .. file.Segment(
                [file.Entry(U, file.SameIndex), file.Entry(Y, file.SameIndex)],
                [.. file.Values("f8", 3), .. file.Values("i2", 7), .. file.Values("f8", 2), .. file.Values("i2", 6)],
                interleaved: true),
            .. file.Segment(
                [file.Entry("/'cards'/'a'", file.Daqmx(2, 0, 2, 4, 2), scale),
                    file.Entry("/'cards'/'b'", file.Daqmx(2, 1, 0, 4, 2))],
                file.Values("i2", 0, 10, 0, -20, 8, 7)),
            .. file.Segment([file.Entry("/'port'/'line9'", file.DigitalLine(3, 9))], [0, 2, 255, 253, 0, 3]),
        ];
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_layout_is_read_in_either_byte_order(bool bigEndian)
    {
        var recording = Files.Read(EveryLayout(bigEndian));

        Assert.Equal(["g/u", "g/y", "cards/a", "cards/b", "port/line9"], recording.Channels.Select(one => one.Name));
        Assert.Equal([[1, 0, 3, 2], [5, 4, 7, 6], [21, -39], [8, 7], [1, 0, 1]], Files.Samples(EveryLayout(bigEndian)));
        Assert.Equal(2, recording.Channels[0].RateHz);
        Assert.Equal("Not read: 'g/note' (text).", Assert.Single(recording.Notes));
    }

    [Fact]
    public void Any_channels_come_back_from_any_chunks_and_segments()
    {
        var cases = Gen.Select(Files.SmallColumns, Gen.Bool, Gen.Bool, Seeded.OneOf(TdmsFile.Types));
        Seeded.Check(cases, 200, drawn =>
        {
            var (columns, bigEndian, interleaved, type) = drawn;
            var file = new TdmsFile(bigEndian);
            var chunk = file.Values(type, interleaved ? Files.ByRow(columns) : columns.SelectMany(column => column));
            byte[][] entries =
                [.. columns.Select((column, k) => file.Entry($"/'g'/'c{k}'", file.Index(type, column.Length)))];

            var samples = Files.Samples(
                [.. file.Segment(entries, [.. chunk, .. chunk], interleaved), .. file.Segment([], chunk, interleaved)]);

            Assert.Equal(columns.Select(column => (double[])[.. column, .. column, .. column]), samples);
        });
    }

    [Fact]
    public void A_channel_may_pause_and_change_its_count()
    {
        byte[] file =
        [
            .. Tdms.Segment([Tdms.Entry(U, Tdms.Index("u1", 2)), Tdms.Entry(Y, Tdms.Index("u1", 1))], [2, 1, 9]),
            .. Tdms.Segment([Tdms.Entry(U, Tdms.NoData)], [8], newList: false),
            .. Tdms.Segment([Tdms.Entry(U, Tdms.Index("u1", 1))], [0, 7], newList: false),
        ];

        Assert.Equal([[2, 1, 0], [9, 8, 7]], Files.Samples(file));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_file_cut_at_any_byte_keeps_its_channels_in_step(bool interleaved)
    {
        double[][] columns = [[4, 3, 2, 1], [9, 8, 7, 6]];
        var chunk = Tdms.Values("i2", interleaved ? Files.ByRow(columns) : columns.SelectMany(column => column));
        var first =
            Tdms.Segment([Tdms.Entry(U, Tdms.Index("i2", 4)), Tdms.Entry(Y, Tdms.Index("i2", 4))], chunk, interleaved);
        var last = Tdms.Segment([Tdms.Entry(U, Tdms.SameIndex)], chunk, interleaved, newList: false);
        for (var lost = 1; lost < last.Length; lost++)
        {
            var recording = Files.Read([.. first, .. last[..^lost]]);

            var kept = Math.Max(0, interleaved ? (16 - lost) / 4 : (8 - lost) / 2);
            Assert.Equal(
                columns.Select(column => (double[])[.. column, .. column[..kept]]),
                recording.Channels.Select(channel => channel.Samples));
            Assert.Contains("cut short", Assert.Single(recording.Notes));
        }
    }

    [Fact]
    public void A_segment_whose_length_was_never_written_runs_to_the_end()
    {
        var file = Tdms.Segment([Tdms.Entry(U, Tdms.Index("u1", 2))], [4, 3, 2, 1]);
        file.AsSpan(12, 8).Fill(0xFF);

        Assert.Equal([[4, 3, 2, 1]], Files.Samples(file));
    }

    [Fact]
    public void Scales_are_chained_by_their_sources()
    {
        var square = Scale(0, "Polynomial", ("Coefficients_Size", 3), ("Coefficients[0]", 1.0),
            ("Coefficients[1]", 0.0), ("Coefficients[2]", 1.0));
        var table = Scale(1, "Table", ("Input_Source", 0), ("Scaled_Values_Size", 2), ("Pre_Scaled_Values_Size", 2),
            ("Scaled_Values[0]", 9.0), ("Scaled_Values[1]", 1.0), ("Pre_Scaled_Values[0]", 80.0),
            ("Pre_Scaled_Values[1]", 0.0));

        Assert.Equal([80, 40, 10], Scaled([3, 2, 1], [.. square, .. table]).Channels[0].Samples);
        Assert.Equal([3, 2, 1], Scaled([3, 2, 1], [.. square, ("NI_Scaling_Status", "scaled")]).Channels[0].Samples);
    }

    /// <summary>The arms are those of the bridge itself, so this shares no formula with the reader.</summary>
    [Theory]
    [InlineData(10183, 1, -1, 1, -1)]
    [InlineData(10184, 1, -1, 0.3, -0.3)]
    [InlineData(10185, 1, -0.3, 1, -0.3)]
    [InlineData(10188, 1, -0.3, 0, 0)]
    [InlineData(10189, 1, -1, 0, 0)]
    [InlineData(10271, 1, 0, 0, 0)]
    public void A_bridges_voltage_gives_its_strain(int bridge, double one, double two, double three, double four)
    {
        const double Strain = 0.01, Factor = 2, Excitation = 2.5;
        static double Arm(double share) => 1 + Factor * Strain * share;
        var volts = Excitation * (Arm(two) / (Arm(one) + Arm(two)) - Arm(three) / (Arm(three) + Arm(four)));

        var recording =
            Scaled([volts + 0.1, 0.1], [.. Scale(0, "Strain", ("Configuration", bridge), ("Poisson_Ratio", 0.3),
            ("Gage_Resistance", 350.0), ("Lead_Wire_Resistance", 0.0), ("Initial_Bridge_Voltage", 0.1),
            ("Gage_Factor", Factor),
            ("Bridge_Shunt_Calibration_Gain_Adjustment", 1.0), ("Voltage_Excitation", Excitation))]);

        Assert.Equal(Strain, recording.Channels[0].Samples[0], 1e-12);
    }

    [Fact]
    public void The_default_increment_is_doubted()
    {
        Assert.Contains("1 Hz", Assert.Single(Scaled([3, 2], [("wf_increment", 1.0)]).Notes));
        Assert.Equal(50, Scaled([3, 2], [("wf_increment", 1.0), ("fs", 50)]).Channels[0].RateHz);
    }

    [Fact]
    public void A_scale_that_is_not_applied_is_said_to_be_and_gives_no_unit()
    {
        var recording = Scaled([3, 2], [.. Scale(0, "Thermocouple"), ("unit_string", "Deg C")]);

        Assert.Null(recording.Channels[0].Unit);
        Assert.Contains("Thermocouple", Assert.Single(recording.Notes));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Time_stamps_are_a_time_channel(bool bigEndian)
    {
        var file = new TdmsFile(bigEndian);
        byte[] data = [.. file.Stamp(3_900_000_000, 2), .. file.Stamp(3_900_000_000, 3),
            .. file.Stamp(3_900_000_001, 0), 5, 4, 6];

        var channels =
            Files.Read(file.Segment([file.Entry(U, file.Index(0x44, 3)), file.Entry(Y, file.Index("u1", 3))], data))
                .Channels;

        Assert.Equal([0, 0.25, 0.5], channels[0].Samples);
        Assert.Equal(4, channels[1].RateHz);
    }

    [Fact]
    public void A_later_run_is_not_mixed_with_the_first()
    {
        byte[] Run(string group, long start) => Tdms.Segment(
            [Tdms.Entry($"/'{group}'", Tdms.NoData, ("Sample Rate", 100.0)),
                .. "uy".Select(name =>
                    Tdms.Entry($"/'{group}'/'{name}'", Tdms.Index("u1", 3), ("wf_start_time", Tdms.Stamp(start, 0))))],
            [3, 1, 2, 6, 4, 5]);
        var recording = Files.Read([.. Run("it''s 1", 1000), .. Run("2", 1060)]);

        var selection = Selection.From(recording, new ChannelChoice());

        Assert.Equal(("it's 1/y", 0.01), (Assert.Single(selection.Outputs).Name, selection.PeriodSeconds));
        Assert.Throws<RecordException>(() => Selection.From(recording, new ChannelChoice { Inputs = ["2/u"] }));
    }

    [Fact]
    public void Claims_and_loops_are_refused_cheaply()
    {
        var looping = Scale(0, "Linear", ("Slope", 1.0), ("Y_Intercept", 0.0), ("Input_Source", 0));

        Files.AssertRefusedCheaply(Tdms.Segment([Tdms.Entry(U, Tdms.Index("f8", 1e17))], [1, 2]), "no channel");
        Files.AssertRefusedCheaply(Tdms.Segment([Tdms.Entry(U, Tdms.Daqmx(1, 0, 0, 4e9))], [1, 2]), "cannot take over");
        Files.AssertRefusedCheaply(Tdms.Segment([Tdms.Entry(U, Tdms.Index("u1", 1), [.. looping])], [1]), "each other");
    }

    private static IEnumerable<(string, object)> Scale(int number, string kind,
        params (string Name, object Value)[] terms) =>
        terms.Select(term => ($"NI_Scale[{number}]_{kind}_{term.Name}", term.Value))
            .Append(($"NI_Scale[{number}]_Scale_Type", kind));

    private static Recording Scaled(double[] stored, (string, object)[] properties) =>
        Files.Read(
            Tdms.Segment([Tdms.Entry(U, Tdms.Index("f8", stored.Length), properties)], Tdms.Values("f8", stored)));
}
