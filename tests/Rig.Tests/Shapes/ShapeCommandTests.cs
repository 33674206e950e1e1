using System.Text.Json;
using CsCheck;
using Rig.Monitoring;
using Rig.Records.Uff;

namespace Rig.Tests.Shapes;

public sealed class ShapeCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Test => scratch.Write("beam.csv", Beam.Responses());

    private string Geometry => scratch.Write("points.csv", Beam.Geometry);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Exported_modes_carry_their_nodes_directions_and_masses()
    {
        string path = scratch.PathOf("modes.uff"), geometry = scratch.Write("g.csv",
            "point,x,y,direction\n11,0.2,0,+Y\n12,0.4,0,-Y\n13,0.6,0,Y\n14,0.9,0,Y\n15,1,0,fixed\nline,11,12,13,14,15");
        string[] flags = ["--geometry", geometry, "--driving-point", "1", "--sensor", "displacement"];
        Assert.Equal(0, Cli.Run(["export", "modes", Test, "--out", path, .. flags]).Status);

        var (nodes, shapes) = (new UffGeometry(), new UffShapes());
        UffModel.Read(path, (dataset, records) =>
        {
            nodes.Read(dataset, records);
            shapes.Read(dataset, records);
        });

        Assert.Equal([0.2, 0.4, 0.6, 0.9, 1], nodes.Build(path)!.Nodes.Select(node => node.Position.X));
        Assert.Equal([0, 1, 2, 3, 4], Assert.Single(nodes.Build(path)!.Lines));
        Assert.Equal([11, 12, 13, 14], shapes.Modes[0].Nodes);
        Assert.Equal([0, -1, 0], shapes.Modes[0].Motions[3..6].Select(part => Math.Round(part.Real, 2)));
        Assert.Matches(@"\n +(20\.0|19\.9)\d+ +1\.10\d+ ", File.ReadAllText(path));
        Assert.All(Macs(Cli.Run(["compare", Test, path, "--json", .. flags]).Json), mac => Assert.Equal(1, mac, 1e-6));
    }

    [Fact]
    public void A_model_whose_modes_are_swapped_is_paired_by_shape_at_its_nearest_nodes()
    {
        var model = scratch.Write("model.unv", Beam.Model([27, 19, 400]));

        var json = Cli.Run("compare", Test, model, "--geometry", Geometry, "--json").Json;

        var modes = json.GetProperty("modes").EnumerateArray().ToList();
        Assert.Equal([27, 19], modes.Select(mode => mode.GetProperty("after").GetProperty("frequencyHz").GetDouble()));
        Assert.All(Macs(json), mac => Assert.Equal(1, mac, 1e-3));
        Assert.False(modes[0].TryGetProperty("dampingRatio", out _));
        Assert.Equal("position", json.GetProperty("shapes").GetProperty("matchedBy").GetString());
    }

    [Fact]
    public void Points_with_no_numbers_pair_with_their_own_export_in_order()
    {
        var path = scratch.PathOf("modes.uff");
        Cli.Run("export", "modes", Test, "--out", path);
        var named = scratch.Write("named.csv", Beam.Places.Index().Aggregate(Beam.Responses(), (text, point) =>
            text.Replace($"p{11 + point.Index}", $"{"abcd"[point.Index]}", StringComparison.Ordinal)));

        var json = Cli.Run("compare", named, path, "--json").Json;

        Assert.Equal("order", json.GetProperty("shapes").GetProperty("matchedBy").GetString());
        Assert.All(Macs(json), mac => Assert.Equal(1, mac, 1e-6));
    }

    [Fact]
    public void Responses_are_compared_with_taps_over_the_points_that_they_share()
    {
        var noise = new Random(2);
        double Ring(double x, double seconds) => 0.002 * noise.NextDouble() + ((double[])[26, 21]).Select((hz, mode) =>
            Beam.Shape(mode, x) * Math.Exp(-0.01 * Math.Tau * hz * seconds) * Math.Sin(Math.Tau * hz * seconds)).Sum();
        var rows = Enumerable.Range(0, 1500).Select(k => $"{k / 250.0}," + string.Join(
            ',', ((int[])[3, 0, 2]).Select(point => Ring(Beam.Places[point], Math.Max(k - 50, 0) / 250.0))));
        var taps = scratch.Write("taps.csv", string.Join('\n', rows.Prepend("time (s),P14,P11,P13")));
        var stored = scratch.Write("beam.json", Cli.Run("identify", Test, "--json").Out);

        var json = Cli.Run("compare", stored, taps, "--json").Json;

        Assert.Equal(3, json.GetProperty("shapes").GetProperty("entries").GetInt32());
        Assert.Equal([6, -5], json.GetProperty("modes").EnumerateArray()
            .Select(mode => Math.Round(mode.GetProperty("frequencyHz").GetProperty("change").GetDouble())));
    }

    [Fact]
    public void A_geometry_among_the_files_needs_no_flag_and_a_foreign_one_is_refused()
    {
        var responses = scratch.PathOf("beam.uff");
        Cli.Run("export", "responses", Test, "--out", responses);
        var nodes =
            scratch.Write("nodes.uff", Beam.Dataset(15, Beam.Places.Select((x, k) => $"{k + 1} 0 0 8 {x} 0 0")));

        var geometry = Cli.Run("identify", nodes, responses, "--json").Json.GetProperty("geometry");

        Assert.Equal(4, geometry.GetProperty("measured").GetArrayLength());
        Cli.Run("identify", responses, "--geometry", scratch.Write("other.csv", "a,0\nb,1"))
            .AssertRefused("other.csv has none of the test's 4 points");
        Assert.Equal(4, Cli.Run("inspect", responses, "--json").Json.GetProperty("responses").GetArrayLength());
    }

    [Fact]
    public void Analysis_data_gives_its_modes_and_not_its_stresses()
    {
        static string Data(string form, string reals, string values) => Beam.Dataset(
            2414,
            ["1", "name", "1", .. Enumerable.Repeat("NONE", 5), form, "0 0 1 0 0 1 0 0", "0 0", reals, "7", values]);
        var path = scratch.Write("model.unv", Data("1 2 4 2 2 6", "0 9 0 1 0 0\n0 0 0 0 0 0", "1 2 3 4 5 6")
            + Data("1 2 2 8 2 3", "0 12 0 1 0.02 0\n0 0 0 0 0 0", "1 2 3")
            + Data("1 3 3 8 5 6", "0 0 0 0 0 0\n-60 80 0 0 0 0", "1 2 3 4 5 6\n9 9 9 9 9 9"));

        var modes = ModeSet.Read(path, path)!.Modes;

        Assert.Equal([new(12, 0, 0.02), new ModeEstimate(50 / Math.PI, 0, 0.6)], modes.Select(mode => mode.Estimate));
        Assert.Equal([new(1, 2), new(3, 4), new(5, 6)], modes[1].Shape);
    }

    [Fact]
    public void No_assignment_is_cheaper_than_the_one_found() => Seeded.Check(Gen.Int[-9, 9].Array[12], 200, costs =>
    {
        double Total(int[] columns) => columns.Select((column, row) => costs[4 * row + column]).Sum();
        var all = Enumerable.Range(0, 64).Select(k => new[] { k % 4, k / 4 % 4, k / 16 });
        var found = Assignment.Cheapest(3, 4, (row, column) => costs[4 * row + column]);
        Assert.Equal(3, found.Distinct().Count());
        Assert.Equal(all.Where(columns => columns.Distinct().Count() == 3).Min(Total), Total(found));
    });

    private static List<double> Macs(JsonElement comparison) =>
        [.. Enumerable.Range(0, 2).Select(k => comparison.GetProperty("modes")[k].GetProperty("mac").GetDouble())];
}
