using Rig.Runs;

namespace Rig.Tests.Commands;

public sealed class IdentifyCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_time_column_with_no_unit_is_said_to_be_taken_as_seconds()
    {
        var path = Experiments.Csv(scratch, "beam.csv");

        Assert.Contains("500 Hz (time taken as seconds)", Cli.Run("identify", path).Out, StringComparison.Ordinal);
        Assert.True(Cli.Run("identify", path, "--json").Json.GetProperty("assumesSeconds").GetBoolean());
        Assert.False(Cli.Run("identify", path, "--time-unit", "s", "--json").Json.TryGetProperty("assumesSeconds", out _));
    }

    [Fact]
    public void A_table_gives_its_modes_with_no_flags()
    {
        var result = Cli.Run("identify", Experiments.Csv(scratch, "a.csv"), "--json").Json;

        Experiments.AssertFindsTheModes(result);
        Assert.All(Experiments.Field(result, "frequencyStdHz").Concat(Experiments.Field(result, "dampingStd")), std => Assert.InRange(std, 1e-9, 0.1));
        Assert.InRange(Assert.Single(result.GetProperty("fitPercent").EnumerateArray()).GetDouble(), 90, 100);
        Assert.Equal(result.GetProperty("warningCodes").GetArrayLength(), result.GetProperty("warnings").GetArrayLength());
        Assert.Equal("data", result.GetProperty("sources").GetProperty("hold").GetString());
        Assert.True(result.TryGetProperty("delaySeconds", out _) && result.TryGetProperty("identifySeconds", out _));
        Assert.False(result.TryGetProperty("response", out _));
    }

    [Theory]
    [InlineData("bcd")]
    [InlineData("srivc")]
    [InlineData("sriv")]
    public void A_method_can_be_chosen(string method)
    {
        var result = Cli.Run("identify", Experiments.Record(scratch, "a.rig"), "--method", method, "--structure", "2/0,2/0", "--json").Json;

        Experiments.AssertFindsTheModes(result);
        Assert.Contains(method, result.GetProperty("stages").EnumerateArray().Select(stage => stage.GetProperty("name").GetString()));
    }

    [Fact]
    public void What_a_chosen_structure_does_not_estimate_is_called_assumed()
    {
        string[] call = ["identify", Experiments.Csv(scratch, "a.csv"), "--structure", "2/0,2/0", "--delay", "0"];

        var sources = Cli.Run([.. call, "--json"]).Json.GetProperty("sources").EnumerateObject();

        Assert.Equal(["given", "data", "assumed", "assumed", "given"], sources.Select(one => one.Value.GetString()));
        Assert.Contains("zoh (assumed)", Cli.Run(call).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void An_input_in_the_last_column_is_found_and_the_result_says_why()
    {
        var path = Rearranged("a.csv", "time,a,b", cells => [cells[0], cells[2], cells[1]]);

        var result = Cli.Run("identify", path, "--json").Json;

        Experiments.AssertFindsTheModes(result);
        Assert.Equal("signals", result.GetProperty("inputChoice").GetProperty("source").GetString());
        Assert.Contains(
            "chosen because 'b' has a broad spectrum", Cli.Run("identify", path).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_does_not_show_its_input_follows_one_that_does()
    {
        var clear = Rearranged("a.csv", "time,a,b", cells => [cells[0], cells[2], cells[1]]);
        var brief = scratch.Write("b.csv", string.Join('\n', File.ReadLines(clear).Take(400)));

        var sources = SourceSet.Load([brief, clear], new ReplaySettings(), CancellationToken.None);

        Assert.Equal(["b", "b"], sources.Files.Select(file => Assert.Single(file.Inputs).Name));
    }

    [Fact]
    public void A_reference_reaches_the_estimator_and_the_result()
    {
        var path = Rearranged("a.csv", "time,drive,force,tip", cells => [cells[0], cells[1], cells[1], cells[2]]);

        var result = Cli.Run("identify", path, "--reference", "drive", "--json").Json;
        var source = Source.Load(path, new ReplaySettings { Selection = new() { References = ["drive"] } });

        Experiments.AssertFindsTheModes(result);
        Assert.Equal("drive", result.GetProperty("references")[0].GetProperty("name").GetString());
        Assert.Equal("force", result.GetProperty("inputs")[0].GetProperty("name").GetString());
        Assert.Equal(source.Samples.References[0].Samples, Assert.Single(source.ToMeasurement(1).References));
    }

    [Fact]
    public void Edits_are_kept_with_the_result_and_set_a_record_s_mode_count_aside()
    {
        var record = Experiments.Record(scratch, "a.rig", more: "[identification]\nmodes = 2");

        var result = Cli.Run("identify", record, "--add-mode", "45,100", "--json").Json;

        Assert.Equal([45, 100],
            result.GetProperty("edits").GetProperty("addedHz").EnumerateArray().Select(hz => hz.GetDouble()));
        Assert.Equal("data", result.GetProperty("sources").GetProperty("modeCount").GetString());
        Cli.Run("identify", record, "--strike-mode", "0").AssertRefused("--strike-mode needs frequencies above zero");
        Cli.Run("identify", record, "--strike-mode", "20", "--structure", "2/0").AssertRefused("automatic method");
    }

    [Fact]
    public void The_response_is_printed_on_request()
    {
        var response = Cli.Run("identify", Experiments.Record(scratch, "a.rig"), "--response").Json.GetProperty("response");

        var frequencies = response.GetProperty("frequenciesHz").GetArrayLength();
        Assert.InRange(frequencies, 20, int.MaxValue);
        Assert.Equal(frequencies, response.GetProperty("measured")[0][0].GetProperty("imaginary").GetArrayLength());
        Assert.Equal(frequencies, response.GetProperty("coherence")[0].GetArrayLength());
    }

    [Fact]
    public void A_stretch_of_time_can_be_chosen()
    {
        var result = Cli.Run("identify", Experiments.Csv(scratch, "a.csv"), "--input", "2", "--output", "tip", "--from", "1", "--to", "4", "--json").Json;

        Experiments.AssertFindsTheModes(result);
        Assert.Equal(1501, result.GetProperty("records")[0].GetProperty("samples").GetInt32());
    }

    [Fact]
    public void Several_files_are_fitted_together_and_a_renamed_channel_is_pointed_out()
    {
        string[] files = [Experiments.Csv(scratch, "a.csv"), Experiments.Csv(scratch, "b.csv", seed: 2, heading: "time,force,root")];

        var both = Cli.Run(["identify", .. files, "--json"]).Json;

        Experiments.AssertFindsTheModes(both);
        Assert.True(Experiments.Field(both, "dampingStd")[0] < Experiments.Field(Cli.Run("identify", files[0], "--json").Json, "dampingStd")[0]);
        Assert.Contains("'root' is taken to be 'tip'", both.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Files_that_do_not_belong_together_are_refused()
    {
        var first = Experiments.Csv(scratch, "a.csv");
        var wider = scratch.Write("wide.csv", "time,u,y,z\n0,1,2,3\n0.002,2,3,5\n0.004,1,1,0\n");

        Cli.Run("identify", first, Experiments.Csv(scratch, "copy.csv")).AssertRefused("hold the same samples");
        Cli.Run("identify", first, Experiments.Csv(scratch, "slow.csv", seed: 2, rateHz: 250)).AssertRefused("slow.csv at 250 Hz");
        Cli.Run("identify", first, wider).AssertRefused("wide.csv has 1 in and 2 out");
    }

    [Fact]
    public void Flags_win_over_a_record_whose_mode_count_is_for_its_own_band()
    {
        var record = Experiments.Record(scratch, "a.rig", more: "[identification]\nmodes = 2\nsensor = \"displacement\"");

        var stated = Cli.Run("identify", record, "--json").Json.GetProperty("sources");
        var narrowed = Cli.Run("identify", record, "--band", "10:40", "--json").Json;

        Assert.Equal(["record", "data", "record", "record", "data"], stated.EnumerateObject().Select(source => source.Value.GetString()));
        Assert.Equal(["data", "given", "record", "record", "data"], narrowed.GetProperty("sources").EnumerateObject().Select(source => source.Value.GetString()));
        Assert.Equal(20, Assert.Single(Experiments.Field(narrowed, "frequencyHz")), 0.02);
    }

    [Fact]
    public void A_report_is_written_but_never_over_a_measurement()
    {
        var table = Experiments.Csv(scratch, "a.csv");
        var before = File.ReadAllText(table);

        Cli.Run("identify", "--report", table, table).AssertRefused("is not a report");
        Cli.Run("identify", table, "--report", scratch.PathOf("nowhere/a.html")).AssertRefused("no folder");
        Experiments.AssertFindsTheModes(Cli.Run("identify", table, "--report", scratch.PathOf("a.html"), "--json").Json);

        Assert.Equal(before, File.ReadAllText(table));
        Assert.Contains("a.csv", File.ReadAllText(scratch.PathOf("a.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void Control_characters_in_names_do_not_reach_the_terminal()
    {
        var call = Cli.Run("identify", Experiments.Csv(scratch, "a\u202e.csv", heading: "time,force,tip\u009b2J"));

        Assert.StartsWith("2 modes", call.Out, StringComparison.Ordinal);
        Assert.DoesNotContain(call.Out + call.Error, character => character is '\u009b' or '\u202e');
    }

    [Fact]
    public void What_cannot_be_identified_is_named()
    {
        var constant = scratch.Write("flat.csv", string.Concat(Enumerable.Range(0, 500).Select(k => $"{k / 500.0},1,2\n").Prepend("time,u,y\n")));

        Cli.Run("identify", constant).AssertRefused("'u'");
        Cli.Run("identify", constant, "--output", "z").AssertRefused("flat.csv: --output");
        Cli.Run("identify", scratch.Folder).AssertRefused("no record.rig");
    }

    private string Rearranged(string name, string heading, Func<string[], string[]> arrange)
    {
        var rows = File.ReadAllLines(Experiments.Csv(scratch, name))[1..];
        return scratch.Write(
            name, string.Join('\n', rows.Select(row => string.Join(',', arrange(row.Split(',')))).Prepend(heading)));
    }
}
