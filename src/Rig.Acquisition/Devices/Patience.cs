namespace Rig.Acquisition.Devices;

/// <summary>A timeout that does not hold against a device the time in which this process was itself stalled.</summary>
/// <param name="clock">The host's.</param>
/// <param name="limitSeconds">How long to wait.</param>
/// <param name="longestStepSeconds">The most that counts of the time between two checks.</param>
internal sealed class Patience(IClock clock, double limitSeconds, double longestStepSeconds = 0.3)
{
    private double checkedAt = clock.Seconds;
    private double waitedSeconds;

    /// <param name="headStartSeconds">How much of the limit was used up before the last renewal.</param>
    public bool HasRunOut(double headStartSeconds = 0)
    {
        double now = clock.Seconds;
        waitedSeconds += Math.Min(now - checkedAt, longestStepSeconds);
        checkedAt = now;
        return headStartSeconds + waitedSeconds > limitSeconds;
    }

    public void Renew() => (checkedAt, waitedSeconds) = (clock.Seconds, 0);
}
