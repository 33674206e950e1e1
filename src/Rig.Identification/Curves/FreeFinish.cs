using Rig.Identification.Automatic;
using Rig.Identification.Choosing;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Curves;

/// <summary>Finishes a fit with every residue complex: where no gain is known, or the curves are very many.</summary>
internal static class FreeFinish
{
    public static ModalFit Run(Finding found, Judge judge, Band band, Sensor sensor, bool sensorIsClear)
    {
        judge.Options.Progress?.Report("Joint finish");
        var state = Edits.Apply(found.State, judge.Options, band);
        var finish = ModalEstimator.Finish(state.Objective, state.Model);
        var final = new Assessment(finish.Fit);
        return new(
            final,
            found,
            new(new(state.Fit, Simplification.None, 0), sensor, sensorIsClear, HoldIsClear: true),
            [ModalEstimator.Stage("joint", final.Objective, final.Model, finish.Iterations, finish.Converged)]);
    }
}
