using Rig.Identification;
using Rig.Identification.Designing;
using Rig.Procedures.Conducting;
using Rig.Results;
using Rig.Runs;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Precision;

/// <summary>Says whether a run reached its precision, and how weak a mode it could have missed.</summary>
internal static class PrecisionReview
{
    /// <summary>The damping of a mode that was not found, and at how many places in the band one is imagined.</summary>
    private const double MissedDamping = 0.01, Places = 5;

    public static Analysis Of(Review review, double target)
    {
        // Rig made these records itself, so nothing moved between them, however much noise they hold.
        var analysis = review.Fit(review.Used).WithoutWarning("unlike-files");
        var (result, log) = (analysis.Result, review.Log);
        var worst = result.Modes.MaxBy(DriveDesign.ErrorOf);
        double? error = worst is null ? null : DriveDesign.ErrorOf(worst);
        bool isReached = error <= target && log.Obstacle is not (Obstacle.Distortion or Obstacle.Range);
        var missable = Missable(review, result);
        string time = Seconds(log.Steps.Sum(step => step.Seconds ?? 0));
        string state = worst is null ? "No mode was found."
            : $"The widest error bar is {Percent(error!.Value)} of the damping, at {Hz(worst.FrequencyHz)}.";
        string failure = $"The precision of {Percent(target)} was not reached, and the run stopped after {time}.";
        return analysis
            .With(
                entry => entry with
                {
                    Precision = new(target, isReached, missable, error, isReached ? null : log.Obstacle),
                },
                [
                    isReached ? $"Every damping is known to {Percent(target)} of itself, after {time}. {state}"
                        : $"{failure} {state}",
                    .. missable.Count > 0 ? [Describe(missable, analysis, log)] : (string[])[],
                ])
            .Warned(isReached ? null : new("precision-not-reached", $"{failure} {log.Ending}".TrimEnd()));
    }

    private static List<MissableMode> Missable(Review review, IdentificationResult result)
    {
        // The designed drives add a little everywhere, which is not counted.
        var sources = review.Used.Where(step => step.Purpose == Purpose.Survey).Select(review.Load).ToList();
        if (result.Response.FrequenciesHz.Count == 0 || sources is not [{ Inputs.Count: 1 }, ..])
        {
            return [];
        }

        double period = sources[0].Samples.PeriodSeconds, seconds = sources[0].Length * period;
        var input = new EnergySpectrum(sources.Select(source => source.Samples.Inputs[0].Samples), period);

        // The places lie in the middles of equal parts of the band, on a logarithmic axis.
        var driven = review.Log.Band ?? new(0, double.PositiveInfinity);
        double high = Math.Min(result.Band.HighHz, driven.HighHz);
        double low = Math.Min(Math.Max(Math.Max(result.Band.LowHz, driven.LowHz), 1 / seconds), high);
        return
        [
            .. Enumerable.Range(0, (int)Places).Select(place => low * Math.Pow(high / low, (place + 0.5) / Places))
                .Select(hz => new MissableMode(hz, MissedDamping, [.. sources[0].Outputs.Select((_, output) =>
                    Sensitivity.WeakestPeak(result.Response, output, input, hz, MissedDamping, seconds))]))
                .Where(mode => mode.Peaks.All(double.IsFinite)),
        ];
    }

    private static string Describe(List<MissableMode> missable, Analysis analysis, StepLog log)
    {
        double surveyed = log.Steps.Where(step => step.Purpose == Purpose.Survey).Sum(step => step.Seconds ?? 0);
        var (output, input) = (analysis.Document.Outputs[0], analysis.Document.Inputs[0]);
        string Peak(double height) =>
            $"{Digits.Plain(height, 2)} {GainUnit.Of(Sensor.Displacement, output, input)}".Trim();
        var (low, high) = (missable[0], missable[^1]);
        double tallest = analysis.Result.Response.Modelled[0][0].Max(response => response.Magnitude);
        return $"A mode with {Percent(MissedDamping)} damping could have been missed if its peak in '{output.Name}' "
            + $"is under {Peak(low.Peaks[0])} near {Digits.Plain(low.FrequencyHz, 2)} Hz, or under "
            + $"{Peak(high.Peaks[0])} near {Digits.Plain(high.FrequencyHz, 2)} Hz. That channel's tallest peak is "
            + $"{Peak(tallest)}. To look for weaker modes, set procedure.survey_s to more than {Seconds(surveyed)}.";
    }
}
