using System.Globalization;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>Another model that might score better.</summary>
/// <param name="Description">What it changes, for the log.</param>
/// <param name="Model">The model, from which its fit starts.</param>
internal sealed record Proposal(string Description, Model Model);

/// <summary>
/// Fits proposals, holds their <see cref="Score"/> against the present model's, and logs each verdict.
/// </summary>
internal sealed class Judge(IdentificationOptions options)
{
    /// <summary>Any refit gains a little, since trials are fitted only roughly.</summary>
    private const double LeastGain = 2;

    public IdentificationOptions Options => options;

    /// <summary>A proposal's fit, on data that are shifted to suit its delay.</summary>
    /// <param name="state">The present fit.</param>
    /// <param name="model">The proposal.</param>
    /// <param name="mostRise">The rise in cost beyond which it is sure to lose, and need not be fitted well.</param>
    public static Fit Try(Assessment state, Model model, double mostRise = double.PositiveInfinity)
    {
        var (objective, aligned) = Alignment.Of(state.Objective, model);
        return JointDescent.Refine(objective, aligned, Expected(aligned, state) + mostRise);
    }

    public static string Name(Pole pole, Model model) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{(pole.HasGains ? "pole" : "tone")} at {model.Data.ToHz(pole.Frequency):G6} Hz, damping {pole.Damping:G3}"
        );

    /// <summary>The score of a model with some cost, counted from the cost of a present fit.</summary>
    public double ScoreOf(Model model, double cost, Assessment present, double scatter) =>
        (cost - Expected(model, present)) / scatter + Charge(model);

    /// <summary>The first of some proposals that scores better than the present model; else null.</summary>
    public Assessment? Accept(Assessment present, IEnumerable<Proposal> proposals)
    {
        foreach (var proposal in proposals.TakeWhile(_ => !present.Data.Source.Workload.IsSpent))
        {
            var saving = Charge(present.Model) - Charge(proposal.Model);
            var fit = Try(present, proposal.Model, Math.Max(saving, saving * present.Scatter));

            // A missing term is itself a misfit, so ν is that of the model that fits more closely.
            var closer =
                fit.SettledCost < present.Fit.SettledCost && Gain(fit, 1) > LeastGain ? new Assessment(fit) : null;
            var gain = Gain(fit, Math.Min(present.Scatter, closer?.Scatter ?? double.MaxValue));
            Log(proposal.Description, gain, gain > LeastGain);
            if (gain > LeastGain)
            {
                return closer ?? new(fit);
            }
        }

        return null;

        double Gain(Fit fit, double scatter) =>
            ScoreOf(present.Model, present.Fit.SettledCost, present, scatter)
            - ScoreOf(fit.Model, fit.SettledCost, present, scatter);
    }

    public void Log(string description, double gain, bool accepted) =>
        options.ProposalLog?.Report(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{(accepted ? "accepted" : "rejected")}: {description}; the score gains {gain:G4}"));

    /// <summary>Data with another shift have lost or gained a few lines, each with the mean cost of a line.</summary>
    private static double Expected(Model model, Assessment present) =>
        present.Fit.SettledCost * model.Data.LineCount / present.Data.LineCount;

    private double Charge(Model model) => Score.Charge(model, options.DelaySeconds / model.Data.Period ?? 0);
}
