using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Choosing;

/// <summary>
/// The background terms that do not pay their charge, by Wald's test. Each that goes narrows the modes' error bars.
/// </summary>
internal sealed class Simplification
{
    private readonly List<Func<Model, Model>> drops = [];

    private Simplification() { }

    /// <param name="fit">The fit.</param>
    /// <param name="scatter">The score's ν.</param>
    /// <param name="keepsFarModes">Whether the terms for what lies above the band stay in any case.</param>
    public Simplification(Fit fit, double scatter, bool keepsFarModes = false)
    {
        var wald = new WaldTest(fit);
        int[] dropped = [];
        TryDrop(c => c.Role == Role.Edge, model => model with { EdgeTerms = 0 });
        if (TryDrop(c => Is(c, PoleKind.Rigid) && c.Role == Role.Gain, model => model.Select(Undriven)))
        {
            TryDrop(
                c => Is(c, PoleKind.Rigid) && c.Role == Role.Start,
                model => model.Without(pole => pole.Kind == PoleKind.Drift));
        }

        if (!keepsFarModes)
        {
            TryDrop(c => Is(c, PoleKind.Far), model => model.Without(pole => pole.Kind == PoleKind.Far));
            TryDrop(c => c.Role == Role.FeedThrough, model => model with { HasFeedThrough = false });
        }

        bool Is(Coefficient coefficient, PoleKind kind) =>
            coefficient.Pole >= 0 && fit.Model.Poles[coefficient.Pole].Kind == kind;

        bool TryDrop(Func<Coefficient, bool> group, Func<Model, Model> drop)
        {
            var columns = fit.Layout.Columns(group);
            var without = columns.Length == 0 ? Loss : wald.Cost([.. dropped, .. columns]);
            if (!(without - Loss <= scatter * Score.TermCharge(columns.Length * fit.Model.Data.Outputs)))
            {
                return false;
            }

            (dropped, Loss) = ([.. dropped, .. columns], without);
            drops.Add(drop);
            return true;
        }
    }

    public static Simplification None { get; } = new();

    /// <summary>The rise in χ² that is predicted without those terms.</summary>
    public double Loss { get; private set; }

    public Model Of(Model model) => drops.Aggregate(model, (simpler, drop) => drop(simpler));

    private static Pole Undriven(Pole pole) => pole.Kind == PoleKind.Rigid ? pole with { Kind = PoleKind.Drift } : pole;
}
