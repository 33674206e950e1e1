using Rig.Identification.Automatic;
using Rig.Identification.Checking;
using Rig.Identification.Choosing;
using Rig.Identification.Diagnosing;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Reading;
using Rig.Identification.Search;
using Rig.Identification.Spectra;

namespace Rig.Identification.Curves;

/// <summary>
/// The automatic method on frequency responses, which share their poles and each have their own residues.
/// </summary>
internal sealed class CurveFit
{
    private readonly CurveSet set;
    private readonly Band measured;
    private readonly Band band;
    private readonly Judge judge;
    private readonly Workload workload;

    /// <summary>The search, which is on mixtures of the curves if they are many.</summary>
    private readonly Finding found;

    /// <param name="all">The curves.</param>
    /// <param name="options">What is known.</param>
    /// <param name="workload">The workload.</param>
    /// <param name="earlier">A fit to nearly the same curves, whose poles are the start.</param>
    public CurveFit(CurveSet all, IdentificationOptions options, Workload workload, CurveFit? earlier = null)
    {
        (measured, this.workload) = (all.Span, workload);
        band = options.Band is { } stated
            ? new(Math.Max(stated.LowHz, measured.LowHz), Math.Min(stated.HighHz, measured.HighHz))
            : measured;
        set = CurveSpectra.Thinned(all.Around(band));
        judge = new(options with { Hold = Hold.BandLimited });
        var data = Spectra(PrincipalCurves.Suit(set) ? PrincipalCurves.Of(set) : set);
        found = earlier is null ? Finding.From(data, judge)
            : Finding.Search(Finding.Transplant(earlier.Model, data), judge);

        // The noise on a hit's force turns the gains, and could pass for a delay that the search did not find.
        if (Model.Delay == 0 && set.Curves.Any(curve => curve.HitNoise > 0))
        {
            judge = new(judge.Options with { DelaySeconds = 0 });
        }
    }

    /// <summary>The model that the search ended with.</summary>
    public Model Model => found.State.Model;

    /// <param name="roving">What moved, if that is stated.</param>
    /// <param name="groupOf">Which hit or file each curve is from.</param>
    public IdentificationResult Read(Roving? roving, Func<int, int> groupOf)
    {
        var (fit, drift) = set.Curves.Length > 1 ? DriftingPoles.Merge(Finish(), judge, band) : (Finish(), []);
        var data = fit.Final.Data;
        var result = ResultReader.Read(fit, new(data, null, null, measured, band), judge.Options);
        Requirements.CheckSound(result);
        result = judge.Options.ModeCount is null ? BroadModes.Doubt(result, fit.Final) : result;
        result = RepeatScatter.Widen(result, fit.Final, groupOf);
        List<Diagnosis> bad = [.. BadCurves.Of(result, set)];
        result = result with
        {
            Modes = [.. result.Modes.Select(WithHitNoise)],
            Warnings =
            [
                // A bad point among good ones is no sign of a wrong input.
                .. ResultDiagnosis.Of(result, data, measured).Where(one => bad.Count == 0 || one.Code != "poor-fit"),
                .. result.Warnings,
                .. drift,
                .. bad,
            ],
            Response = CurveResponse.Of(set, result, fit.Final),
        };
        return ModalMasses.Add(new CurveTable(set.Curves, roving).Arrange(result), fit.Choice.SensorIsClear);
    }

    /// <summary>The force's noise scales a peak and leaves no residual, so the fit cannot see it.</summary>
    private Mode WithHitNoise(Mode mode)
    {
        var line = Array.FindIndex(set.FrequenciesHz, hz => hz >= mode.FrequencyHz);
        return line < 0 ? mode : mode with
        {
            GainStds = [.. set.Curves.Select((curve, c) => new[]
            {
                double.Hypot(
                    mode.GainStds[c][0], mode.Gains[c][0] * Math.Sqrt(curve.HitNoise / curve.Precision?[line] ?? 0)),
            })],
        };
    }

    private SpectralData Spectra(CurveSet curves) => CurveSpectra.Of(curves, measured, workload);

    private ModalFit Finish()
    {
        var state = SteadyTones.Apart(found.State);
        if (!PrincipalCurves.Suit(set))
        {
            return ModalEstimator.Run(found with { State = state }, judge, band);
        }

        var choice = StructureChoice.Of(state, judge);
        judge.Options.Progress?.Report($"Fitting all {set.Curves.Length} responses");
        var start = choice.Best.Model;
        var all = Pruning.Run(new(Finding.Transplant(start, Spectra(set), start.Delay)), judge);
        var fit = FreeFinish.Run(found with { State = all }, judge, band, choice.Sensor, choice.SensorIsClear);
        return fit with { Choice = fit.Choice with { NeedsPhases = choice.NeedsPhases } };
    }
}
