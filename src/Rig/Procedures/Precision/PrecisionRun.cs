using Rig.Acquisition.Capturing;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;
using Rig.Identification;
using Rig.Identification.Designing;
using Rig.Procedures.Conducting;
using Rig.Results;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Precision;

/// <summary>
/// Runs until every damping is known to a given share of itself. It finds the level with short bursts, surveys the band,
/// and then puts the power on the modes that need it, finding the modes again after each capture.
/// </summary>
internal sealed class PrecisionRun
{
    /// <summary>The level starts at this share of the ceiling, and rises by at most this factor at a time.</summary>
    private const double FirstLevel = 1.0 / 16, MostRise = 4;

    /// <summary>
    /// The share of a sensor's room that a drive is aimed at. A short burst shows less of a resonance than a long drive
    /// will, and a model shows all of it.
    /// </summary>
    private const double TrialAim = 0.55, DesignAim = 0.72;

    /// <summary>A level of fewer of the output's codes than this is mostly rounding.</summary>
    private const double FewestCodes = 4;

    private const int MostTrials = 6, FewestSteadyTicks = 128;

    /// <summary>A capture that had to ramp out early is followed by one at this share of its level.</summary>
    private const double Retreat = 0.7;

    /// <summary>What a low-crest multisine's peak is over its RMS value, until one has been made.</summary>
    private const double UsualCrest = 1.7;

    /// <summary>A candidate is driven until its damping is known to this share, by when a true mode stands clear.</summary>
    private const double CandidateError = 0.15;

    /// <summary>
    /// The precision is out of reach if it needs this many times the time that is left: a forecast from the survey alone
    /// is rough, and one from a designed drive is not.
    /// </summary>
    private const double HopelessAfterSurvey = 8, Hopeless = 1.3;

    /// <summary>A capture is from this share of the time so far up to all of it, so that few are needed and none wasted.</summary>
    private const double LeastGrowth = 0.1;

    /// <summary>A longer period would take seconds to make, and resolves nothing that this one does not.</summary>
    private const int MostPeriodTicks = 1 << 17, FewestTones = 32;

    private readonly Conductor run;
    private readonly RigPlan plan;
    private readonly Band band;
    private readonly double target;
    private readonly double ceiling;
    private readonly long rampTicks;
    private readonly long budgetTicks;
    private readonly List<double> followedHz = [];
    private double caution = 1;

    /// <param name="run">The run.</param>
    /// <param name="reservedTicks">What must be left of the run's duration for a check that follows.</param>
    public PrecisionRun(Conductor run, long reservedTicks)
    {
        var config = run.Config;
        (this.run, plan, target) = (run, run.Plan(), config.Procedure.Precision);
        band = new(config.Excitation.Band!.Value.LowHz, config.Excitation.Band.Value.HighHz);
        ceiling = Math.Min(config.Excitation.PeakVolts, plan.DriveReachVolts);
        rampTicks = Drive.RampTicksOf(config);
        budgetTicks = Math.Min(config.Experiment.Ticks, Ticks(config.Experiment.DurationSeconds)) - reservedTicks;
    }

    /// <summary>The steady ticks that a capture could still have.</summary>
    private long Left => budgetTicks - run.Ticks - (2 * rampTicks);

    private double LowestLevel => Math.Min(FewestCodes * plan.DriveStepVolts, ceiling);

    public void Conduct()
    {
        run.Note(log => log with { Precision = target });
        long surveyTicks = Math.Max(Ticks(SurveyTime.Of(run.Config)), FewestSteadyTicks);
        double level = Survey(FindLevel(surveyTicks), surveyTicks);
        if (!run.Steps.Steps.Any(step => step.Used))
        {
            GiveUp(Obstacle.Range, $"{run.Last!.FullestSensor} has no room even at a drive of "
                + $"{Volts(run.Steps.Steps[^1].PeakVolts!.Value)}. Check its zero_v and abort_v, or lower its gain.");
            return;
        }

        for (bool goesOn = true; goesOn;)
        {
            var result = run.Identify().Result;
            if (result.Modes.Count > 0 || Candidates(result).Any())
            {
                goesOn = Focus(result);
            }
            else if (Left >= FewestSteadyTicks)
            {
                level = Survey(level, run.Ticks);
            }
            else
            {
                goesOn = GiveUp(Obstacle.Time, "The whole time went on the search for a mode.");
            }
        }
    }

    private long Ticks(double seconds) => (long)Math.Min((seconds / plan.PeriodSeconds) + 1e-6, int.MaxValue);

    private double FindLevel(long surveyTicks)
    {
        double level = Math.Max(FirstLevel * ceiling, LowestLevel);
        long ticks = Math.Max((long)(FirstLevel * surveyTicks), FewestSteadyTicks);
        for (int trial = 0; trial < MostTrials && Left >= (2 * rampTicks) + (2 * ticks); trial++)
        {
            var burst = Play(Flat(ticks), level, ticks, Purpose.Trial, $"Trying a level of {Volts(level)}");
            double room = burst.IsClipped ? level / MostRise : level * TrialAim / burst.UsedShare;
            double next = Math.Clamp(Math.Min(room, MostRise * level), LowestLevel, ceiling);
            bool isFound = next == level || (!burst.BackedOff && next >= Math.Min(room, ceiling));
            level = next;
            if (isFound)
            {
                break;
            }
        }

        return level;
    }

    /// <summary>Drives the whole band evenly, and returns the level that this turned out to allow.</summary>
    private double Survey(double level, long ticks)
    {
        for (long due = ticks; Math.Min(due, Left) is >= FewestSteadyTicks and var steady;)
        {
            var capture = Play(Flat(steady), level, steady, Purpose.Survey, $"Surveying the band at {Volts(level)}");
            if (!capture.BackedOff && !capture.IsClipped)
            {
                break;
            }

            // What little came before the drive backed off is not worth a transient of its own in the fit.
            bool isKept = !capture.IsClipped && capture.Ticks - (2 * rampTicks) >= ticks / 4;
            run.Amend(step => step with { Used = isKept });
            due -= isKept ? capture.Ticks - (2 * rampTicks) : 0;
            if (level == LowestLevel)
            {
                break;
            }

            level = Math.Max(level * Retreat / Math.Max(capture.UsedShare / Headroom.BackOffShare, 1), LowestLevel);
        }

        return level;
    }

    /// <summary>Plays the next designed drive. False if there is no need, or no use.</summary>
    private bool Focus(IdentificationResult result)
    {
        if (Distortion.Verdict(result, target) is { } verdict)
        {
            return GiveUp(Obstacle.Distortion, verdict);
        }

        var candidates = Candidates(result).ToList();
        var worst = result.Modes.Where(mode => DriveDesign.ErrorOf(mode) > target).MaxBy(DriveDesign.ErrorOf);
        if (worst is null && (candidates.Count == 0 || Left < FewestSteadyTicks))
        {
            return false;
        }

        // The aim is a little finer than the target, since the damping itself will move by about that share.
        double aim = target * Math.Max(0.96 - target, 0.8);
        var sources = run.Steps.UsedSteps(run.Folder).ConvertAll(step => Played.Load(run, step));
        var played = new EnergySpectrum(sources.Select(source => source.DriveVolts), plan.PeriodSeconds);
        var reach = sources[0].ReachOf(result.Model, run.Config, plan);
        DriveDesign Design(IEnumerable<Mode> modes) =>
            new(modes, played, band, mode => candidates.Contains(mode) ? CandidateError : aim);
        var design = Design([.. result.Modes, .. candidates]);
        var (signal, level, steady, needed) = Plan(design, reach);
        if (worst is not null)
        {
            bool hasFocused = run.Steps.Steps.Any(step => step.Purpose == Purpose.Focus);
            double hopeless = (hasFocused ? Hopeless : HopelessAfterSurvey) * Left;
            needed = needed > hopeless && candidates.Count > 0 ? Plan(Design(result.Modes), reach).Needed : needed;
            if (Left < FewestSteadyTicks || needed > hopeless)
            {
                return OutOfTime(result, worst, needed, level);
            }
        }

        followedHz.AddRange(candidates.Select(candidate => candidate.FrequencyHz));
        string subject = candidates.Contains(design.Neediest) ? "a possible mode" : "the mode";
        var capture = Play(
            signal, level, steady, Purpose.Focus, $"Putting the power on {subject} at {Hz(design.Neediest.FrequencyHz)}");
        caution *= capture.BackedOff || capture.IsClipped ? Retreat : 1;
        return true;
    }

    /// <summary>The drive for the next capture, and how many ticks of it the design needs in all.</summary>
    private (Multisine Signal, double Level, long Steady, double Needed) Plan(DriveDesign design, Reach reach)
    {
        // A mode must have time to ring up, and what it has taken in by the end is not seen.
        long ringing = Ticks(design.SlowestSeconds);
        long Steady(double needed) => Math.Max(
            Math.Min(
                (long)Math.Max(Math.Max(Math.Min(needed, run.Ticks), LeastGrowth * run.Ticks), 2 * ringing), Left),
            FewestSteadyTicks);
        double Needed(double energy, double rmsVolts) =>
            (energy / (rmsVolts * rmsVolts * plan.PeriodSeconds)) + ringing - (0.75 * rampTicks);

        // The level depends on the signal, whose length depends on the level. A second try is close enough.
        double energy = design.Tones(ToneHz(PeriodTicks(run.Ticks)), reach, ceiling).Energy;
        long steady = Steady(Needed(energy, caution * ceiling / UsualCrest));
        for (int attempt = 0; ; attempt++)
        {
            int period = PeriodTicks(steady);
            (int[] harmonics, double[] sizes, energy) = design.Tones(ToneHz(period), reach, ceiling);
            var signal = new Multisine(period, harmonics, sizes, Phases.LowCrest, Seed());
            double[] shape = signal.Period.ToArray();
            double room = DesignAim / reach.PeakOf(shape, harmonics, plan.PeriodSeconds);
            double level = Math.Max(caution * Math.Min(room, ceiling), LowestLevel);
            double needed = Needed(energy, level * Math.Sqrt(shape.Average(value => value * value)));
            long better = Steady(needed);
            if (attempt == 1 || Math.Abs(better - steady) <= LeastGrowth * period)
            {
                return (signal, level, better, needed);
            }

            steady = better;
        }
    }

    private bool OutOfTime(IdentificationResult result, Mode worst, double neededTicks, double level)
    {
        string total = Digits.Plain((run.Ticks + (2 * rampTicks) + Math.Max(neededTicks, 0)) * plan.PeriodSeconds, 2);
        string forecast = $"would take about {total} s, and experiment.duration_s allows "
            + $"{Seconds(run.Config.Experiment.DurationSeconds)}";
        string remedy = level < DesignAim * ceiling ? "A sensor's range limits the level, so lower its gain"
            : "Raise excitation.peak_v if the structure allows it";
        return Distortion.IsRough(result, worst)
            ? GiveUp(Obstacle.Distortion, $"Distortion, or motion that the drive does not cause, swamps the mode at "
                + $"{Hz(worst.FrequencyHz)}. Averaging it away {forecast}. {Distortion.Advice}")
            : GiveUp(Obstacle.Time, $"Reaching it {forecast}. {remedy}, or allow more time.");
    }

    private bool GiveUp(Obstacle obstacle, string why)
    {
        run.Note(log => log with { Obstacle = obstacle, Ending = why });
        return false;
    }

    /// <summary>The sharp peaks that are too weak to count as modes yet, and have not been looked at.</summary>
    private IEnumerable<Mode> Candidates(IdentificationResult result) => result.Doubtful.Where(candidate =>
        candidate is { DampingRatio: > 0 and < 0.1, Evidence: < 2 / CandidateError }
        && DriveDesign.ErrorOf(candidate) > CandidateError
        && candidate.FrequencyHz > band.LowHz && candidate.FrequencyHz < band.HighHz
        && !followedHz.Exists(hz => Math.Abs((candidate.FrequencyHz / hz) - 1) < 2 * candidate.DampingRatio));

    private CaptureResult Play(Multisine signal, double level, long steady, Purpose purpose, string activity) =>
        run.Play(new(run.Config, new(signal, level, steady)) { BacksOff = true }, purpose, activity);

    private Multisine Flat(long steady)
    {
        int period = PeriodTicks(steady);
        int[] harmonics = DriveDesign.Harmonics(band, ToneHz(period));
        bool isPink = run.Config.Excitation.Slope == Slope.Pink;
        double[] sizes = Array.ConvertAll(harmonics, harmonic => isPink ? 1 / Math.Sqrt(harmonic) : 1);
        return new(period, harmonics, sizes, Phases.LowCrest, Seed());
    }

    /// <summary>One period fills a capture, so that its tones lie as close together as they can.</summary>
    private int PeriodTicks(long steady) => (int)Math.Min(
        Math.Max(steady + rampTicks, Ticks(FewestTones / (band.HighHz - band.LowHz))), MostPeriodTicks);

    // By the rate that was asked for, as the band is, so that no tone passes half the rate.
    private double ToneHz(int periodTicks) => run.Config.Experiment.RateHz / periodTicks;

    private long Seed() => run.Config.Excitation.Seed + ((long)run.Steps.Steps.Count << 32);
}
