namespace Rig.Acquisition.SoundCard;

/// <summary>
/// Finds out whether a card's output and input have two clocks, from how far the output is ahead as the run goes on.
/// That lead jumps by whole USB packets, so it is averaged over each second, and a line is fitted to the averages.
/// </summary>
internal sealed class SlipMeter
{
    private const int FewestSeconds = 5;

    // Half a USB packet. Positions are not known well enough to trust less, however steady it looks.
    private const double LeastSlipSeconds = 0.0005;
    private const double LeastDeviations = 6;

    private (int Count, double Time, double Lead) second;
    private (int Count, double Time, double Lead) mean;
    private (double TimeTime, double TimeLead, double LeadLead) comoments;

    /// <summary>How much faster the output's clock runs, once it is plain that it differs; null until then.</summary>
    public double? Ppm { get; private set; }

    /// <param name="seconds">How much the input has captured.</param>
    /// <param name="leadSeconds">How much more than that the output has played.</param>
    public void Add(double seconds, double leadSeconds)
    {
        if (seconds >= mean.Count + 1 && second.Count > 0)
        {
            AddAverage(second.Time / second.Count, second.Lead / second.Count);
            second = default;
        }

        second = (second.Count + 1, second.Time + seconds, second.Lead + leadSeconds);
    }

    // Welford's update, and then least squares.
    private void AddAverage(double time, double lead)
    {
        var (count, timeStep, leadStep) = (mean.Count + 1, time - mean.Time, lead - mean.Lead);
        mean = (count, mean.Time + (timeStep / count), mean.Lead + (leadStep / count));
        comoments.TimeTime += timeStep * (time - mean.Time);
        comoments.TimeLead += timeStep * (lead - mean.Lead);
        comoments.LeadLead += leadStep * (lead - mean.Lead);
        if (count < FewestSeconds)
        {
            return;
        }

        double slope = comoments.TimeLead / comoments.TimeTime;
        double scatter = Math.Max(0, comoments.LeadLead - (slope * comoments.TimeLead)) / (count - 2);
        double deviation = Math.Sqrt(scatter / comoments.TimeTime);
        bool isPlain = Math.Abs(slope) > Math.Max(LeastDeviations * deviation, LeastSlipSeconds / count);
        Ppm = isPlain ? slope * 1e6 : Ppm;
    }
}
