using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class SearchTests
{
    [Fact]
    public void An_added_mode_is_fitted_and_listed_whatever_its_evidence()
    {
        var specimen = Bench.Held() with { Modes = [.. Bench.TwoModes, new(200, 0.01, [[5e-4]])] };
        var trial = specimen.Noisy(30);
        Assert.Equal(2, trial.Identify().Modes.Count);

        var result = trial.Stating(options => options with { AddedModesHz = [201] }).Identify();

        Assert.Equal([30, 110, 200], result.Modes.Select(mode => mode.FrequencyHz), (one, other) =>
            Math.Abs(one / other - 1) < 0.03);
    }

    [Fact]
    public void Close_modes_of_opposite_sign_are_both_found() => Assert.All(Enumerable.Range(1, 12), seed =>
        Expect.Modes(Bench.Held(seed) with
        {
            Modes = [new(6, 0.03, [[1]]), new(70.6, 0.004, [[0.08]]), new(71.7, 0.004, [[-0.078]])],
        }));

    [Fact]
    public void Adding_a_mode_that_is_found_anyway_does_not_double_it() => Truth.AssertModes(
        Bench.TwoModes, Bench.Held().Noisy().Stating(options => options with { AddedModesHz = [110.3] }).Identify());

    [Fact]
    public void A_struck_mode_leaves_the_model_and_the_others_stay()
    {
        var result = Bench.Held().Noisy().Stating(options => options with { StruckModesHz = [112] }).Identify();

        Assert.Equal(30, Assert.Single(result.Modes).FrequencyHz, 0.05);
        Assert.DoesNotContain(result.Model.Terms, term => Math.Abs(term.Pole.Imaginary / (2 * Math.PI) - 110) < 1);
    }

    [Fact]
    public void Each_proposal_is_logged_with_its_score_and_their_number_is_bounded()
    {
        var log = new Lines();
        var trial = BenchFamilies.All["joint-gaps"](new(1));

        var result = Identifier.Identify(trial.Measurement, trial.Options with { ProposalLog = log });

        Assert.InRange(log.Count, result.Modes.Count + 1, 500);
        Assert.All(log, line => Assert.Matches(@"^[^\n]*\d[^\n]*$", line));
    }

    [Fact]
    public void Block_descent_does_the_descending_and_the_joint_finish_only_polishes()
    {
        var stages = Bench.Held().WithModes(new(1), 6, lowHz: 20).Noisy(40).Identify().Stages.ToList();

        var descent = stages.FindIndex(stage => stage.Name == "bcd");

        Assert.InRange(descent, 1, stages.Count - 2);
        Assert.InRange(stages[descent].Iterations, 1, 100);
        var (start, descended, finished) = (stages[descent - 1].Cost, stages[descent].Cost, stages[^1].Cost);
        Assert.InRange((start - descended) / (start - finished), 0.9, 1.01);
    }

    private sealed class Lines : List<string>, IProgress<string>
    {
        public void Report(string value) => Add(value);
    }
}
