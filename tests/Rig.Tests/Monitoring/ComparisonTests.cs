using CsCheck;
using Rig.Monitoring;
using Rig.Results;
using Rig.Tests.Commands;

namespace Rig.Tests.Monitoring;

public sealed class ComparisonTests
{
    [Theory]
    [InlineData(100.042, 0.02, "Same")]
    [InlineData(100.043, 0.02, "Shifted")]
    [InlineData(100, 0.0205, "Shifted")]
    public void A_shift_is_flagged_past_three_deviations_of_the_difference(double hz, double damping, string verdict) =>
        Assert.Equal(verdict, Verdicts(Result(Mode(100)), Result(Mode(hz) with { DampingRatio = damping })));

    [Fact]
    public void A_shift_is_given_in_per_cent_and_in_error_bars_where_those_have_a_meaning()
    {
        Assert.Equal(new Shift(-10, 5, false, -5, -2), Shift.Between(200, 3, 190, 4));
        Assert.Equal(50, Shift.Between(-2, 1, -1, 1).Percent);
        Assert.Equal(new Shift(1, 0, true), Shift.Between(0, 0, 1, 0));
    }

    [Fact]
    public void Close_modes_that_move_together_keep_their_order()
    {
        var changes = Comparison.Of(Result(Mode(100), Mode(102)), Result(Mode(98), Mode(100))).Modes;

        Assert.Equal([-2.0, -2.0], changes.Select(change => change.FrequencyHz!.Change));
    }

    [Fact]
    public void Modes_that_cross_are_told_apart_by_their_shapes()
    {
        var changes = Comparison.Of(Result(Mode(100), Mode(102, -1)), Result(Mode(101, -1), Mode(103))).Modes;

        Assert.Equal([3.0, -1.0], changes.Select(change => change.FrequencyHz!.Change));
    }

    [Fact]
    public void A_mode_is_gone_or_new_only_if_the_other_result_could_have_listed_it()
    {
        Assert.Equal("Same Gone New", Verdicts(Result(Mode(10), Mode(50)), Result(Mode(10), Mode(200))));
        Assert.Equal("Same Unknown", Verdicts(Result(Mode(10), Mode(50)), Result(Mode(10)) with { Band = new(1, 40) }));
        Assert.Equal(
            "Same Unknown", Verdicts(Result(Mode(10)) with { Doubtful = [Mode(50.5)] }, Result(Mode(10), Mode(50))));
    }

    [Fact]
    public void Every_mode_appears_once_whatever_the_two_lists()
    {
        var modes = Gen.Select(Gen.Double[5, 400], Gen.Double[-2, 2], Mode).Array[0, 8];
        Seeded.Check(
            Gen.Select(modes, modes),
            200,
            pair =>
            {
                var (before, after) = pair;
                var changes = Comparison.Of(Result(before), Result(after)).Modes;
                Assert.Equal(
                    before.Select(mode => mode.FrequencyHz).Order(),
                    changes.Select(change => change.Before?.FrequencyHz).OfType<double>().Order());
                Assert.Equal(
                    after.Select(mode => mode.FrequencyHz).Order(),
                    changes.Select(change => change.After?.FrequencyHz).OfType<double>().Order());
            });
    }

    [Fact]
    public void A_trend_follows_a_slow_drift_and_flags_its_sum()
    {
        var trend = TrendOf([.. Enumerable.Range(0, 4).Select(step => Result(Mode(100 + (0.02 * step))))]);

        Assert.Equal(["Same Same Same Shifted"], Verdicts(trend));
        Assert.Equal(1, trend.CountFlagged());
    }

    [Fact]
    public void A_trend_keeps_a_mode_through_a_gap_and_takes_up_a_new_one()
    {
        var trend = TrendOf(Result(Mode(100)), Result(Mode(10)), Result(Mode(10), Mode(100)), Result(Mode(100)));

        Assert.Equal(["Unknown New Same Unknown", "Same Gone Same Same"], Verdicts(trend));
    }

    [Fact]
    public void The_command_finds_the_one_mode_that_a_repair_moved()
    {
        using var scratch = new Scratch();
        string before = Experiments.Record(scratch, "before.rig");
        string repaired =
            scratch.Write("rig.toml", Experiments.Toml(seed: 2).Replace("= 70", "= 71", StringComparison.Ordinal));
        Cli.Run("run", repaired, "--out", scratch.PathOf("after"));

        var modes = Cli.Run("compare", before, scratch.PathOf("after"), "--json").Json.GetProperty("modes");

        Assert.Equal(
            ["same", "shifted"], modes.EnumerateArray().Select(mode => mode.GetProperty("verdict").GetString()));
        Assert.Equal(1, modes[1].GetProperty("frequencyHz").GetProperty("change").GetDouble(), 0.05);
        string table = Cli.Run("compare", before, scratch.PathOf("after")).Out;
        Assert.Matches(@"(?s)\+1\.4\d* +\+[\d.]+ \* +SHIFTED.*1 of 2 modes changed", table);
        Cli.Run("compare", before, scratch.PathOf("absent.csv")).AssertRefused("absent.csv");
    }

    private static ModeEntry Mode(double hz, double secondOutput = 1) =>
        new(hz, 0.01, 0.02, 0.0001, [], [], [], new([1, secondOutput], [0, 0]), 50);

    private static ResultDocument Result(params ModeEntry[] modes) =>
        Fixture.Result with { Modes = modes, Doubtful = [], Band = new(1, 500), Outputs = [new("tip"), new("middle")] };

    private static Trend TrendOf(params ResultDocument[] results) =>
        Trend.Of(results.Select(result => (new TrendRun("", default), result)));

    private static string Verdicts(ResultDocument before, ResultDocument after) =>
        string.Join(' ', Comparison.Of(before, after).Modes.Select(mode => mode.Verdict));

    private static IEnumerable<string> Verdicts(Trend trend) =>
        trend.Modes.Select(mode => string.Join(' ', mode.Points.Select(point => point.Verdict)));
}
