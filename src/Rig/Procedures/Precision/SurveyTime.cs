using Rig.Acquisition.Configuration;

namespace Rig.Procedures.Precision;

/// <summary>
/// How long the whole band is searched. Nothing in the data can say that no weaker mode is there, so this follows the
/// time that the user allows, and the result says what it could have missed.
/// </summary>
internal static class SurveyTime
{
    private const double Share = 1.0 / 12;

    /// <summary>
    /// A generous duration does not stretch it past this time, or this many cycles of the band's top.
    /// </summary>
    private const double LongestSeconds = 20, LongestCycles = 4000;

    /// <summary>
    /// A mode whose damping is known to the share p has an evidence of 2/p, which falls with the root of the time. So
    /// one that a flat drive of the whole duration would just bring to the precision gives this evidence in the share
    /// (evidence · p/2)² of it.
    /// </summary>
    private const double SureSigmas = 8;

    private const double MostShare = 0.5;

    public static double Of(Config config)
    {
        double duration = config.Experiment.DurationSeconds;
        double longest = Math.Max(LongestSeconds, LongestCycles / config.Excitation.Band!.Value.HighHz);
        double least = Math.Min(Math.Pow(SureSigmas * config.Procedure.Precision / 2, 2), MostShare) * duration;
        return config.Procedure.SurveySeconds ?? Math.Max(Math.Min(Share * duration, longest), least);
    }
}
