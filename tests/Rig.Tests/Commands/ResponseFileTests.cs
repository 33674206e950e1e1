using System.Numerics;
using System.Text.Json;

namespace Rig.Tests.Commands;

public sealed class ResponseFileTests : IDisposable
{
    private const double Hz = 31, Damping = 0.02;
    private static readonly double[] Shape = [1, -0.5, 0.25];
    private readonly Scratch scratch = new();
    private readonly Random random = new(1);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("outputs")]
    [InlineData("inputs", "--roving", "input")]
    public void One_file_for_each_point_gives_a_shape_over_the_files(string side, params string[] flags)
    {
        string[] driven = ["--driving-point", "1", "--sensor", "displacement"];
        var json = Cli.Run(["identify", .. Points(), .. flags, .. driven, "--json"]).Json;

        var mode = AssertHasTheMode(json);
        Assert.Equal(["p0", "p1", "p2"], json.GetProperty(side).EnumerateArray().Select(Name));
        Assert.Equal(-0.5, mode.GetProperty("shape").GetProperty("real")[1].GetDouble(), 0.01);
        var mass = mode.GetProperty("modalMass").GetProperty("mass").GetDouble();
        Assert.Equal(1, mass * Math.Pow(Math.Tau * Hz, 2), 0.01);
    }

    [Fact]
    public void Points_are_chosen_by_name_or_place()
    {
        var json = Cli.Run(["identify", .. Points(), "--output", "p2,1", "--json"]).Json;

        Assert.Equal(["p2", "p0"], json.GetProperty("outputs").EnumerateArray().Select(Name));
        Cli.Run(["identify", .. Points(), "--output", "tip"]).AssertRefused("no point 'tip'");
    }

    [Fact]
    public void A_table_with_no_headings_takes_the_flag()
    {
        var file = Table("bare.csv", 1, heading: "");

        Cli.Run("identify", file).AssertRefused("give --frf");
        AssertHasTheMode(Cli.Run("identify", file, "--frf", "--json").Json);
    }

    [Fact]
    public void A_file_that_does_not_fit_is_named()
    {
        var good = Table("good.csv", 1);
        var rows = Enumerable.Range(0, 500).Select(k => $"{k / 100.0},{random.NextDouble()},{random.NextDouble()}\n");
        var time = scratch.Write("time.csv", "t,u,y\n" + string.Concat(rows));

        Cli.Run("identify", good, Table("short.csv", 1, lines: 4)).AssertRefused("short.csv has 3 usable lines");
        Cli.Run("identify", good, Table("other.csv", 1, step: 0.137)).AssertRefused("other.csv shares only");
        Cli.Run("identify", good, time).AssertRefused("time.csv: it is a time record");
        Cli.Run("identify", time, good).AssertRefused("good.csv: it holds frequency responses");
        Cli.Run("identify", good, good).AssertRefused("Give each measurement once");
        Cli.Run("identify", good, "--rate", "100").AssertRefused("--rate is for time records");
    }

    [Theory]
    [InlineData("out.csv")]
    [InlineData("out.mat")]
    [InlineData("out.uff")]
    public void Exported_responses_give_the_mode_again_without_the_modelled_ones(string name)
    {
        Cli.Run(["export", "responses", .. Points(), "--out", scratch.PathOf(name)]);

        var json = Cli.Run("identify", scratch.PathOf(name), "--json").Json;

        AssertHasTheMode(json);
        Assert.Equal(Shape.Length, json.GetProperty("outputs").GetArrayLength());
    }

    private static string? Name(JsonElement channel) => channel.GetProperty("name").GetString();

    private static JsonElement AssertHasTheMode(JsonElement json)
    {
        var mode = Assert.Single(json.GetProperty("modes").EnumerateArray());
        Assert.Equal(Hz, mode.GetProperty("frequencyHz").GetDouble(), 0.02);
        Assert.Equal(Damping, mode.GetProperty("dampingRatio").GetDouble(), 0.001);
        return mode;
    }

    private string[] Points() => [.. Shape.Select((gain, point) => Table($"p{point}.csv", gain))];

    private string Table(string name, double gain, string heading = "Hz,Re,Im\n", int lines = 800, double step = 0.1) =>
        scratch.Write(name, heading + string.Concat(Enumerable.Range(0, lines).Select(line =>
        {
            var ratio = line * step / Hz;
            var value = gain / new Complex(1 - ratio * ratio, 2 * Damping * ratio)
                + 0.02 * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            return $"{line * step},{value.Real},{value.Imaginary}\n";
        })));
}
