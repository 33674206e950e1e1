using Rig.Records.Tests.Binary;

namespace Rig.Records.Tests.Mat;

public class MatObjectTests
{
    private static readonly MatFile Mat = new();
    private static readonly double[] U = [3, -1, 4, -1, 5], Y = [2, 7, -1, 8, 2], T = [0, 2, 4, 6, 8];

    /// <summary>What Simulink returns: a time series with even time, and a logged signal with stamps.</summary>
    internal static byte[] SimulinkOutput(MatFile mat)
    {
        var store = new ObjectFile(mat);
        var even = store.Add("timemetadata", ("Units", mat.Text("", "milliseconds")),
            ("Increment_", mat.Vector("", 2)));
        var force = store.Add("timeseries", ("Name", mat.Text("", "force")), ("TimeInfo", even),
            ("Data_", mat.Numbers("", [1, 1, 5], U)),
            ("DataInfo", store.Add("datametadata", ("Units", mat.Text("", "N")))));
        var stamped = store.Add("timeseries", ("Data_", mat.Vector("", Y)), ("Time_", mat.Vector("", T)),
            ("TimeInfo", store.Add("timemetadata", ("Units", mat.Text("", "milliseconds")))));
        var signal =
            store.Add("Signal", ("Name", mat.Text("", "tip")), ("Values", stamped), ("Ports", mat.Vector("", 1, 2)));
        var logged = store.Add("Dataset", ("Storage_", store.Add("Storage", ("Elements", mat.Cell("", signal)))));
        var output = store.Add("SimulationOutput", ("Data", mat.Struct("", ("drive", force), ("logsout", logged))));
        return mat.Of(mat.Opaque("out", "Simulink.SimulationOutput", output), mat.Vector("gains", 9, 8),
            store.Subsystem());
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void Time_series_are_found_inside_objects_and_numbered_after_plain_variables(bool bigEndian, bool compressed)
    {
        var recording = Files.Read(SimulinkOutput(new MatFile(bigEndian, compressed)));

        Assert.Equal(["gains", "force", "out.tip.Time", "out.tip"], recording.Channels.Select(channel => channel.Name));
        AssertIsTheRecord(recording, "force", "out.tip");
        Assert.Equal("N", recording.Channels[1].Unit);
    }

    [Fact]
    public void An_iddata_gives_its_roles_names_and_period_and_keeps_the_files_order()
    {
        var recording =
            Files.Read(Mat.Of(Mat.OldObject("data", "iddata", IdData(Mat.Vector("", Y), Mat.Vector("", U)))));

        Assert.Equal([("tip", null), ("force", "N")],
            recording.Channels.Select(channel => (channel.Name, channel.Unit)));
        Assert.Equal(1, ChannelNames.Find(recording.Channels, "data.InputData{1}", "--input"));
        AssertIsTheRecord(recording, "force", "tip");
    }

    [Fact]
    public void A_newer_iddata_is_read_too()
    {
        var store = new ObjectFile(Mat);
        var link = store.Add("iddata", IdData(Mat.Vector("", Y), Mat.Vector("", U)));

        AssertIsTheRecord(Files.Read(Mat.Of(Mat.Opaque("data", "iddata", link), store.Subsystem())), "force", "tip");
    }

    [Fact]
    public void Only_the_first_experiment_is_used_unless_another_is_named()
    {
        var recording = Files.Read(Mat.Of(
            Mat.OldObject("ze", "iddata", IdData(Mat.Vector("", Y), Mat.Vector("", U))),
            Mat.OldObject("zv", "iddata", IdData(Mat.Vector("", U), Mat.Vector("", Y)))));

        AssertIsTheRecord(recording, "force", "tip");
        Assert.Equal("zv.force", recording.Channels[3].Name);
        Assert.Contains("several iddata", Assert.Single(recording.Notes));
    }

    [Fact]
    public void A_timetable_gives_its_variables()
    {
        var store = new ObjectFile(Mat);
        var link = store.Add("timetable", ("data", Mat.Cell("", Mat.Vector("", U), Mat.Vector("", Y))),
            ("varNames", Mat.Cell("", Mat.Text("", "force"), Mat.Text("", "tip"))),
            ("rowTimes", store.Add("duration", ("millis", Mat.Vector("", T)))));

        AssertIsTheRecord(Files.Read(Mat.Of(Mat.Opaque("tt", "timetable", link), store.Subsystem())), "force", "tip");
    }

    [Fact]
    public void An_object_that_holds_itself_and_no_samples_is_left_out()
    {
        var store = new ObjectFile(Mat);
        var link = store.Add("tf", ("Owner", store.Link(1)), ("Numerator", Mat.Vector("", U)));

        var recording = Files.Read(Mat.Of(Mat.Opaque("G", "tf", link), Mat.Vector("y", Y), store.Subsystem()));

        Assert.Equal("y", Assert.Single(recording.Channels).Name);
        Assert.Contains("'G' (a MATLAB tf object)", Assert.Single(recording.Notes));
    }

    [Fact]
    public void Simulinks_structure_with_time_is_in_seconds_and_has_its_labels()
    {
        var signals = Mat.Structs("", ["values", "label", "blockName"],
            Mat.Vector("", U), Mat.Text("", "<force>"), Mat.Text("", "beam/Out1"),
            Mat.Vector("", Y), Mat.Text("", ""), Mat.Text("", "beam/tip"));

        var recording = Files.Read(Mat.Of(Mat.Struct("yout", ("time", Mat.Vector("", T)), ("signals", signals))));

        AssertIsTheRecord(recording, "force", "tip", period: 2);
    }

    [Theory]
    [InlineData("force", "tip", "force", "tip")]
    [InlineData("Out1", "Out1", "Drive/Out1", "Laser/Out1")]
    public void A_dSPACE_capture_has_the_names_beside_its_data(string first, string second, string input, string output)
    {
        var x = Mat.Struct("", ("Name", Mat.Text("", "")), ("Data", Mat.Vector("", [.. T.Select(t => t / 1000)])));
        var y = Mat.Structs("", ["Name", "Path", "Data"],
            Mat.Text("", first), Mat.Text("", "Model Root/Drive"), Mat.Vector("", U),
            Mat.Text("", second), Mat.Text("", "Model Root/Laser"), Mat.Vector("", Y));

        AssertIsTheRecord(Files.Read(Mat.Of(Mat.Struct("capture", ("X", x), ("Y", y)))), input, output);
    }

    private static (string, byte[])[] IdData(byte[] output, byte[] input) =>
    [
        ("Domain", Mat.Text("", "Time")), ("OutputData", Mat.Cell("", output)),
        ("OutputName", Mat.Cell("", Mat.Text("", "tip"))),
        ("InputData", Mat.Cell("", input)), ("InputName", Mat.Cell("", Mat.Text("", "force"))),
        ("InputUnit", Mat.Cell("", Mat.Text("", "N"))), ("Ts", Mat.Cell("", Mat.Vector("", 2))),
        ("TimeUnit", Mat.Text("", "milliseconds")),
    ];

    private static void AssertIsTheRecord(Recording recording, string input, string output, double period = 0.002)
    {
        var selection = Selection.From(recording, new ChannelChoice());
        Assert.Equal((input, output), (Assert.Single(selection.Inputs).Name, Assert.Single(selection.Outputs).Name));
        Assert.Equal([U, Y], [selection.Inputs[0].Samples, selection.Outputs[0].Samples]);
        Assert.Equal(period, selection.PeriodSeconds, 1e-12);
    }
}
