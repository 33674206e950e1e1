using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>
/// Shifts the outputs' samples by a model's whole delay, where that is more than its edge terms can hide.
/// </summary>
internal static class Alignment
{
    /// <summary>
    /// The delay in samples that may be left in the data. Under a hold the edge terms are exact for two.
    /// </summary>
    private const double Earliest = -1,
        Latest = 1,
        LatestHeld = 2;

    public static (Objective Objective, Model Model) Of(Objective objective, Model model)
    {
        if (Of(model) is var aligned && ReferenceEquals(aligned.Data.Source, objective.Data.Source))
        {
            return (objective, aligned);
        }

        return (NoiseModel.Carried(objective, aligned), aligned);
    }

    public static Model Of(Model model)
    {
        var source = model.Data.Source;
        var latest = model.Hold == Hold.BandLimited ? Latest : LatestHeld;
        if (model.Data.IsAveraged
            || model.Delays.Zip(source.Shifts, (delay, shift) => delay - shift)
                .All(left => left > Earliest && left <= latest))
        {
            return model;
        }

        // A shift drops samples from the start. It must not drop a hit or its first response, which tell against a
        // wrong delay.
        var most = model.Data.IsImpact
            ? source.Characters.Min(inputs => inputs.Min(input => input.QuietSamples)) / 2
            : int.MaxValue;
        int[] shifts =
        [
            .. model.Delays.Select(delay => Math.Clamp((int)Math.Round(delay - (latest - Latest) / 2), -most, most)),
        ];
        return shifts.SequenceEqual(source.Shifts) ? model : model.On(model.Data.Shifted(shifts));
    }
}
