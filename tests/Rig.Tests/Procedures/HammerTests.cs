using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Tests.PiDaq;
using Rig.Commands;
using Rig.Procedures.Watching;
using Rig.Tests.Commands;

namespace Rig.Tests.Procedures;

/// <summary>The runs with no drive.</summary>
public sealed class HammerTests : ProcedureTest
{
    private const string Steady = "[simulated.hammer]\ndouble_share = 0\noverload_share = 0\nweak_share = 0";

    private static readonly string ThreePoints = Experiments.Toml(
        more: $"[procedure]\nkind = 'hammer'\n[hammer]\npoints = ['a', 'b', 'c']\nhits = 2\n{Steady}");

    [Fact]
    public void Bad_hits_are_rejected_with_their_reasons_and_the_good_ones_give_the_shapes()
    {
        const string Toml = """
            hammer = { points = ["root", "middle", "tip"], driving_point = "tip", record_s = 1 }
            identification.sensor = "displacement"
            simulated.hammer = { double_share = 0.2, overload_share = 0.2, weak_share = 0.2 }
            simulated.mode = [
                { frequency_hz = 20, gains = [0.5], at_points = [0.2, 0.6, 1] },
                { frequency_hz = 70, gains = [0.3], at_points = [-0.5, -0.8, 1] },
            ]
            """;
        string geometry = Scratch.Write("beam.csv", "point,x,y,z\nroot,0,0,0\nmiddle,1,0,0\ntip,2,0,0");

        var run = Call(Toml, "--hammer", "--geometry", geometry, "--json");

        var result = Read(run);
        Assert.All(["a double hit", "an overload", "too weak"], reason => Assert.Contains(reason, run.Error));
        Assert.Equal((9, "input"), (result.Records.Count, result.Roving));
        AssertFinds(result.Modes, (20, 0.02), (70, 0.02));
        Assert.Equal(
            [0.2, 0.6, 1, -0.5, -0.8, 1],
            result.Modes.SelectMany(mode => mode.Shape.Real),
            (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal(1, result.Modes[0].ModalMass!.Mass * 0.5 * Math.Pow(Math.Tau * 20, 2), 0.02);
        Assert.Equal(3, result.Geometry!.Points.Count);
        Assert.All(Steps, step => Assert.All(Samples(step.File, "drive"), volts => Assert.Equal(0, volts)));
        File.Delete(geometry);
        AssertReplaysTheSame();
    }

    [Fact]
    public void A_geometry_gives_the_points_to_hit_and_is_checked_against_a_list_before_the_first_hit()
    {
        string geometry = Scratch.Write("beam.csv", "point,x,y,z\nmiddle,1,0,0\ntip,2,0,0");
        string toml = Experiments.Toml(more: Steady);

        Call(toml, "--points", "7,8,9", "--geometry", geometry).AssertRefused("has none of the test's 3 points");
        var result = Run(toml, "--hits", "1", "--geometry", geometry);

        Assert.Equal(["middle", "tip"], Steps.Select(step => step.Point));
        Assert.Equal([0, 1], result.Geometry!.Measured.Select(entry => entry.Point));
    }

    [Fact]
    public void A_driven_run_keeps_the_geometry_of_its_sensors()
    {
        string geometry = Scratch.Write("beam.csv", "point,x,y,z\nmiddle,1,0,0\ntip,2,0,0");

        var result = Run(
            "experiment.duration_s = 2\nsensor = [{ name = 'tip' }, { name = 'middle' }]", "--geometry", geometry);

        Assert.Equal([1, 0], result.Geometry!.Measured.Select(entry => entry.Point));
        File.Delete(geometry);
        AssertReplaysTheSame();
    }

    [Fact]
    public void A_point_can_be_redone_or_skipped_and_the_shape_keeps_the_order_of_the_list()
    {
        int kept = 0;
        Conduct(ThreePoints, (text, desk, _) =>
        {
            kept += text.StartsWith("Kept", StringComparison.Ordinal) ? 1 : 0;
            if (text.StartsWith("Kept", StringComparison.Ordinal) && kept is 4 or 6)
            {
                desk.Give(kept == 4 ? new(HammerAction.Redo, "a") : new(HammerAction.Skip));
            }
        });

        var result = Replay();
        Assert.Equal(
            "a- a- b+ b+ a+ a+",
            string.Join(' ', Steps.Select(step => $"{step.Point}{(step.Used ? '+' : '-')}")));
        Assert.Equal(["a", "b"], result.ShapePoints!.Select(point => point.Name));
        Assert.Contains("points-missing", result.WarningCodes);
    }

    [Fact]
    public void A_test_that_is_stopped_keeps_its_hits()
    {
        var end = Conduct(ThreePoints, (_, _, stop) => stop.Cancel());

        Assert.Equal((Outcome.Stopped, 1), (end.Outcome, Steps.Count));
        AssertFinds(Replay().Modes, (20, 0.03), (70, 0.02));
    }

    [Theory]
    [InlineData("[hammer]\nwait_s = 3\n[simulated.hammer]\nforce_v = 0.01", "No hit came within 3 s")]
    [InlineData("[[sensor]]\nabort_v = 0.1", "response passed its abort level")]
    public void A_test_that_gets_no_good_hit_ends_and_says_why(string tables, string cause) =>
        Call(Experiments.Toml(more: tables), "--hammer").AssertRefused(cause, ExitStatus.Failed);

    [Theory]
    [InlineData(" R  tip 2 ", "Redo", "tip 2")]
    [InlineData("redo", "Redo", null)]
    [InlineData("s", "Skip", null)]
    [InlineData("finish", "Finish", null)]
    [InlineData("f now", null, null)]
    [InlineData("", null, null)]
    public void Typed_lines_are_orders(string line, string? action, string? point) =>
        Assert.Equal((action, point), (HammerKeys.Parse(line)?.Action.ToString(), HammerKeys.Parse(line)?.Point));

    [Theory]
    [InlineData("", "ambient")]
    [InlineData("tap_every_s = 4", "taps")]
    public void Listening_finds_the_modes_with_no_flag_on_replay(string keys, string kind)
    {
        string toml = Experiments.Toml(more: $"[simulated]\n{keys}").Replace("duration_s = 4", "duration_s = 20");

        var result = Run(toml, "--listen");

        Assert.Equal(kind, result.Kind);
        AssertFinds(result.Modes, (20, 0.03), (70, 0.02));
        AssertReplaysTheSame();
    }

    [Fact]
    public void A_pi_takes_hits_with_its_amplifier_off_though_its_ticks_are_late()
    {
        var config = Config.Parse(
            "rig = 'pi-daq'\npi-daq = { priority = 0, enable_pin = 25 }\nsensor = [{}, { role = 'force' }]\n"
                + "procedure.kind = 'hammer'\nhammer = { hits = 1, review_s = 0 }",
            "the test");
        var pi = new EmulatedPi(config);
        var random = new Random(1);
        pi.Clock.Oversleep = () => 2e-4 * random.NextDouble();

        // A bell-shaped force, and what it leaves of a mode at 40 Hz once it has passed.
        const double Width = 0.0012, Omega = Math.Tau * 40, Damping = 0.02;
        double hitAt = pi.Clock.Seconds + 1;
        pi.PinVolts = channel =>
        {
            double t = pi.Clock.Seconds - hitAt;
            double rise = 0.5 * MathNet.Numerics.SpecialFunctions.Erfc(-t / Width / Math.Sqrt(2));
            return 1.65 + (0.002 * random.NextDouble()) + (channel == 1
                ? Math.Exp(-0.5 * t * t / (Width * Width))
                : rise * Math.Exp(-Damping * Omega * Math.Max(t, 0))
                    * Math.Sin(Omega * Math.Sqrt(1 - (Damping * Damping)) * t));
        };

        var end = Conduct(config, pi.Rig);

        var mode = Replay().Modes.MaxBy(one => one.Evidence)!;
        Assert.Equal((Outcome.Done, 0), (end.Outcome, pi.EnabledAt));
        Assert.Equal(40, mode.FrequencyHz, 0.02);
        Assert.Equal(Damping, mode.DampingRatio, 0.0005);
    }
}
