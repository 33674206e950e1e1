using Rig.Acquisition.Capturing;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Identification;
using Rig.Identification.Designing;
using Rig.Procedures.Conducting;
using Rig.Results;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Precision;

/// <summary>
/// Runs until every damping is known to a given share of itself. It finds the level with short bursts, surveys the
/// band, and then puts the power on the modes that need it, finding the modes again after each capture.
/// </summary>
internal sealed class PrecisionRun
{
    /// <summary>
    /// The level starts at this share of the ceiling, or at the second if an abort level could end the run. A ramp out
    /// cannot save a burst that is far too strong, since a resonance goes on growing through it.
    /// </summary>
    private const double FirstLevel = 0.01, FirstGuardedLevel = 0.001;

    /// <summary>A burst shows more than noise if it takes this many times as much room as the first.</summary>
    private const double ClearOfNoise = 2;

    /// <summary>
    /// A burst lasts this share of the survey, besides its ramps. It shows less of a resonance than a long drive will,
    /// so the survey is aimed at only this share of a sensor's room.
    /// </summary>
    private const double TrialShare = 0.03, TrialAim = 0.4;

    private const int MostTrials = 7, FewestSteadyTicks = 128;

    /// <summary>
    /// The precision is out of reach if it needs this many times the time that is left: a forecast from the survey
    /// alone is rough, and one from a designed drive is not.
    /// </summary>
    private const double HopelessAfterSurvey = 8, Hopeless = 1.3;

    /// <summary>
    /// A capture is from the first share of the time so far up to all of it, so that few are needed and none wasted.
    /// For a mode that is slow to ring up, it may be up to the second.
    /// </summary>
    private const double LeastGrowth = 0.1, MostGrowth = 3;

    /// <summary>The two ramps together have the energy of this share of one at full level.</summary>
    private const double RampEnergy = 0.75;

    private readonly Conductor run;
    private readonly RigPlan plan;
    private readonly Signals signals;
    private readonly double target;
    private readonly long rampTicks;
    private readonly long budgetTicks;
    private readonly Candidates doubts;

    /// <param name="run">The run.</param>
    /// <param name="reservedTicks">What must be left of the run's duration for a check that follows.</param>
    public PrecisionRun(Conductor run, long reservedTicks)
    {
        var config = run.Config;
        (this.run, plan, target) = (run, run.Plan(), config.Procedure.Precision);
        signals = new(run, plan);
        doubts = new(run, signals.Band);
        rampTicks = Drive.RampTicksOf(config);
        budgetTicks = Math.Min(config.Experiment.Ticks, Ticks(config.Experiment.DurationSeconds)) - reservedTicks;
    }

    /// <summary>The steady ticks that a capture could still have.</summary>
    private long Left => budgetTicks - run.Ticks - (2 * rampTicks);

    private bool HasRecord => run.Steps.Steps.Any(step => step.Used);

    public void Conduct()
    {
        plan.Require(signals.Ceiling);
        run.Note(log => log with { Precision = target, Band = new(signals.Band.LowHz, signals.Band.HighHz) });
        var time = new SurveyTime(run.Config);
        long ticks = Math.Max(Ticks(time.First), 2 * FewestSteadyTicks);
        double level = FindLevel(ticks);

        // If the tall peaks hold the level down, a shorter stretch finds them, and the rest keeps off them.
        ticks /= level < signals.Ceiling ? 2 : 1;
        level = Survey(level, ticks);
        if (!HasRecord)
        {
            GiveUp(Obstacle.Range, $"{run.Last?.FullestSensor} had no room for a drive of {Volts(level)}. "
                + "Check its zero_v and abort_v, or lower its gain.");
            return;
        }

        var result = SurveyOn(time, ticks, ref level);
        doubts.Scan(result);
        bool HasSubject() => result.Modes.Count > 0 || (doubts.Open(result).Count > 0 && Left >= FewestSteadyTicks);
        while (HasSubject() ? Focus(result) : SurveyAgain(ref level))
        {
            result = run.Identify().Result;
        }
    }

    private long Ticks(double seconds) => (long)Math.Min((seconds / plan.PeriodSeconds) + 1e-6, int.MaxValue);

    private double FindLevel(long surveyTicks)
    {
        double first = run.Config.Sensors.Any(sensor => sensor.AbortVolts is not null) ? FirstGuardedLevel : FirstLevel;
        double ceiling = signals.Ceiling, level = Math.Max(first * ceiling, signals.Lowest);
        long ticks = Math.Max((long)(TrialShare * surveyTicks), FewestSteadyTicks);
        double? firstShare = null;
        bool isFound = false;
        for (int trial = 0; !isFound && trial < MostTrials && Left >= (2 * rampTicks) + (2 * ticks); trial++)
        {
            var burst =
                Play(new(signals.Even(ticks), level, ticks), Purpose.Trial, $"Trying a level of {Volts(level)}");
            firstShare ??= burst.UsedShare;

            // Noise does not grow with the level, so scaling all of the reading errs on the safe side.
            double room = burst.IsClipped ? level / Signals.MostRise : level * TrialAim / burst.UsedShare;
            double next = Math.Clamp(Math.Min(room, Signals.MostRise * level), signals.Lowest, ceiling);
            next = next > (1 - 1e-9) * ceiling ? ceiling : next;
            bool isMeasured = next == room && (room < level || burst.UsedShare > ClearOfNoise * firstShare);
            (isFound, level) = (next == level || (!burst.BackedOff && (isMeasured || next == ceiling)), next);
        }

        return level;
    }

    /// <summary>Drives the whole band evenly, and returns the level that this turned out to allow.</summary>
    private double Survey(double level, long ticks)
    {
        for (long due = ticks, tries = 0; tries < MostTrials && Math.Min(due, Left) >= FewestSteadyTicks; tries++)
        {
            long steady = Math.Min(due, Left);
            var capture =
                Play(new(signals.Even(steady), level, steady), Purpose.Survey, $"Surveying at {Volts(level)}");
            if (!capture.BackedOff && !capture.IsClipped)
            {
                break;
            }

            // What little came before the drive backed off is not worth a transient of its own in the fit.
            bool isKept = !capture.IsClipped && capture.Ticks - (2 * rampTicks) >= ticks / 4;
            run.Amend(step => step with { Used = isKept });
            due -= isKept ? capture.Ticks - (2 * rampTicks) : 0;
            level = Math.Max(
                level * Signals.Retreat / Math.Max(capture.UsedShare / Headroom.BackOffShare, 1), signals.Lowest);
        }

        return level;
    }

    /// <summary>Searches on, a stretch at a time, and returns the modes that the whole search gives.</summary>
    private IdentificationResult SurveyOn(SurveyTime time, long searched, ref double level)
    {
        bool hasAvoidedPeaks = false;
        while (true)
        {
            var result = run.Identify().Result;

            // A strong mode that rings for longer than the survey has a wide error bar too, but not a low evidence.
            double worst = result.Modes.Select(mode => Math.Min(DriveDesign.ErrorOf(mode), 2 / mode.Evidence))
                .DefaultIfEmpty().Max();
            bool isHeldDown = level < signals.Ceiling && result.Modes.Count > 0;
            long ticks = Math.Min(
                isHeldDown && !hasAvoidedPeaks ? searched : Ticks(time.Next(searched * plan.PeriodSeconds, worst)),
                Left);
            if (ticks < FewestSteadyTicks || Distortion.Verdict(result, target) is not null)
            {
                return result;
            }

            (searched, hasAvoidedPeaks) = (searched + ticks, isHeldDown);
            if (isHeldDown)
            {
                var stimulus = signals.AroundPeaks(ticks, ReachOf(result));
                PlayForetold(stimulus, Purpose.Survey, $"Surveying between the peaks at {Volts(stimulus.PeakVolts)}");
            }
            else
            {
                level = Survey(level, ticks);
            }
        }
    }

    /// <summary>Doubles the search while it has found nothing. False if there is no time for that.</summary>
    private bool SurveyAgain(ref double level)
    {
        if (Left < FewestSteadyTicks)
        {
            return GiveUp(Obstacle.Time, "The whole time went on the search for a mode.");
        }

        level = Survey(level, run.Ticks);
        return true;
    }

    /// <summary>Plays the next designed drive. False if there is no need, or no use.</summary>
    private bool Focus(IdentificationResult result)
    {
        if (Distortion.Verdict(result, target) is { } verdict)
        {
            return GiveUp(Obstacle.Distortion, verdict);
        }

        var candidates = doubts.Open(result);
        var worst = result.Modes.Where(mode => DriveDesign.ErrorOf(mode) > target).MaxBy(DriveDesign.ErrorOf);
        if (worst is null && (candidates.Count == 0 || Left < FewestSteadyTicks))
        {
            return false;
        }

        // The aim is a little finer than the target, since the damping itself will move by about that share.
        double aim = target * Math.Max(0.96 - target, 0.8);
        var drives = run.Steps.UsedSteps(run.Folder).Select(step => Played.Load(run, step).DriveVolts);
        var (played, reach) = (new EnergySpectrum(drives, plan.PeriodSeconds), ReachOf(result));
        DriveDesign Design(IEnumerable<Mode> modes) =>
            new(modes, played, signals.Band, mode => candidates.Contains(mode) ? Candidates.Error : aim);
        var design = Design([.. result.Modes, .. candidates]);
        var (stimulus, needed) = Plan(design, reach);
        if (worst is not null)
        {
            bool hasFocused = run.Steps.Steps.Any(step => step.Purpose == Purpose.Focus);
            double hopeless = (hasFocused ? Hopeless : HopelessAfterSurvey) * Left;
            needed = needed > hopeless && candidates.Count > 0 ? Plan(Design(result.Modes), reach).Needed : needed;
            if (Left < FewestSteadyTicks || needed > hopeless)
            {
                return OutOfTime(result, design.Neediest, needed, stimulus.PeakVolts);
            }
        }

        doubts.Settle(candidates);
        string subject = candidates.Contains(design.Neediest) ? "a possible mode" : "the mode";
        PlayForetold(stimulus, Purpose.Focus, $"Putting the power on {subject} at {Hz(design.Neediest.FrequencyHz)}");
        return true;
    }

    /// <summary>The drive for the next capture, and how many steady ticks of it the design needs in all.</summary>
    private (Stimulus Stimulus, double Needed) Plan(DriveDesign design, Reach reach)
    {
        // A mode must have time to ring up, and what it has taken in by the end is not seen.
        long ringing = Ticks(design.SlowestSeconds);
        double overhead = ringing - (RampEnergy * rampTicks);
        double least = Math.Clamp(2 * ringing, LeastGrowth * run.Ticks, MostGrowth * run.Ticks);
        long Steady(double ticks) =>
            Math.Max(Math.Min((long)Math.Max(Math.Min(ticks + overhead, run.Ticks), least), Left), FewestSteadyTicks);

        // The level depends on the signal, whose length depends on the level. A second try is close enough.
        var (stimulus, needed) = signals.Designed(Steady(signals.RoughTicks(run.Ticks, design, reach)), design, reach);
        if (Math.Abs(Steady(needed) - stimulus.SteadyTicks) > LeastGrowth * stimulus.SteadyTicks)
        {
            (stimulus, needed) = signals.Designed(Steady(needed), design, reach);
        }

        return (stimulus with { SteadyTicks = Steady(needed) }, Math.Max(needed + overhead, FewestSteadyTicks));
    }

    private bool OutOfTime(IdentificationResult result, Mode neediest, double neededTicks, double level)
    {
        string total = Digits.Plain((run.Ticks + (2 * rampTicks) + neededTicks) * plan.PeriodSeconds, 2);
        string forecast = $"would take {(DriveDesign.ErrorOf(neediest) > DriveDesign.WorstError ? "over" : "about")} "
            + $"{total} s, and experiment.duration_s allows {Seconds(run.Config.Experiment.DurationSeconds)}";
        string remedy = level >= signals.Ceiling ? ", or raise excitation.peak_v if the structure can take it"
            : run.Captures.Any(one => one.Capture.UsedShare > TrialAim / 2)
                ? ", or give the sensors more room, since their range limits the level"
            : "";
        return Distortion.IsRough(result, neediest)
            ? GiveUp(Obstacle.Distortion, "Distortion, or motion that the drive does not cause, swamps the mode at "
                + $"{Hz(neediest.FrequencyHz)}. Averaging it away {forecast}. {Distortion.Advice}")
            : GiveUp(Obstacle.Time, $"Reaching it {forecast}. Allow more time{remedy}.");
    }

    private bool GiveUp(Obstacle obstacle, string why)
    {
        run.Note(log => log with { Obstacle = obstacle, Ending = why });
        return false;
    }

    private Reach ReachOf(IdentificationResult result) =>
        Played.Load(run, run.Steps.Steps.First(step => step.Used)).ReachOf(result.Model, run.Config, plan);

    private void PlayForetold(Stimulus stimulus, Purpose purpose, string activity)
    {
        var capture = Play(stimulus, purpose, activity);
        signals.Caution *= capture.BackedOff || capture.IsClipped ? Signals.Retreat : 1;
        run.Amend(step =>
            step with { Used = step.Used && !(capture.BackedOff && capture.Ticks < stimulus.SteadyTicks / 4) });
    }

    private CaptureResult Play(Stimulus stimulus, Purpose purpose, string activity) =>
        run.Play(new(run.Config, stimulus) { BacksOff = true }, purpose, activity);
}
