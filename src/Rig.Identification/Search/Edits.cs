using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>The user's last word: a count of modes to make up, modes to add, and modes to strike out.</summary>
internal static class Edits
{
    /// <summary>A frequency strikes the nearest resonance within this share of it.</summary>
    public const double StrikingShare = 0.1;

    /// <summary>
    /// An added frequency means a resonance that the model has already if that lies within this share of it.
    /// </summary>
    private const double AddingShare = 0.002;

    /// <summary>The damping from which a pole that was asked for starts.</summary>
    public const double StartingDamping = 0.02;

    public static Assessment Apply(Assessment state, IdentificationOptions options, Band band)
    {
        var (data, model) = (state.Data, state.Model);
        if (options.StruckModesHz is { Count: > 0 } struck)
        {
            // The others are held near their places, or a neighbour would move in.
            var gone = struck.Select(hz => Nearest(state.Model, hz, StrikingShare)).ToList();
            model = model.Without(gone.Contains).Select(pole => pole with { Home = pole.Lambda });
        }

        foreach (var hz in options.AddedModesHz ?? [])
        {
            var found = Nearest(model, hz, AddingShare);
            model = found is null ? model.Adding([new Complex(-StartingDamping / 2, 1) * data.FromHz(hz)]) : model;
            var pole = found ?? model.Poles[^1];
            model = model.Replacing(pole, pole with { IsPinned = true, IsAdded = true, Home = pole.Lambda });
        }

        state = ReferenceEquals(model, state.Model)
            ? state
            : new(OrderSearch.Renewed(JointDescent.Refine(state.Objective, model)));
        return options.ModeCount is { } count ? Fill(state, count, band) : state;
    }

    /// <summary>The nearest resonance within some share of a frequency, or within its own width; else null.</summary>
    public static Pole? Nearest(Model model, double hz, double share) =>
        model.Resonances.Select(pole => (Pole: pole, Distance: Math.Abs(pole.Frequency - model.Data.FromHz(hz))))
            .Where(one =>
                one.Distance < Math.Max(share * one.Pole.Frequency, one.Pole.IsBroad ? 0 : model.Reach(one.Pole)))
            .OrderBy(one => one.Distance)
            .FirstOrDefault()
            .Pole;

    /// <summary>
    /// Adds the likeliest peaks, however weak, until the band holds as many resonances as were counted.
    /// </summary>
    private static Assessment Fill(Assessment state, int count, Band band)
    {
        var tried = new List<Complex>();
        for (var attempt = 0; attempt < 2 * count + 4 && InBand(state.Model) < count; attempt++)
        {
            var data = state.Data;
            var places = PeakScan
                .Run(state, 0)
                .Select(peak => peak.Lambda)
                .Where(place =>
                    place.Real < 0
                    && -place.Real < 0.3 * place.Imaginary
                    && band.Contains(data.ToHz(place.Magnitude))
                    && tried.All(old => Pole.Likeness(old, place) < 0.7))
                .Take(1)
                .ToList();
            tried.AddRange(places);
            var fuller = OrderSearch.Place(state.Objective, state.Model, places);
            state = InBand(fuller.Model) > InBand(state.Model) ? new(OrderSearch.Renewed(fuller)) : state;
        }

        return InBand(state.Model) > count
            ? state
            : new(
                state.Objective.Linearise(
                    state.Model.Select(pole => IsCounted(pole, state.Model) ? pole with { IsPinned = true } : pole),
                    state.Fit.Fineness));

        int InBand(Model model) => model.Poles.Count(pole => IsCounted(pole, model));

        bool IsCounted(Pole pole, Model model) => pole.IsResonance && band.Contains(model.Data.ToHz(pole.Frequency));
    }
}
