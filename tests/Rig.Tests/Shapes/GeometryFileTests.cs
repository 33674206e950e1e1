using System.Text;
using CsCheck;
using Rig.Records.Shapes;
using Rig.Results;
using Rig.Shapes;

namespace Rig.Tests.Shapes;

public sealed class GeometryFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Triangles { get; } =
    [
        "point,x,y,z\n1,0,0,0\n2,0.5,0,0\n3,0.5,2,0\nline,1,2\nface,1,2,3",
        "My plate\n\nName;X [mm];Y [mm];Remark\nA;0;0;root\nB;0,5;0;\nC;0,5;2;tip\n[lines]\nA;B\n[faces]\nA;B;C",
        "# node x y z\n7 0 0 0\n8  .5 0 0\n9 5e-1 2 0\n# lines\n7 8\n# faces\n7 8 9",
        "0,0,0\n0.5,0,0\n0.5,2,0\nfrom,to\n1,2\nface,1-2-3",
        "type,id,x_m,y_m,z_m\npoint,a,0,0,0\npoint,b,0.5,0,0\npoint,c,0.5,2,0\nline,a,b,,\nface,a,b,c,",
        "a\t0\t0\nb\t0.5\t0\nc\t0.5\t2\nline\ta\tb\nface\ta\tb\tc",
        "[points]\na = [0, 0]\nb = {x = 0.5}\nc = [0.5, 2, 0]\nlines = [['a', 'b']]\nfaces = [[1, 2, 3]]",
        "points = [[4, 0, 0, 0], [5, 0.5, 0, 0], [6, 0.5, 2, 0]]\nlines = [4, 5]\nfaces = [[4, 5, 6]]",
        "[[point]]\nid = 1\nx = 0\n[[point]]\nid = 2\nposition = [0.5, 0, 0]\n[[point]]\nid = 3\nx = 0.5\ny = 2\n"
            + "[[line]]\nfrom = 1\nto = 2\n[[face]]\npoints = [1, 2, 3]",
        Beam.Dataset(15, ["4 0 0 8 0 0 0", "5 0 0 8 0.5 0 0", "6 0 0 8 0.5 2 0"])
            + Beam.Dataset(82, ["1 4 8", "NONE", "0 4 5 0 0 0 0 0"]) + Beam.Dataset(2412, ["1 91 1 1 7 3", "4 5 6"]),
        Beam.Dataset(2411, ["4 1 1 8", "0 0 0", "5 1 1 8", "5.0D-01 0 0", "6 1 1 8", "0.5 2 0"])
            + Beam.Dataset(2412, ["1 21 1 1 7 2", "0 1 1", "4 5", "2 41 1 1 7 3", "4 5 6"]),
    ];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Triangles))]
    public void Every_way_of_writing_a_triangle_gives_the_same(string text)
    {
        var geometry = Read(text).Geometry;

        Assert.Equal([new(0, 0, 0), new(0.5, 0, 0), new Xyz(0.5, 2, 0)], geometry.Nodes.Select(node => node.Position));
        Assert.Equal([0, 1], Assert.Single(geometry.Lines));
        Assert.Equal([0, 1, 2], Assert.Single(geometry.Faces));
    }

    [Theory]
    [InlineData("point,x,y,z\n1,0,0,0\n2,one,0,0", "line 3: the point's x is 'one'")]
    [InlineData("point,x,y,z\n1,0,0", "line 2: the point has no z")]
    [InlineData("1,0,0,0\n1,1,0,0", "line 2: the point '1' is given twice")]
    [InlineData("1,0,0,0\n2,1,0,0\nline,1,3", "line 3: the line has the point '3'")]
    [InlineData("name,x,direction\na,0,sideways", "line 2: 'sideways' is no direction")]
    [InlineData("[points]\na = [0, 0]\n\nb = {x = 1, q = 2}", "line 4: 'q' is not a key")]
    [InlineData("points = [[0, 0]\n", "not valid TOML")]
    [InlineData("    -1\n    15\n1 0 0 8 0 0\n    -1\n", "line 3: 7 numbers should be")]
    [InlineData("point,x,y,z", "it has no points")]
    public void A_fault_is_named_with_its_file_and_line_before_any_fit(string text, string cause)
    {
        var call = Cli.Run("identify", "absent.csv", "--geometry", scratch.Write("shape.txt", text));

        call.AssertRefused(cause);
        call.AssertRefused("shape.txt");
    }

    [Fact]
    public void A_damaged_file_is_drawn_or_refused_with_a_message() => Seeded.Check(
        Gen.Select(Gen.Int[0, Triangles.Count - 1], Gen.Select(Gen.Int[0, 999], Gen.Int[0, 99]).Array[1, 4]),
        600,
        drawn =>
        {
            const string Signs = "0123456789-.,;=[]\n #xe";
            var text = new StringBuilder(Triangles.Cast<TheoryDataRow<string>>().ElementAt(drawn.Item1).Data);
            Array.ForEach(drawn.Item2, edit => text[edit.Item1 % text.Length] = Signs[edit.Item2 % Signs.Length]);
            var error = Record.Exception(() => Assert.All(
                Drawing.Of(Placement.On(Named("a b c"), Read($"{text}"))).Points,
                point => Assert.InRange(point.Place.Length, 0, 1)));
            Assert.True(error is null || Failure.Of(error).Status == ExitStatus.WrongCall, $"{text}\n{error}");
        });

    [Theory]
    [InlineData("tip root", "root,1\ntip,2", "2Z 1Z")]
    [InlineData("p1.csv p10.csv p2.csv", "point,x\n1,1\n2,2\n3,3\n10,10", "1Z 10Z 2Z")]
    [InlineData("hit_02.csv hit_01.csv", "file,x,direction\nHit_01,1,-Y\nhit_02.csv,2,x", "2X 1-Y")]
    [InlineData("a b", "point,channel,x\n7,b,1\n8,a,2", "2Z 1Z")]
    [InlineData("ch2 ch3 ch4", "point,x\n1,1\n2,2\n3,3", "1Z 2Z 3Z")]
    [InlineData("left right", "x,y,z\n5,0,0\n6,0,0", "5Z 6Z")]
    [InlineData("left right", "channel,x\n2,1\n3,2\n4,3", "2Z 3Z")]
    [InlineData("A_x A_y B-z", "name,x\nA,1\nB,2", "1X 1Y 2-Z")]
    [InlineData("ax ay az", "name,x,direction\nax,1,Y\nay,1,-X\naz,1,Z", "1Y 1-X 1Z")]
    [InlineData("a b c d", "point,x,direction\n1,1,xyz\n2,2,Z", "1X 1Y 1Z 2Z")]
    [InlineData("low top", "name,height\nlow,3\ntop,6", "0X 0X")]
    [InlineData("a b typo", "name,x\nb,1\nc,2\na,3", "3Z 1Z")]
    public void Entries_find_their_points_and_directions(string names, string geometry, string expected)
    {
        var result = Named(names);
        var placed = Placement.On(result, Read(geometry), [.. result.Outputs.Select((_, k) => k + 3)]);

        Assert.Equal(expected, string.Join(' ', placed.Geometry!.Measured.Select(one =>
            $"{placed.Geometry.Points[one.Point].Position[0]}{(one.Direction.Sum() < 0 ? "-" : "")}"
            + "XYZ"[one.Direction.ToList().FindIndex(part => part != 0)])));
        Assert.Equal(names.Contains("typo"), placed.Warnings.Any(warning => warning.Contains("no point for 'typo'")));
    }

    [Fact]
    public void The_nodes_that_a_file_states_count_before_the_numbers_in_its_channels_names()
    {
        var result = Named("ch1 ch2") with { ShapePoints = [new("3", 0), new("1", -2)] };

        var measured = Placement.On(result, Read("point,x\n1,0\n2,1\n3,2")).Geometry!.Measured;

        Assert.Equal([2, 0], measured.Select(one => one.Point));
        Assert.Equal([0, -1, 0], measured[1].Direction);
    }

    [Fact]
    public void A_cylindrical_system_places_a_node_and_turns_its_directions()
    {
        var file = Read(Beam.Dataset(18, ["2 1 0 8 1", "WHEEL", "1 0 0 2 0 0", "2 0 1"])
            + Beam.Dataset(15, ["5 2 2 8 3 90 0", "6 9 0 8 0 0 0"]));

        var placed = Placement.On(Named("5+X 5+Y"), file);

        Assert.Equal(0, (placed.Geometry!.Points[0].At() - new Xyz(1, 3, 0)).Length, 1e-12);
        Assert.Equal([1, -1], placed.Geometry.Measured.Select(one => Math.Round(one.Direction.Sum(), 9)));
        Assert.Contains("coordinate system 9", placed.Warnings[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void An_unmeasured_point_follows_its_neighbours_and_a_bare_grid_gets_faces()
    {
        var grid = Enumerable.Range(0, 9).Select(k => $"{k + 1},{k % 3},{k / 3 * 4},0").Append("10,9,0,0");

        var drawing = Drawing.Of(Placement.On(Named("1 2 3 4 6 7 8 9"), Read(string.Join('\n', grid))));

        // The shape is 1 + x, which is 2 in the middle.
        Assert.Equal(2, drawing.Points[4].Shares.Along(Xyz.Axes[2], [1, 2, 3, 1, 3, 1, 2, 3]).Real, 0.01);
        Assert.Empty(drawing.Points[9].Shares);
        Assert.Equal(4, drawing.Faces.Count);
    }

    private static ResultDocument Named(string names) =>
        Fixture.Result with { Outputs = [.. names.Split(' ').Select(name => new ChannelEntry(name))] };

    private GeometryFile Read(string text) => GeometryFile.Read(scratch.Write("geometry", text));
}
