using System.Text.Json;
using Rig.Results;

namespace Rig.Tests.Commands;

public sealed class OtherKindsTests : IDisposable
{
    private const double Rate = 1000, Hz = 31, Damping = 0.01;
    private readonly Scratch scratch = new();
    private readonly Random random = new(1);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_tap_has_no_gains_in_its_json_and_is_read_back()
    {
        var json = Cli.Run("identify", Tapped(), "--input", "none", "--json").Json;

        var mode = Assert.Single(json.GetProperty("modes").EnumerateArray());
        Assert.Equal("taps", json.GetProperty("kind").GetString());
        Assert.Equal(Hz, mode.GetProperty("frequencyHz").GetDouble(), 0.01);
        Assert.Equal(-0.5, mode.GetProperty("shape").GetProperty("real")[1].GetDouble(), 0.01);
        Assert.DoesNotContain("\"gain", json.GetRawText(), StringComparison.Ordinal);
        var stored = json.Deserialize(ResultJson.Document)!;
        Assert.Empty(stored.Modes[0].Gains);
        Assert.InRange(Assert.Single(stored.Taps!).TimeSeconds, 0.2, 0.25);
    }

    [Fact]
    public void A_sensor_is_not_taken_for_the_input()
    {
        Cli.Run("identify", Tapped()).AssertRefused("give --input none");
        Cli.Run("identify", Table("one.csv", "a", n => [Ring(n)])).AssertRefused("give --input none");
    }

    [Fact]
    public void A_roving_hammer_gives_a_shape_over_its_files_and_a_modal_mass()
    {
        double[] shape = [1, -0.5, 0.25];
        var files = shape.Select((entry, point) =>
            Table($"p{point + 1}.csv", "force,x", n => [n == 200 ? 1 : 0, entry * Ring(n) / (Math.Tau * Hz * Rate)]));

        var json = Cli.Run(
            ["identify", .. files, "--roving", "input", "--driving-point", "1", "--sensor", "displacement", "--json"])
                .Json;

        var result = json.Deserialize(ResultJson.Document)!;
        var mode = Assert.Single(result.Modes);
        Assert.Equal(["p1.csv", "p2.csv", "p3.csv"], result.ShapeChannels.Select(channel => channel.Name));
        Assert.All(shape.Zip(mode.Shape.Real), pair => Assert.Equal(pair.First, pair.Second, 0.01));
        Assert.Equal(1, mode.ModalMass!.Mass, 0.01);
    }

    [Fact]
    public void Universal_files_that_name_their_points_need_no_flag()
    {
        double[] shape = [1, -0.5];
        var files = shape.Select((entry, point) =>
        {
            var (table, path) = (
                Table("hit.csv", "force,x", n => [n == 200 ? 1 : 0, entry * Ring(n) / (Math.Tau * Hz * Rate)]),
                scratch.PathOf($"p{point}.uff"));
            Assert.Equal(0, Cli.Run("export", "record", table, "--out", path).Status);

            // The export numbers its channels from 1, so the sensor is at point 2.
            var (text, force) = (File.ReadAllText(path), $" {"NONE",-10}{1,10}{0,4}");
            File.WriteAllText(path, text.Replace(force, $" {"NONE",-10}{point + 2,10}{0,4}", StringComparison.Ordinal));
            return path;
        });

        var result = Cli.Run(["identify", .. files, "--sensor", "displacement", "--json"]).Json
            .Deserialize(ResultJson.Document)!;

        Assert.Equal("input", result.Roving);
        Assert.Equal(["2", "3"], result.ShapePoints!.Select(point => point.Name));
        Assert.Equal(shape[1], result.Modes[0].Shape.Real[1], 0.01);
        Assert.Equal(1, result.Modes[0].ModalMass!.Mass, 0.01);
    }

    [Theory]
    [InlineData("--input none --roving input", "needs one measured input")]
    [InlineData("--input none --delay 0.001", "has no delay")]
    [InlineData("--input a --motion taps", "have no input")]
    [InlineData("--input a --driving-point 2", "there is no point 2")]
    public void Flags_that_contradict_each_other_are_refused(string flags, string cause) =>
        Cli.Run(["identify", Tapped(), .. flags.Split(' ')]).AssertRefused(cause);

    private double Ring(int sample)
    {
        var angle = Math.Tau * Hz * Math.Max(sample - 200, 0) / Rate;
        return Math.Exp(-Damping * angle) * Math.Sin(Math.Sqrt(1 - Damping * Damping) * angle)
            + 0.01 * (random.NextDouble() - 0.5);
    }

    private string Tapped() => Table("tap.csv", "a,b", n => [Ring(n), -0.5 * Ring(n)]);

    private string Table(string name, string columns, Func<int, double[]> row) => scratch.Write(name, string.Join(
        '\n', Enumerable.Range(0, 4000).Select(n => $"{n / Rate},{string.Join(',', row(n))}")
            .Prepend($"time (s),{columns}")));
}
