using System.Text.Json;
using Rig.Results;
using Rig.Runs;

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

    [Fact]
    public void A_phones_ragged_log_gives_its_mode_and_not_the_harmonics_of_its_total()
    {
        var seconds = 0.0;
        var rows = Enumerable.Range(0, 3000).Select(_ =>
        {
            seconds += 0.005 * random.Next(1, 5);
            var bounce = Math.Exp(-0.08 * seconds) * Math.Sin(Math.Tau * 1.3 * seconds);
            var (x, y, z) = (Noise(), Noise() + bounce, Noise());
            return $"{seconds:F3},{x:F4},{y:F4},{z:F4},{Math.Sqrt(x * x + y * y + z * z):F4}";
        });
        var log = scratch.Write("phone.csv", string.Join('\n', rows.Prepend("Time (s),x,y,z,total")));

        var mode = Assert.Single(
            Cli.Run("identify", log, "--input", "none", "--json").Json.Deserialize(ResultJson.Document)!.Modes);

        Assert.Equal(1.3, mode.FrequencyHz, 1e-3);
        Assert.Equal(0.08 / (Math.Tau * 1.3), mode.DampingRatio, 1e-4);
    }

    [Fact]
    public void A_file_of_another_structure_is_named()
    {
        ModeEntry Mode(double hz, params double[] shape) => new(hz, 1, 0.01, 1, [], [], [], new(shape, [0, 0, 0]), 50);
        var result = Fixture.Result with
        {
            Records = [new("a", 1), new("b", 1), new("c", 1)],
            Outputs = [new("a"), new("b"), new("c")],
            ShapePoints = [],
            Modes = [Mode(10, 1, 0.5, 0), Mode(15, 0, 0, 1)],
        };

        Assert.StartsWith("c disagrees with the others", StrayFiles.Check(result).Warnings[^1]);
        var joined = result with { Modes = [Mode(10, 1, 0.5, 0.2), result.Modes[1]] };
        Assert.DoesNotContain("unlike-files", StrayFiles.Check(joined).WarningCodes);
    }

    [Theory]
    [InlineData("--input none --roving input", "needs one measured input")]
    [InlineData("--input none --delay 0.001", "has no delay")]
    [InlineData("--input a --motion taps", "have no input")]
    [InlineData("--input a --driving-point 2", "there is no point 2")]
    public void Flags_that_contradict_each_other_are_refused(string flags, string cause) =>
        Cli.Run(["identify", Tapped(), .. flags.Split(' ')]).AssertRefused(cause);

    private double Noise() => 0.04 * (random.NextDouble() - 0.5);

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
