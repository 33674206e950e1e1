using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Measuring;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;
using Rig.Identification.Spectra;

namespace Rig.Identification.Automatic;

/// <summary>The poles that the search finds, with every numerator free.</summary>
/// <param name="State">The fit.</param>
/// <param name="IsComplete">Whether the search ran out of proposals rather than work.</param>
/// <param name="Accidents">What was taken out of the samples.</param>
internal sealed record Finding(Assessment State, bool IsComplete, IReadOnlyList<Accident> Accidents)
{
    /// <summary>
    /// A mean period shows distortion if its residual has this many times the power of its noise, in all or in this
    /// share of its blocks.
    /// </summary>
    private const double DistortionFactor = 2,
        DistortedShare = 0.15;

    private const int BlockLines = 32;

    /// <summary>An input is exact if under this share of it differs between periods.</summary>
    private const double ExactShare = 1e-4;

    private const int MostMendings = 3;

    /// <summary>The χ² to which a first fit is settled: it only has to show the noise.</summary>
    private const double RoughTolerance = 100;

    public static Finding Of(Preparation prepared, Judge judge)
    {
        if (prepared.Averaged is not { } averaged)
        {
            return From(prepared.Whole, judge).Mended(judge);
        }

        // The rest of the record holds only the transient. That is worth having unless the structure is nonlinear, when
        // it follows another law than the steady state does, or the input has noise that feedback could have put there.
        var found = From(averaged, judge).WithoutTonesOnModes();
        return
            !ShowsDistortion(found.State, prepared.Scatter!)
            && prepared.Scatter!.All(one => one.InputNoiseShare < ExactShare)
            ? Search(Transplant(found.State.Model, prepared.Whole), judge).Mended(judge)
            : found;
    }

    /// <summary>A model with no modes yet, at the stated delay or where the response begins.</summary>
    public static Model Blank(SpectralData data, IdentificationOptions options) =>
        Alignment.Of(Model.Background(data, options.Hold ?? Hold.BandLimited)
            .Delayed(options.DelaySeconds / data.Period ?? DelaySearch.Onset(data)));

    public static Finding Search(Fit start, Judge judge)
    {
        var search = new OrderSearch(judge);
        return new(search.Run(start), search.Converged, []);
    }

    public static Finding From(SpectralData data, Judge judge)
    {
        var blank = Blank(data, judge.Options);
        if (PrincipalOutputs.Suit(data))
        {
            var few = From(PrincipalOutputs.Of(data), judge);
            return Search(Transplant(few.State.Model, data), judge);
        }

        // Between a few tones the modes show only in the transient, which a free start can fit with the wrong poles. So
        // such a record is searched from rest as well.
        Model[] starts =
            data.IsSparse && blank.Transient == Transient.Free ? [blank, blank.Starting(Transient.FromRest)] : [blank];
        return Likeliest([.. starts.Select(start => Search(Begin(start, judge.Options), judge))], blank.Delay);
    }

    /// <summary>The best of some searches that each measured the noise for itself, by Akaike's criterion.</summary>
    /// <param name="found">The searches.</param>
    /// <param name="statedDelay">The delay that is free of charge, in samples.</param>
    public static Finding Likeliest(Finding[] found, double statedDelay) => found is [var only] ? only
        : found.MinBy(one =>
        {
            var (state, coefficients) = (one.State, one.State.Fit.Layout.Linear.Count * one.State.Data.Outputs);
            return (state.Deviance() + Score.Charge(state.Model, statedDelay) + 2 * coefficients)
                / state.Data.LineCount;
        })!;

    /// <summary>
    /// A transient that has not died adds to the scatter at the modes, so the lines are also judged block by block.
    /// </summary>
    private static bool ShowsDistortion(Assessment state, PeriodScatter[] scatter) =>
        state.IsNonlinear || Enumerable.Range(0, state.Data.Outputs).Any(o =>
        {
            var blocks = state.Data.Records.SelectMany((record, r) =>
                Enumerable.Range(0, record.Lines.Count).Chunk(BlockLines).Select(lines => (
                    Misfit: lines.Sum(state.Residual[r][o].Power),
                    Noise: scatter[r].NoiseOfMean(o, record.Lines.Bins.Slice(lines[0], lines.Length))))).ToList();
            return blocks.Sum(block => block.Misfit) > DistortionFactor * blocks.Sum(block => block.Noise)
                || blocks.Count(block => block.Misfit > DistortionFactor * block.Noise) > DistortedShare * blocks.Count;
        });

    private static Fit Begin(Model blank, IdentificationOptions options)
    {
        var model = JointDescent.Settle(NoiseModel.White(blank), blank, Fit.Coarse, RoughTolerance).Settled();
        var objective = NoiseModel.White(model);
        return options.StartFrequenciesHz is { Count: > 0 } frequencies
            ? OrderSearch.Place(
                objective,
                model,
                frequencies.Select(hz => new Complex(-Edits.StartingDamping, 1) * model.Data.FromHz(hz)))
            : JointDescent.Refine(objective, model);
    }

    /// <summary>The fit of a model's poles to other outputs or other lines.</summary>
    public static Fit Transplant(Model found, SpectralData data, double? delay = null)
    {
        var model = Model.Background(data, found.Hold);
        delay ??= Math.Floor(found.Delay);
        var delays = found.Data.Outputs == data.Outputs ? found.Delays : [.. model.Delays.Select(_ => delay.Value)];
        model = model.Rebased(found.Hold, found.Sensor, delays);
        model = model with
        {
            Poles = model.Poles.AddRange(
                found.Poles.Where(pole => pole.Moves).Select(pole => Pole.At(pole.Kind, pole.Lambda, data))),
        };
        model = Alignment.Of(found.Data.IsAveraged == data.IsAveraged ? model.Starting(found.Transient) : model);
        return OrderSearch.Renewed(JointDescent.Settle(NoiseModel.White(model), model, Fit.Coarse, 1 / RoughTolerance));
    }

    /// <summary>
    /// What repeats with the input on a mode's own line is that mode's distortion. As a tone it would hide the very
    /// misfit that the error bars must show, so it is left to the noise.
    /// </summary>
    private Finding WithoutTonesOnModes()
    {
        var (data, model) = (State.Data, State.Model);
        var bare = model.Without(pole => pole.Kind == PoleKind.Disturbance && !Score.IsMains(data.ToHz(pole.Frequency))
            && model.Resonances.Any(mode => mode.Overlaps(pole, 1, data.Spacing)));
        return bare.Poles.Length == model.Poles.Length ? this
            : this with { State = new(OrderSearch.Renewed(JointDescent.Refine(State.Objective, bare))) };
    }

    private Finding Mended(Judge judge)
    {
        var found = this;
        for (var turn = 0; turn < MostMendings && Mending.Accidents.Of(found.State) is var (mended, more); turn++)
        {
            var model = found.State.Model.On(mended.Transform());
            var fit = JointDescent.Settle(
                NoiseModel.Carried(found.State.Objective, model),
                model,
                Fit.Coarse,
                1 / RoughTolerance);
            found = Search(OrderSearch.Renewed(fit), judge) with { Accidents = [.. found.Accidents.Union(more)] };
        }

        return found;
    }
}
