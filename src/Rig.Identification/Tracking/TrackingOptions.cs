namespace Rig.Identification.Tracking;

/// <summary>What is known of a capture whose modes are followed as it goes on.</summary>
/// <param name="PeriodSeconds">The time between ticks.</param>
/// <param name="LagsSeconds">For each output, how long after the input it is sampled.</param>
/// <param name="Band">Where to look for modes.</param>
internal sealed record TrackingOptions(double PeriodSeconds, IReadOnlyList<double> LagsSeconds, Band Band)
{
    public Hold Hold { get; init; } = Hold.ZeroOrder;

    /// <summary>The sensor that the gains are given for. Frequencies and dampings do not depend on it.</summary>
    public Sensor Sensor { get; init; }

    /// <summary>The delay from the input to the outputs; null to find it.</summary>
    public double? DelaySeconds { get; init; } = 0;

    /// <summary>The period of the excitation; null if it does not repeat.</summary>
    public int? RepeatTicks { get; init; }

    /// <summary>The age at which a sample is forgotten; null if none is.</summary>
    public double? ForgetSeconds { get; init; }

    public int Outputs => LagsSeconds.Count;

    /// <summary>A frequency in radians a tick.</summary>
    public double FromHz(double hz) => Math.Tau * hz * PeriodSeconds;
}
