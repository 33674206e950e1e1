using CsCheck;
using static Rig.Records.Tests.TextFiles;

namespace Rig.Records.Tests.Logs;

public class SerialLogTests
{
    private static readonly ChannelChoice AtOneKilohertz = new() { RateHz = 1000 };

    [Theory]
    [InlineData("", "time:{1},drive:{2},accel:{3}", "time drive accel")]
    [InlineData("", "t={1} u={2} y={3}", "t u y")]
    [InlineData("", "[{1}, {2}, {3}]", "column1 column2 column3")]
    [InlineData("t,u,y;\n", "{1},{2},{3};", "t u y")]
    [InlineData("Ready.\nt,u,y\n", "DATA:{1},{2},{3}", "t u y")]
    [InlineData("", "{{\"t\": {1}, \"ch\": [{2}, {3}], \"ok\": true}}", "t ch_1 ch_2")]
    [InlineData("", "b'{1},{2},{3}\\r\\n'", "column1 column2 column3")]
    [InlineData("", "$ACC,{1},{2},{3}*{0:X2}", null)]
    [InlineData("", "t={0}ms F={2}N a={3}g", "t F a")]
    [InlineData("", "Time: {0} ms, Force: {2} N, Accel: {3} g", "Time Force Accel")]
    [InlineData("", "\e[0;32mmillis = {0} | A0 = {2} | A1 = {3}\e[0m", "millis A0 A1")]
    [InlineData("", "T{1:F3} X{2:F4} Y{3:F4}", "T X Y")]
    [InlineData("", ">t:{1}\n>u:{2}\n>y:{3}", "t u y")]
    [InlineData("", "t: {1}\nu: {2}\ny: {3}\n---", "t u y")]
    [InlineData("", "[00:00:0{1:F3},000] <inf> main: u: {2} y: {3}", "clock u y")]
    [InlineData("", "2027-01-14 09:30:00,{0:000} - INFO - u={2} y={3}", "clock u y")]
    [InlineData("Sample rate: 1 kHz\n", "Sensor 1: {2} Sensor 2: {3}", "Sensor 1 Sensor 2")]
    [InlineData("Sample rate: 1 kHz\n", "#{2},{3}#", "column1 column2")]
    [InlineData("", "时间:{1} 力：{2} 加速度:{3}", "时间 力 加速度")]
    public void Every_number_of_a_printed_line_is_read(string heading, string format, string? names)
    {
        // A checksum has two digits, whatever the row's number.
        var lines = Lines(format).Select(line => line.Contains('*') ? line[..(line.IndexOf('*') + 3)] : line);
        var recording = Read(heading + string.Join('\n', lines) + "\n");
        var roles = new ChannelChoice { Inputs = [$"{recording.Channels.Count - 1}"] };

        AssertIsTheTestSignals(Selection.From(recording, roles));
        Assert.Empty(recording.Notes);
        Assert.Equal(names ?? "column1 column2 column3", string.Join(' ', recording.Channels.Select(one => one.Name)));
    }

    [Fact]
    public void No_dressing_loses_a_number()
    {
        var lines = Gen.Select(
            Seeded.OneOf("", "DATA:", "DATA ", "> ", "[", "(", "<", "$IMU,", "imu=[", "I: ", "{{"),
            Seeded.OneOf("", "{k}:", "{k}=", "{k}: ", "{k} = ", "\"{k}\":", "{k}(V):"),
            Seeded.OneOf(",", ", ", ";", " ", "\t", " | ", "/"),
            Seeded.OneOf("", ";", "]", ")", ">", " OK", ",", "}}", "\r"));
        Seeded.Check(lines, 300, line =>
        {
            var (prefix, key, joint, ending) = line;
            string Field(string name, int index) => key.Replace("{k}", name) + $"{{{index}:F4}}";
            var format = prefix + Field("a", 2) + joint + Field("b", 3) + joint + Field("c", 2) + ending;

            var samples = Read(Table("", format)).Channels.Select(channel => channel.Samples);

            Assert.True(samples.SequenceEqual([Input, Output, Input], Same), format);
        });
    }

    [Fact]
    public void A_prefixed_input_that_starts_at_rest_is_still_read()
    {
        var rows = Enumerable.Range(0, Rows).Select(k => $"DATA:{(k == 200 ? 7 : 0)},{Output[k]},{Input[k]}\n");

        Assert.Equal(7, Read("u,y,z\n" + string.Concat(rows)).Channels[0].Samples[200]);
    }

    [Fact]
    public void Decimal_commas_and_whole_numbers_after_letters_are_read()
    {
        Assert.Equal(Output, Read(Table("", "u={2:F4};y={3:F4}").Replace('.', ',')).Channels[1].Samples);
        var rows = Enumerable.Range(0, Rows).Select(k => $"A{k * 37 % 101}B{k * 53 % 103}\n");
        Assert.Equal([0, 53, 3], Read(string.Concat(rows)).Channels[1].Samples[..3]);
    }

    [Fact]
    public void Lines_of_two_sensors_are_not_one_table()
    {
        var channels = Read(Table("", "A,{2},{3}\nG,{3},{2}")).Channels;

        Assert.Equal(["A_1", "A_2", "G_1", "G_2"], channels.Select(channel => channel.Name));
        Assert.Equal([Input, Output, Output, Input], channels.Select(channel => channel.Samples));
    }

    [Fact]
    public void A_log_that_begins_in_mid_sample_keeps_its_lines_together()
    {
        var recording = Read("y: 9\n\n" + Table("", "u: {2}\ny: {3}\n") + "u: 9\n");

        Assert.Equal([Input, Output], recording.Channels.Select(channel => channel.Samples));
        Assert.Equal(2, recording.Notes.Count(note => note.Contains("row")));
    }

    [Theory]
    [InlineData("Run 1,{1},{2},{3}", false)]
    [InlineData("P{0},{1},{2},{3}", true)]
    [InlineData("img_{0:0000}.png,{1},{2},{3}", true)]
    [InlineData("room 12 at {2},{1},{2},{3}", true)]
    [InlineData("2027-01-14,{1},{2},{3}", false)]
    public void A_column_of_labels_takes_no_number_and_is_named_if_it_changes(string format, bool isNamed)
    {
        var recording = Read(Table("label,t,u,y\n", format));

        Assert.Equal(["t", "u", "y"], recording.Channels.Select(channel => channel.Name));
        Assert.Equal(isNamed, recording.Notes.Any(note => note.Contains("Column 1 holds text with numbers")));
    }

    [Fact]
    public void A_line_that_does_not_fit_is_an_error_unless_time_runs_on_across_it()
    {
        static string Log(string format) =>
            string.Join('\n', [.. Lines(format)[..50], "battery 3.7", .. Lines(format)[50..]]);

        Assert.Contains("Row 51 holds 'battery 3.7'", Refusal(Log("u={2} y={3}"), AtOneKilohertz));
        Assert.Contains("Row 51 is not like", Assert.Single(Read(Log("t={1} u={2} y={3}")).Notes));
    }

    [Theory]
    [InlineData("ovf N")]
    [InlineData("nan N")]
    [InlineData("5 kN")]
    [InlineData("1.2.3 N")]
    public void A_value_that_cannot_be_trusted_is_an_error_with_its_row(string value)
    {
        var lines = Lines("t={1}, F={2} N, y={3}");
        lines[200] = $"t=0.2, F={value}, y=1";

        Assert.Contains($"'F' has '{value}', which is not a number, at row 201", Refusal(string.Join('\n', lines)));
    }

    [Fact]
    public void A_last_line_that_lacks_its_bracket_is_left_out()
    {
        var recording = Read(Table("", "[{1}, {2}, {3}]") + "[0.3, 1, 2");

        Assert.Equal(Output, recording.Channels[2].Samples);
        Assert.Contains("Row 301", Assert.Single(recording.Notes));
    }

    [Fact]
    public void A_table_whose_rows_are_closed_keeps_its_units_and_its_dressed_numbers()
    {
        var recording = Read(Table("t,u,y;\nms,N,g;\n", "{0},{2:0.####;(0.####)},{3};"));

        Assert.Equal(Input, recording.Channels[1].Samples);
        Assert.Equal(["s", "N", "g"], recording.Channels.Select(channel => channel.Unit));
    }

    [Theory]
    [InlineData("U:1 Y:2\n", "u:{2} y:{3}", "numbers in row 1")]
    [InlineData("t,u\n", "DATA:{1},{2},{3},{3}", "heading of 2 names")]
    public void What_stands_above_a_log_and_is_not_used_is_named(string above, string format, string note) =>
        Assert.Contains(note, Assert.Single(Read(Table(above, format)).Notes));

    [Fact]
    public void A_devices_number_is_not_the_input() =>
        Assert.Equal(ChannelRole.Aside, Read(Table("", "id:7 u:{2} y:{3}")).Channels[0].Role);

    [Fact]
    public void A_monitors_clock_gives_a_rough_rate_and_says_so()
    {
        var recording = Read(Monitored(k => $"{Input[k]} {Output[k]}"));

        Assert.Equal(200, recording.Channels[1].RateHz!.Value, 2.0);
        Assert.Equal(Input, recording.Channels[1].Samples);
        Assert.Contains("monitor's clock", Assert.Single(recording.Notes));
    }

    [Fact]
    public void A_monitors_clock_gives_the_unit_of_the_devices_own_stamps()
    {
        var recording = Read(Monitored(k => $"{7000 + 5000 * k},{Input[k]},{Output[k]}"));

        Assert.Equal(200, recording.Channels[2].RateHz);
        Assert.Empty(recording.Notes);
    }

    [Fact]
    public void A_pause_in_a_monitors_clock_is_an_error() =>
        Assert.Matches("jumps by 2.* s at row 101", Refusal(Monitored(k => $"{Input[k]},{Output[k]}", pause: 2)));

    private static EqualityComparer<double[]> Same { get; } =
        EqualityComparer<double[]>.Create((one, other) => one.AsSpan().SequenceEqual(other));

    /// <summary>Samples at 200 Hz, which arrive every 31 ms.</summary>
    private static string Monitored(Func<int, string> line, double pause = 0) => string.Concat(Enumerable.Range(0, Rows)
        .Select(k => $"10:15:{Math.Ceiling(k * 0.005 / 0.031) * 0.031 + (k < 100 ? 0 : pause):00.000} -> {line(k)}\n"));
}
