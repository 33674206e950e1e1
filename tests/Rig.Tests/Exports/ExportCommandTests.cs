using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using Rig.Exports;
using Rig.Records;
using Rig.Results;
using Rig.Runs;

namespace Rig.Tests.Exports;

public sealed class ExportCommandTests : IDisposable
{
    private const double RateHz = 400, FrequencyHz = 20, Damping = 0.02, Gain = 0.5, Omega = 2 * Math.PI * FrequencyHz;

    private static readonly string[] Known = ["--modes", "1", "--hold", "zoh", "--delay", "0", "--sensor"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("copy.csv")]
    [InlineData("copy.MAT")]
    [InlineData("copy.uff")]
    [InlineData("copy.unv")]
    public void A_record_exported_in_any_format_gives_the_same_mode(string name)
    {
        var source = Measured("displacement");
        var copy = Export("record", source, name);
        double Frequency(string path) => Cli.Run(["identify", path, "--json", .. Known, "displacement"]).Json.GetProperty("modes")[0].GetProperty("frequencyHz").GetDouble();
        Assert.Equal(Frequency(source), Frequency(copy), 1e-7);
        Assert.Equal(["N", "m"], RecordingFile.Read(copy).Channels.TakeLast(2).Select(channel => channel.Unit));
    }

    [Fact]
    public void A_record_is_cut_to_the_chosen_channels_and_stretch()
    {
        var source = scratch.Write("a.csv", "time (s),a,b,c\n0,1,2,3\n0.1,4,-5,6\n0.2,-7,8,9\n0.3,1,1,0\n");
        Assert.Equal("time (s),c,a\n0,6,4\n0.1,9,-7\n", File.ReadAllText(Export("record", source, "b.csv", "--input", "c", "--output", "a", "--from", "0.1", "--to", "0.2")));
    }

    [Fact]
    public void A_single_channel_can_be_converted()
    {
        const string Table = "time (s),a\n0,1\n0.5,4\n1,-7\n";
        Assert.Equal(Table, File.ReadAllText(Export("record", scratch.Write("a.csv", Table), "b.csv")));
    }

    [Fact]
    public void Uneven_instants_are_kept_with_a_word_on_how_to_use_them()
    {
        var source = scratch.Write("a.csv", "time (s),a,b\n0,1,2\n0.1,4,-5\n0.35,-7,8\n0.4,1,1\n");
        var call = Cli.Run("export", "record", source, "--uneven", "--out", scratch.PathOf("b.mat"));
        Assert.Contains("identify it with --uneven", call.Error);
        Assert.Equal([0, 0.1, 0.35, 0.4], RecordingFile.Read(scratch.PathOf("b.mat")).Channels[0].Samples);
    }

    [Fact]
    public void Modes_are_written_for_a_spreadsheet_a_script_and_a_modal_program()
    {
        var source = Measured("displacement");
        string[] flags = [.. Known, "displacement"];
        var mode = JsonElement.Parse(File.ReadAllText(Export("modes", source, "modes.json", flags))).GetProperty("modes")[0];
        var frequency = mode.GetProperty("frequencyHz").GetDouble();
        Assert.Equal(FrequencyHz, frequency, 0.01);

        var rows = File.ReadAllLines(Export("modes", source, "modes.csv", flags));
        var row = rows[0].Split(',').Zip(Assert.Single(rows[1..]).Split(',')).ToDictionary();
        Assert.Equal(frequency, Number(row["frequency_hz"]));
        Assert.Equal(mode.GetProperty("dampingStd").GetDouble(), Number(row["damping_std"]));
        Assert.Equal(mode.GetProperty("gains")[0][0].GetDouble(), Number(row["gain"]));
        Assert.Equal(("'=tip", "force", "m/N"), (row["output"], row["input"], row["gain_unit"]));

        var parameters = File.ReadAllLines(Export("modes", source, "modes.uff", flags))[9];
        Assert.Equal(frequency, Number(parameters[..13]), 1e-8);
        Assert.Equal(Damping, Number(parameters[26..39]), 5e-4);
    }

    [Theory]
    [InlineData("displacement", 0)]
    [InlineData("velocity", 1)]
    [InlineData("acceleration", 2)]
    public void The_model_is_the_simulated_structure(string sensor, int power)
    {
        var model = JsonElement.Parse(File.ReadAllText(Export("model", Measured(sensor), "model.json", [.. Known, sensor])));
        var mode = model.GetProperty("modes")[0];
        var numerator = Numbers(mode.GetProperty("numerators")[0][0]);
        Assert.Equal(1, numerator[0] / (Gain * Omega * Omega), 0.01);
        Assert.Equal(new double[power], numerator[1..]);
        Assert.Equal([1, 2 * Damping * Omega, Omega * Omega], Numbers(mode.GetProperty("denominator")), (one, other) => Math.Abs(one / other - 1) < 0.01);

        var pole = Numbers(model.GetProperty("A")[0]);
        Assert.Equal(Omega, new Complex(pole[0], pole[1]).Magnitude, 0.05);
        Assert.Equal(power == 2 ? 1 : 0, Numbers(model.GetProperty("D")[0])[0] / (Gain * Math.Pow(Omega, power)), 0.01);
    }

    [Fact]
    public void The_two_model_files_hold_the_same_numbers()
    {
        var source = Measured("acceleration");
        var json = JsonElement.Parse(File.ReadAllText(Export("model", source, "model.json", [.. Known, "acceleration"])));
        var mat = RecordingFile.Read(Export("model", source, "model.mat", [.. Known, "acceleration"]), new ReadOptions { Time = "none" }).Channels.ToDictionary(channel => channel.Name, channel => channel.Samples);
        Assert.Equal(json.GetProperty("A").EnumerateArray().Select(row => row[1].GetDouble()), mat["A_2"]);
        Assert.Equal(json.GetProperty("B").EnumerateArray().Select(row => row[0].GetDouble()), mat["B"]);
        Assert.Equal(Numbers(json.GetProperty("C")[0]), mat["C"]);
        Assert.Equal(Numbers(json.GetProperty("modes")[0].GetProperty("numerators")[0][0]), mat["modes.numerators{1}"]);

        var first = JsonElement.Parse(File.ReadAllText(Fixture.PathOf("model-v1.json")));
        Assert.All(first.EnumerateObject(), field => Assert.Equal(field.Value.ValueKind, json.GetProperty(field.Name).ValueKind));
        Assert.All(first.GetProperty("modes")[0].EnumerateObject(), field => Assert.Equal(field.Value.ValueKind, json.GetProperty("modes")[0].GetProperty(field.Name).ValueKind));
    }

    [Fact]
    public void A_file_is_replaced_only_on_request_and_the_measurement_never()
    {
        var (source, old) = (Measured("displacement"), scratch.Write("old.csv", "precious"));
        Cli.Run("export", "record", source, "--out", old).AssertRefused("--force");
        Assert.Equal("precious", File.ReadAllText(old));
        Assert.StartsWith("time (s)", File.ReadAllText(Export("record", source, "old.csv", "--force")));

        var link = File.CreateSymbolicLink(scratch.PathOf("link.csv"), source).FullName;
        Cli.Run("export", "modes", source, "--out", source, "--force").AssertRefused("the measurement itself");
        Cli.Run("export", "modes", link, "--out", source, "--force").AssertRefused("the measurement itself");
    }

    [Fact]
    public void A_failed_export_leaves_the_old_file_and_nothing_else()
    {
        var (source, old) = (scratch.Write("gap.csv", "time (s),u,y\n0,1,2\n0.1,4,\n0.2,-7,8\n0.3,1,1\n"), scratch.Write("old.uff", "precious"));
        Cli.Run("export", "record", source, "--out", old, "--force").AssertRefused("row 3");
        Assert.Equal("precious", File.ReadAllText(old));
        Assert.Equal(2, Directory.GetFiles(scratch.Folder).Length);
    }

    [Fact]
    public void A_reference_is_copied_last_with_a_word_on_how_to_use_it()
    {
        var source = scratch.Write("a.csv", "time (s),a,b,c\n0,1,2,3\n0.1,4,-5,6\n");
        var call = Cli.Run("export", "record", source, "--reference", "a", "--out", scratch.PathOf("b.csv"));
        Assert.Equal("time (s),b,c,a\n0,2,3,1\n0.1,-5,6,4\n", File.ReadAllText(scratch.PathOf("b.csv")));
        Assert.Contains("identify it with --reference a", call.Error);
    }

    [Fact]
    public void A_model_holds_each_output_s_delay_and_says_when_they_differ()
    {
        var settings = new ReplaySettings { Options = new() { DelaySeconds = 1e-4 } };
        var common = Pipeline.Replay([Measured("displacement")], settings, CancellationToken.None);
        var own = ModelDocument.Of(common with { Document = common.Document with { OutputDelaysSeconds = [-0.002] } });
        Assert.Equal(1e-4, Assert.Single(ModelDocument.Of(common).OutputDelaysSeconds), 1e-12);
        Assert.Equal([-0.002], own.OutputDelaysSeconds);
        Assert.Contains("Apply outputDelaysSeconds", own.Warnings[^1]);
        Assert.Contains(own.ToMat(), variable => variable.Name == "outputDelaysSeconds");

        var failed = common with { Document = common.Document with { WarningCodes = ["fit-failed"] } };
        Assert.Contains("The fit failed", Assert.Throws<UsageException>(() => ModelDocument.Of(failed)).Message);
        Assert.Throws<UsageException>(() => ModeFiles.WriteCsv(Stream.Null, failed.Document));
    }

    [Theory]
    [InlineData(false, 26, -0.005)]
    [InlineData(true, 0, 0.005 * Omega)]
    public void A_growing_mode_keeps_its_sign_in_a_Universal_File(bool complex, int column, double expected)
    {
        var mode = Fixture.Result.Modes[0] with
        {
            FrequencyHz = FrequencyHz,
            DampingRatio = -0.005,
            Shape = new([1, 1], [0, 1]),
        };
        using var file = new MemoryStream();
        ModeFiles.WriteUff(file, Fixture.Result with { Modes = [mode], ComplexResidues = complex });
        Assert.Equal(
            expected, Number(Encoding.ASCII.GetString(file.ToArray()).Split('\n')[9].Substring(column, 13)), 1e-8);
    }

    [Fact]
    public void No_modes_make_no_Universal_File() =>
        Assert.Contains("No mode was found", Assert.Throws<UsageException>(() => Rig.Exports.Export.Modes.For("modes.uff")(Stream.Null, Fixture.Result with { Modes = [] })).Message);

    [Theory]
    [InlineData("model", "model.csv", "as .mat or .json")]
    [InlineData("record", "record", "as .csv, .mat or .uff")]
    [InlineData("modes", "absent/modes.csv", "there is no folder")]
    public void A_wrong_target_is_refused_before_the_source_is_read(string subject, string name, string cause) =>
        Cli.Run("export", subject, scratch.PathOf("absent.csv"), "--out", scratch.PathOf(name)).AssertRefused(cause);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(number => number.GetDouble())];

    private string Export(string subject, string source, string name, params string[] flags)
    {
        var call = Cli.Run(["export", subject, source, "--out", scratch.PathOf(name), .. flags]);
        Assert.True(call.Status == 0, call.Error);
        return scratch.PathOf(name);
    }

    /// <summary>One mode under a held input, from its exact recursion, with a little noise.</summary>
    private string Measured(string sensor)
    {
        var power = (int)Words.Sensors.Parse(sensor)!;
        var pole = Omega * new Complex(-Damping, Math.Sqrt(1 - Damping * Damping));
        var residue = Gain * Omega * Omega * Complex.Pow(pole, power) / new Complex(0, 2 * pole.Imaginary);
        var (decay, state, random) = (Complex.Exp(pole / RateHz), Complex.Zero, new Random(5));
        var rows = Enumerable.Range(0, 3000).Select(k =>
        {
            var input = random.NextDouble() - 0.5;
            var output = 2 * (residue * state).Real + Gain * Math.Pow(Omega, power) * ((power == 2 ? input : 0) + 0.003 * (random.NextDouble() - 0.5));
            state = decay * state + (decay - 1) / pole * input;
            return FormattableString.Invariant($"{k / RateHz},{input},{output}");
        });
        return scratch.Write($"{sensor}.csv", string.Join('\n', rows.Prepend("time (s),force (N),=tip (m)")));
    }
}
