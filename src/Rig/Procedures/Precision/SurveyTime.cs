using Rig.Acquisition.Configuration;

namespace Rig.Procedures.Precision;

/// <summary>
/// How long the whole band is searched. Nothing in the data can say that no weaker mode is there, so the search needs a
/// scale. That is the weakest mode found, once one is weak enough to need a designed drive, and until then the time
/// that the user allows. The result says what could have been missed.
/// </summary>
internal sealed class SurveyTime(Config config)
{
    /// <summary>The unit of time lasts this long, or this many cycles of the band's top if that is longer.</summary>
    private const double UnitSeconds = 4, UnitCycles = 800;

    /// <summary>
    /// The first stretch lasts from one unit up to this many. A lightly damped mode must ring up in each stretch, so
    /// one long stretch shows it better than two short ones.
    /// </summary>
    private const double MostFirstUnits = 2.5;

    /// <summary>With no weak mode in sight it takes this share of the duration, up to so many units.</summary>
    private const double UsualShare = 1.0 / 12, UsualUnits = 5;

    /// <summary>Even a very faint mode can meet a coarse precision, so that search is longer, up to these.</summary>
    private const double MostShare = 0.5, MostUnits = 24;

    /// <summary>A stretch usually multiplies the time so far by the first, and at least by the second.</summary>
    private const double UsualGrowth = 2.5, LeastGrowth = 1.3;

    /// <summary>
    /// A mode whose damping is known to the share p has an evidence of 2/p, which falls with the root of the time. So
    /// one that a flat drive brings to the precision in a time T gives this evidence in (evidence · p/2)² · T.
    /// </summary>
    private const double SureSigmas = 7;

    /// <summary>A mode is weak if a flat drive would need this many units to fix its damping.</summary>
    private const double WeakUnits = 6;

    /// <summary>
    /// The search goes on until it would show a mode that needs this many times as long as the weakest so far, and for
    /// at least this share of what a flat drive would need for that one.
    /// </summary>
    private const double Beyond = 3.5, FlatShare = 0.06;

    private readonly double duration = config.Experiment.DurationSeconds;
    private readonly double precision = config.Procedure.Precision;
    private readonly double unit = Math.Max(UnitSeconds, UnitCycles / config.Excitation.Band!.Value.HighHz);

    public double First => config.Procedure.SurveySeconds
        ?? Towards(Longest, Math.Clamp(SureShare * duration, unit, MostFirstUnits * unit));

    public double Longest => config.Procedure.SurveySeconds ?? Math.Max(
        Math.Min(UsualShare * duration, UsualUnits * unit),
        Math.Min(Math.Min(SureShare, MostShare) * duration, MostUnits * unit));

    private double SureShare => Math.Pow(SureSigmas * precision / 2, 2);

    /// <summary>The length of the next stretch, or zero if the search is over.</summary>
    /// <param name="seconds">How long it has lasted.</param>
    /// <param name="worstError">The widest error bar that it has left on a damping, as a share of that damping.</param>
    public double Next(double seconds, double worstError)
    {
        double flatSeconds = seconds * Math.Pow(worstError / precision, 2);
        double enough = Math.Max(Beyond * SureShare, FlatShare) * flatSeconds;
        bool isCutShort = flatSeconds > WeakUnits * unit && config.Procedure.SurveySeconds is null;
        double wanted = isCutShort ? Math.Min(enough, Longest) : Longest;
        return wanted < LeastGrowth * seconds ? 0 : Towards(wanted, UsualGrowth * seconds) - seconds;
    }

    /// <summary>Goes straight to the end, if the step would leave too little to be worth another.</summary>
    private static double Towards(double end, double step) => end < LeastGrowth * step ? end : step;
}
