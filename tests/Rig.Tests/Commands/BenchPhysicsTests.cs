using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Rig.Runs;

namespace Rig.Tests.Commands;

/// <summary>The whole program on what a real bench does to a test.</summary>
public sealed class BenchPhysicsTests : IDisposable
{
    private const string ForceSensor = "sensor = [{ name = 'force', role = 'force' }, { name = 'tip' }]\n";
    private const string Shaker = "simulated.shaker = {}\n";
    private const string Joint = "simulated.joint = {}\n";

    /// <summary>The built-in structure, whose modal masses are 1 kg.</summary>
    private static readonly (double Hz, double Damping)[] Modes = [(12, 0.02), (47, 0.015), (113, 0.01)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void With_a_force_sensor_a_shaker_stays_out_of_the_modes()
    {
        var result = Run($"{ForceSensor}identification = {{ sensor = 'displacement', band_hz = [4, 180] }}\n{Shaker}");

        Assert.Equal(Modes.Select(mode => mode.Hz), Experiments.Field(result, "frequencyHz"), Within(0.001));
        Assert.Equal(Modes.Select(mode => mode.Damping), Experiments.Field(result, "dampingRatio"), Within(0.03));
        Assert.Equal("drive", result.GetProperty("references")[0].GetProperty("name").GetString());
        Assert.Equal("bandlimited", result.GetProperty("hold").GetString());
        Assert.All(["sensor", "band", "hold"], setting =>
            Assert.Equal("record", result.GetProperty("sources").GetProperty(setting).GetString()));
    }

    [Fact]
    public void Without_one_the_modes_are_those_of_the_structure_and_the_shaker_together()
    {
        var result = Run(Shaker);

        // The suspension raises the lowest mode, the armature's mass lowers the highest, and the coil damps them all.
        Assert.Equal(3, Experiments.Field(result, "frequencyHz").Length);
        Assert.InRange(Experiments.Field(result, "frequencyHz")[0], 12.5, 13);
        Assert.InRange(Experiments.Field(result, "frequencyHz")[2], 109, 112);
        Assert.InRange(Experiments.Field(result, "dampingRatio")[0], 0.04, 0.06);
    }

    [Theory]
    [InlineData(Joint)]
    [InlineData(ForceSensor + Joint + Shaker)]
    public void A_slipping_joint_makes_distortion_and_no_modes(string config)
    {
        const double JointStiffness = 100;

        var result = Run($"simulated.noise_v = 0.001\n{config}");

        double[] hz = Experiments.Field(result, "frequencyHz"), damping = Experiments.Field(result, "dampingRatio");
        Assert.Equal(Modes.Length, hz.Length);
        Assert.All(Modes, (mode, m) =>
        {
            // Each mode lies between its values with the joint loose and with it stuck.
            var stuck = Math.Sqrt(mode.Hz * mode.Hz + JointStiffness / (Math.Tau * Math.Tau));
            Assert.InRange(hz[m], 0.9998 * mode.Hz, 1.0002 * stuck);
            Assert.InRange(damping[m], 0.98 * mode.Damping, 1.3 * mode.Damping);
        });
        Assert.InRange(damping[0], 1.03 * Modes[0].Damping, 1);
        Assert.Equal(2.5, result.GetProperty("inputPeriodSeconds").GetDouble(), 1e-9);
        Assert.True(result.GetProperty("distortionRms")[0].GetDouble() > result.GetProperty("noiseRms")[0].GetDouble());
    }

    [Fact]
    public void A_wild_sample_is_reported_on_the_file_s_own_time_axis()
    {
        var rows = File.ReadAllLines(Experiments.Csv(scratch, "a.csv"))[1..].Select((row, k) =>
        {
            var cells = row.Split(',');
            return string.Create(
                CultureInfo.InvariantCulture, $"{100 + k / 500.0},{cells[1]},{(k == 1200 ? "9" : cells[2])}");
        });
        var path = scratch.Write("wild.csv", string.Join('\n', rows.Prepend("time,force,tip")));

        var result = Cli.Run("identify", path, "--from", "100.5", "--json").Json;

        Experiments.AssertFindsTheModes(result);
        var accident = Assert.Single(result.GetProperty("accidents").EnumerateArray());
        Assert.Equal("wild-sample", accident.GetProperty("kind").GetString());
        Assert.Equal(102.4, accident.GetProperty("timeSeconds").GetDouble(), 1e-6);
    }

    [Fact]
    public void A_struck_mode_leaves_the_list()
    {
        var result = Cli.Run("identify", Experiments.Record(scratch, "a.rig"), "--strike-mode", "71", "--json").Json;

        Assert.Equal([20], Experiments.Field(result, "frequencyHz"), Within(0.01));
        Assert.Equal(71, result.GetProperty("edits").GetProperty("struckHz")[0].GetDouble());
    }

    // The log is the whole process's, so this needs one of its own.
    [Fact]
    public async Task A_verbose_call_logs_every_proposal_in_order()
    {
        var (record, cancellation) = (Experiments.Record(scratch, "a.rig"), TestContext.Current.CancellationToken);
        var proposals = new Lines();
        Pipeline.Replay([record], new() { Options = new() { ProposalLog = proposals, Threads = 1 } }, cancellation);
        string[] call = ["identify", record, "--verbose", "--threads", "1"];
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "rig"), call)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        using var rig = Process.Start(start)!;
        var log = await rig.StandardError.ReadToEndAsync(cancellation);

        Assert.NotEmpty(proposals);
        Assert.Equal(
            proposals, log.Split('\n').Select(line => line.Split("debug rig: ")[^1]).Where(proposals.Contains));
    }

    private static Func<double, double, bool> Within(double share) =>
        (expected, found) => Math.Abs(found / expected - 1) < share;

    private JsonElement Run(string config) =>
        Cli.Run("run", scratch.Write("rig.toml", config), "--out", scratch.PathOf("run"), "--json").Json;

    private sealed class Lines : List<string>, IProgress<string>
    {
        public void Report(string value) => Add(value);
    }
}
