using Rig.Identification;
using Rig.Procedures.Conducting;
using Rig.Records;
using Rig.Results;
using Rig.Runs;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Aliasing;

/// <summary>
/// Compares a run's modes with those at another rate. Sampling at the rate r shows a mode that rings at F at |F − k·r|,
/// and leaves its decay as it is. So each mode at f has the possible truths k·r ± f, each of which predicts a place at
/// the other rate, and the truth is the one whose place holds a mode that decays alike.
/// </summary>
internal static class AliasReview
{
    private const int MostFolds = 8;

    /// <summary>
    /// Two estimates of one mode differ by at most this many standard deviations, plus this share of the frequency or
    /// the half-width, for what another level does to a real structure.
    /// </summary>
    private const double Sigmas = 4, LevelShare = 0.01;

    /// <summary>Their decays differ by at most this factor, besides their error bars.</summary>
    private const double DecayFactor = 2;

    public static Analysis Of(Analysis analysis, Review review)
    {
        var step = review.Log.Steps.LastOrDefault(one => one.Purpose == Purpose.Alias);
        if (step is null)
        {
            return review.Log.Unchecked is { } why ? Unchecked(analysis, why) : analysis;
        }

        // The band, the stretch and the edits that a user gives are for the run's own records.
        var given = review.Settings;
        var settings = new ReplaySettings
        {
            Selection = given.Selection with { FromSeconds = null, ToSeconds = null, RateHz = null },
            Options = new() { Threads = given.Options.Threads, Progress = given.Options.Progress },
        };
        try
        {
            return step is { Remark: null, Samples: not null }
                ? Compared(analysis, review.Fit([step], settings).Document)
                : Unchecked(analysis, step.Remark ?? "It was cut short.");
        }
        catch (Exception error) when (error is IdentificationException or RecordException)
        {
            return Unchecked(analysis, error.Message);
        }
    }

    private static Analysis Unchecked(Analysis analysis, string why) =>
        analysis.Warned(new("aliasing-unchecked", $"The check for aliasing could not be made. {why}"));

    private static Analysis Compared(Analysis analysis, ResultDocument check)
    {
        var (modes, rateHz) = (analysis.Document.Modes, analysis.Document.RateHz);
        var findings = modes.Select(mode => new AliasFinding(mode.FrequencyHz, AliasVerdict.Unseen)).ToArray();
        var matches =
            from mode in modes.Index()
            from other in check.Modes.Concat(check.Doubtful).Index()
            from fold in Enumerable.Range(-MostFolds, (2 * MostFolds) + 1)
            let ringingHz = Math.Abs((fold * rateHz) + RingingHz(mode.Item))
            let cost = Cost(mode.Item, other.Item, ringingHz, rateHz, check.RateHz)
            where cost is not null
            orderby cost + Math.Abs(fold)
            select (Mode: mode.Index, Other: other.Index, Fold: fold, RingingHz: ringingHz);
        HashSet<int> taken = [];
        foreach (var (index, other, fold, ringingHz) in matches)
        {
            if (findings[index].Verdict == AliasVerdict.Unseen && taken.Add(other))
            {
                double trueHz = double.Hypot(ringingHz, DecayHz(modes[index]));
                findings[index] = fold == 0
                    ? new(modes[index].FrequencyHz, AliasVerdict.Confirmed)
                    : new(modes[index].FrequencyHz, AliasVerdict.Aliased, trueHz, DecayHz(modes[index]) / trueHz);
            }
        }

        analysis = analysis.With(
            entry => entry with { Aliasing = new(check.RateHz, findings) }, Summary(findings, check.RateHz));
        return findings.Where(finding => finding.Verdict == AliasVerdict.Aliased).Aggregate(
            analysis,
            (warned, alias) => warned.Warned(new(
                "aliased",
                $"The mode at {Hz(alias.FrequencyHz)} is an alias. Its true frequency is "
                + $"{Digits.Plain(alias.TrueFrequencyHz!.Value, 5)} Hz, and its damping "
                + $"{Digits.Plain(100 * alias.TrueDampingRatio!.Value, 3)} %. To measure it, use a rate above "
                + $"{Digits.Plain(2.5 * alias.TrueFrequencyHz.Value, 2)} Hz. To be rid of it, filter the sensors.")));
    }

    /// <summary>How ill a mode of the check fits a truth, from 0 to 2; null if it does not.</summary>
    private static double? Cost(ModeEntry mode, ModeEntry other, double ringingHz, double rateHz, double otherRateHz)
    {
        double predictedHz = Math.Abs(Math.IEEERemainder(ringingHz, otherRateHz));
        double barsHz = Sigmas * double.Hypot(mode.FrequencyStdHz, other.FrequencyStdHz);
        double apartHz = Math.Abs(otherRateHz - rateHz) / 2;
        double slackHz = Math.Min(barsHz + Math.Max(LevelShare * ringingHz, Math.Abs(DecayHz(mode))), apartHz);
        double place = Math.Abs(RingingHz(other) - predictedHz) / slackHz;
        double decay = Math.Abs(Math.Log(DecayHz(other) / DecayHz(mode))) / (Math.Log(DecayFactor)
            + (Sigmas * double.Hypot(mode.DampingStd / mode.DampingRatio, other.DampingStd / other.DampingRatio)));
        return barsHz < apartHz && place <= 1 && decay <= 1 ? place + decay : null;
    }

    private static double DecayHz(ModeEntry mode) => mode.FrequencyHz * mode.DampingRatio;

    private static double RingingHz(ModeEntry mode) => mode.FrequencyHz * Math.Sqrt(1 - Math.Pow(mode.DampingRatio, 2));

    private static string Summary(AliasFinding[] findings, double rateHz)
    {
        string? Clause(AliasVerdict verdict, string one, string several) =>
            findings.Where(finding => finding.Verdict == verdict).Select(finding => Hz(finding.FrequencyHz)).ToList()
                switch
            {
                [] => null,
                [var only] => $" The mode at {only} {one}.",
                var all => $" The modes at {string.Join(", ", all[..^1])} and {all[^1]} {several}.",
            };
        string opening = $"The run was checked for aliasing at a rate of {Digits.Plain(rateHz, 6)} Hz.";
        return findings.Length > 0 && findings.All(finding => finding.Verdict == AliasVerdict.Confirmed)
            ? $"{opening} Every mode stayed where it is, so none is an alias."
            : opening
                + Clause(AliasVerdict.Confirmed, "stayed where it is", "stayed where they are")
                + Clause(AliasVerdict.Aliased, "moved, so it is an alias", "moved, so they are aliases")
                + Clause(
                    AliasVerdict.Unseen,
                    "was not found there, so it may be either",
                    "were not found there, so they may be either");
    }
}
