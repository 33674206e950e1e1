using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;
using Rig.Identification;
using Rig.Identification.Designing;
using Rig.Procedures.Conducting;

namespace Rig.Procedures.Precision;

/// <summary>Makes the multisines of a run to a precision, each at the highest level that is safe for it.</summary>
internal sealed class Signals
{
    /// <summary>The share of a sensor's room that a drive is aimed at, once a model foretells the response.</summary>
    private const double Aim = 0.72;

    /// <summary>A capture that had to ramp out early is followed by one at this share of its level.</summary>
    public const double Retreat = 0.7;

    /// <summary>No level is more than this many times the highest before it, whatever a model foretells.</summary>
    public const double MostRise = 10;

    /// <summary>A longer period would take seconds to make, and resolves nothing that this one does not.</summary>
    private const int MostPeriodTicks = 1 << 17, FewestTones = 32;

    private readonly Conductor run;
    private readonly RigPlan plan;

    public Signals(Conductor run, RigPlan plan)
    {
        (this.run, this.plan) = (run, plan);
        var (low, high) = run.Config.Excitation.Band!.Value;
        Band = new(low, high);
        Ceiling = Math.Min(run.Config.Excitation.PeakVolts, plan.DriveReachVolts);
        Lowest = Math.Min(plan.FaintestVolts, Ceiling);
    }

    public Band Band { get; }

    public double Ceiling { get; }

    public double Lowest { get; }

    /// <summary>The share of a foretold level that is used. It falls each time that one proves too high.</summary>
    public double Caution { get; set; } = 1;

    /// <summary>The config's own spectrum over the whole band.</summary>
    public Multisine Even(long steadyTicks)
    {
        int[] harmonics = DriveDesign.Harmonics(Band, ToneHz(steadyTicks));
        return Make(steadyTicks, harmonics, Array.ConvertAll(harmonics, SizeOf));
    }

    /// <summary>The same with dips at the tall peaks, which lets the rest of the band have more.</summary>
    public Stimulus AroundPeaks(long steadyTicks, Reach reach)
    {
        int[] harmonics = DriveDesign.Harmonics(Band, ToneHz(steadyTicks));
        double[] powers = DriveDesign.Floor(harmonics, ToneHz(steadyTicks), reach, Ceiling);
        return Levelled(
            steadyTicks, harmonics, [.. harmonics.Zip(powers, (h, power) => SizeOf(h) * Math.Sqrt(power))], reach);
    }

    /// <summary>
    /// A design's drive, and for how many ticks it must be played to give all the energy that is needed.
    /// </summary>
    public (Stimulus Stimulus, double NeededTicks) Designed(long steadyTicks, DriveDesign design, Reach reach)
    {
        var (harmonics, sizes, energy) = design.Tones(ToneHz(steadyTicks), reach, Ceiling);
        var stimulus = Levelled(steadyTicks, harmonics, sizes, reach);
        double power = ((Multisine)stimulus.Signal!).Period.ToArray().Average(value => value * value);
        return (stimulus, energy / (power * stimulus.PeakVolts * stimulus.PeakVolts * plan.PeriodSeconds));
    }

    /// <summary>A guess at the same that makes no signal, and takes the level to be the ceiling.</summary>
    public double RoughTicks(long steadyTicks, DriveDesign design, Reach reach)
    {
        const double UsualCrest = 1.7;
        double energy = design.Tones(ToneHz(steadyTicks), reach, Ceiling).Energy;
        return energy / (Math.Pow(Caution * Ceiling / UsualCrest, 2) * plan.PeriodSeconds);
    }

    private double SizeOf(int harmonic) =>
        run.Config.Excitation.Slope == Slope.Pink ? 1 / Math.Sqrt(harmonic) : 1;

    private Stimulus Levelled(long steadyTicks, int[] harmonics, double[] sizes, Reach reach)
    {
        var signal = Make(steadyTicks, harmonics, sizes);
        double room = Aim / reach.PeakOf(signal.Period.ToArray(), harmonics, plan.PeriodSeconds);
        double highest = Math.Min(MostRise * run.Steps.Steps.Max(step => step.PeakVolts ?? 0), Ceiling);
        return new(signal, Math.Max(Caution * Math.Min(room, highest), Lowest), steadyTicks);
    }

    private Multisine Make(long steadyTicks, int[] harmonics, double[] sizes)
    {
        long seed = run.Config.Excitation.Seed + ((long)run.Steps.Steps.Count << 32);
        return new(PeriodTicks(steadyTicks), harmonics, sizes, Phases.LowCrest, seed);
    }

    /// <summary>One period fills a capture, so that its tones lie as close together as they can.</summary>
    private int PeriodTicks(long steadyTicks) => (int)Math.Min(
        Math.Max(
            steadyTicks + Drive.RampTicksOf(run.Config),
            FewestTones * run.Config.Experiment.RateHz / (Band.HighHz - Band.LowHz)),
        MostPeriodTicks);

    // By the rate that was asked for, as the band is, so that no tone passes half the rate.
    private double ToneHz(long steadyTicks) => run.Config.Experiment.RateHz / PeriodTicks(steadyTicks);
}
