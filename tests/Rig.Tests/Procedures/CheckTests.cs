using Rig.Results;
using Rig.Tests.Commands;

namespace Rig.Tests.Procedures;

/// <summary>The check for aliasing, and the series of levels.</summary>
public sealed class CheckTests : ProcedureTest
{
    public const string Joint = "[simulated.joint]\nstiffness_n_per_m = 1000\nslip_force_n = 0.2";

    [Theory]
    [InlineData(405)]
    [InlineData(545)]
    [InlineData(960)]
    public void An_alias_is_named_with_its_true_frequency_and_the_other_modes_are_confirmed(double hz)
    {
        var result = Run(Experiments.Toml(more: DrawnStructure.Table(new(hz, 0.002, [0.05]))), "--check-aliasing");

        var findings = result.Procedure!.Aliasing!.Modes;
        var alias = Assert.Single(findings, finding => finding.Verdict != AliasVerdict.Confirmed);
        Assert.Equal(3, findings.Count);
        Assert.Equal(hz, alias.TrueFrequencyHz!.Value, 0.1);
        Assert.Equal(0.002, alias.TrueDampingRatio!.Value, 0.0002);
        Assert.Contains("aliased", result.WarningCodes);
        AssertReplaysTheSame();
    }

    [Fact]
    public void A_linear_structure_is_called_linear_and_its_amplitudes_follow_the_drive()
    {
        var result = Run(Experiments.Toml(), "--levels", "3");

        var levels = result.Procedure!.Levels!;
        Assert.Equal((true, 1), (levels.Linear, levels.LinearUpToVolts));
        Assert.Equal([0.0625, 0.25, 1], Steps.Select(step => step.PeakVolts!.Value));
        Assert.All(levels.Modes, mode =>
            Assert.Equal(16, mode.Points[2].Amplitude!.Value / mode.Points[0].Amplitude!.Value, 0.5));
        double rms = Math.Sqrt(Samples(Steps[2].File, "response").Average(sample => sample * sample));
        Assert.Equal(rms, Math.Sqrt(levels.Modes.Sum(mode => Math.Pow(mode.Points[2].Amplitude!.Value, 2))), 0.1 * rms);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_joint_is_linear_only_while_it_sticks_and_the_modes_are_given_from_there()
    {
        var result = Run(Experiments.Toml(more: Joint), "--levels", "4");

        var (levels, first) = (result.Procedure!.Levels!, result.Procedure.Levels!.Modes[0].Points);
        Assert.False(levels.Linear);
        Assert.InRange(levels.LinearUpToVolts!.Value, 0.1, 0.5);
        Assert.True(first[^1].FrequencyHz < first[0].FrequencyHz && first[^1].DampingRatio > first[0].DampingRatio);
        Assert.Equal(
            first.Single(point => point.PeakVolts == levels.LinearUpToVolts).FrequencyHz, result.Modes[0].FrequencyHz);
        Assert.Contains("nonlinear", result.WarningCodes);
        AssertReplaysTheSame();
    }

    [Fact]
    public void A_series_ends_below_an_abort_level_and_says_so()
    {
        var run = Call(Experiments.Toml(more: "[[sensor]]\nname = 'tip'\nabort_v = 0.6"), "--levels", "4");

        Assert.Equal(ExitStatus.Success, run.Status);
        Assert.Contains("because tip had no room", run.Out.ReplaceLineEndings(" "));
        Assert.InRange(Steps.Max(step => Samples(step.File, "tip").Max(Math.Abs)), 0.3, 0.6);
    }
}
