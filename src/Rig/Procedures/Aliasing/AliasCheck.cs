using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;
using Rig.Procedures.Conducting;
using Rig.Results;

namespace Rig.Procedures.Aliasing;

/// <summary>
/// A short run at a slightly different rate. A true mode stays where it is. One that lies near k times the rate, and
/// was folded into the band, moves by k times the change of rate.
/// </summary>
internal static class AliasCheck
{
    /// <summary>
    /// The check's share of a run's duration. A low-crest drive has about four times the power of the usual one, so it
    /// shows a mode as well in that time.
    /// </summary>
    public const double Share = 0.25;

    /// <summary>The band grows by this many times the change of rate, so that the aliases stay in it.</summary>
    private const double Widening = 2;

    /// <summary>The band ends by this share of the rate; on a sound card, by its filter's.</summary>
    private const double Top = 0.49, BandLimitedTop = 0.4;

    /// <summary>The share of a sensor's room that the same peak should have taken before, to be safe now.</summary>
    private const double Aim = 0.4;

    private const int FewestTicks = 512, MostPeriodTicks = 1 << 16, MostTries = 3;
    private const string Place = "the check for aliasing";

    /// <summary>How many ticks a check of this length takes, if its first try succeeds.</summary>
    public static long TicksFor(Config config, double seconds) =>
        (long)Math.Ceiling(config.Rig.RatesNear(config.Experiment.RateHz).Max() * Lengthened(config, seconds))
        + (3 * Drive.RampTicksOf(config));

    /// <param name="run">A run that has made its own captures.</param>
    /// <param name="seconds">How long the check lasts.</param>
    /// <param name="mayRepeat">Whether there is time to try again at a lower level.</param>
    public static void Conduct(Conductor run, double seconds, bool mayRepeat)
    {
        // A designed drive may have been strong only because it kept off the tall peaks.
        var (step, capture) = run.Captures.Where(one => one.Step.Used).DefaultIfEmpty(run.Captures.Last())
            .ElementAt(run.Steps.Precision is null ? ^1 : 0);
        double level = step.PeakVolts!.Value * Math.Min(1, Aim / capture.UsedShare);
        if (AtAnotherRate(run, Lengthened(run.Config, seconds), out string refusal) is not { } config)
        {
            run.Note(log => log with { Unchecked = $"The rig cannot keep a rate near this one. {refusal}" });
            return;
        }

        double lowest = run.Session.Plan(config).DriveStepVolts;
        string activity = $"Checking for aliasing at a rate of {Digits.Plain(config.Experiment.RateHz, 6)} Hz";
        for (int attempt = 0; attempt < (mayRepeat ? MostTries : 1); attempt++, level /= 2)
        {
            var take = new Take(config, Stimulus.Of(config) with { PeakVolts = Math.Max(level, lowest) });
            if (run.Play(take with { BacksOff = true }, Purpose.Alias, activity)
                is { BackedOff: false, IsClipped: false })
            {
                return;
            }
        }
    }

    private static double Lengthened(Config config, double seconds) =>
        Math.Max(seconds, FewestTicks / config.Experiment.RateHz);

    private static Config? AtAnotherRate(Conductor run, double seconds, out string refusal)
    {
        var (own, excitation) = (run.Config, run.Config.Excitation);
        double rateHz = own.Experiment.RateHz, top = run.Plan().IsBandLimited ? BandLimitedTop : Top;
        var (low, high) = excitation.Band ?? (excitation.TonesHz?.Min() ?? 0, excitation.TonesHz?.Max() ?? rateHz);
        refusal = "";
        foreach (double otherHz in own.Rig.RatesNear(rateHz))
        {
            double wider = Widening * Math.Abs(otherHz - rateHz);
            double[] band = [Math.Max(low - wider, low / 2), Math.Min(high + wider, top * otherHz)];
            double ticks = Math.Floor(seconds * otherHz), periods = Math.Ceiling(ticks / MostPeriodTicks);
            (string Table, string Key, object? Value)[] changes =
            [
                ("experiment", "rate_hz", otherHz),
                ("experiment", "period_s", null),
                ("experiment", "duration_s", ticks / otherHz),
                ("excitation", "kind", Spelling.Of(ExcitationKind.Multisine)),
                ("excitation", "phases", Spelling.Of(Phases.LowCrest)),
                ("excitation", "peak_v", excitation.PeakVolts),
                ("excitation", "band_hz", band),
                ("excitation", "tones_hz", null),
                ("excitation", "period_s", Math.Floor(ticks / periods) / otherHz),
                ("identification", "band_hz", null),
                ("identification", "modes", null),
                (ProcedureSettings.Table, "kind", Spelling.Of(ProcedureKind.Single)),
                (ProcedureSettings.Table, "forget_s", null),
            ];
            try
            {
                var config = own.With(changes.Select(one => new Change(one.Table, one.Key, one.Value, Place)));
                run.Session.Plan(config);
                return config;
            }
            catch (SettingsException error)
            {
                refusal = error.Message;
            }
        }

        return null;
    }
}
