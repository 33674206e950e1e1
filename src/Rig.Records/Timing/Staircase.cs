namespace Rig.Records.Timing;

/// <summary>
/// Stamps far coarser than the period, such as whole seconds. A line fitted to their few stairs is tilted.
/// </summary>
internal static class Staircase
{
    private const int LeastSamplesToAStair = 4;

    /// <summary>
    /// The period from the first and the last rise; zero if there is only one, and null if this is no staircase.
    /// </summary>
    public static double? Period(ReadOnlySpan<double> stamps)
    {
        int first = 0, last = 0, rises = 0;
        for (var k = 1; k < stamps.Length; k++)
        {
            if (stamps[k] > stamps[k - 1])
            {
                (first, last) = (rises++ == 0 ? k : first, k);
            }
        }

        if (rises > stamps.Length / LeastSamplesToAStair)
        {
            return null;
        }

        var period = (stamps[last] - stamps[first]) / (last - first);
        return rises < 2 ? 0 : Rounding.SimplestPeriod(period, period, last - first);
    }
}
