namespace Rig.Records.Roles;

/// <summary>A hammer's blow: a short push to one side, far above the channel's noise.</summary>
/// <param name="Start">The first sample of the record's first strong blow.</param>
/// <param name="End">The sample after its last.</param>
/// <param name="Rebound">The energy on the other side of rest nearby, as a share of that on the blow's side.</param>
internal sealed record Pulse(int Start, int End, double Rebound)
{
    /// <summary>The peak over the median distance from rest. Gaussian noise stays under 9.</summary>
    private const double LeastCrest = 20;

    /// <summary>A mode swings back with more than this unless its damping is above 20 %.</summary>
    private const double MostRebound = 0.25;

    /// <summary>A blow is strong from this share of the largest.</summary>
    private const double StrongShare = 0.5;

    /// <summary>
    /// A half sine is within a tenth of its peak for a third of its length, and a rectangle throughout.
    /// </summary>
    private const double MostTopShare = 0.7;

    /// <summary>A channel rings if its variance is this many times what it was. Noise alone rarely doubles.</summary>
    private const double LeastRise = 4;

    /// <summary>The window beside a blow, in the blow's own lengths: long enough for a few cycles.</summary>
    private const int WindowLengths = 16;

    /// <summary>The fewest samples that give a useful variance.</summary>
    private const int LeastWindow = 32;

    /// <summary>About this many samples, spread over the record, are enough for a median.</summary>
    private const int MedianSamples = 4096;

    private int Window => Math.Max(LeastWindow, WindowLengths * (End - Start));

    /// <summary>The blow in a channel's samples, or null if its largest value is not one.</summary>
    public static Pulse? In(double[] samples)
    {
        var spread = samples.Where((_, k) => k % (1 + samples.Length / MedianSamples) == 0).ToList();
        var rest = Median(spread);
        var trace = new ForceTrace(samples, rest);
        if (!double.IsFinite(trace.Peak)
            || !(Math.Abs(trace.Peak) > LeastCrest * Median(spread.Select(value => Math.Abs(value - rest)))))
        {
            return null;
        }

        var (start, end) = trace.BlowAt(Enumerable.Range(0, samples.Length).First(k => trace[k] > StrongShare));

        // A trigger line has a flat top, and the drive that it starts would seem to ring after it.
        var top = Enumerable.Range(start, end - start).Count(k => trace[k] > 1 - ForceTrace.Foot);
        if (top > 2 && top > MostTopShare * (end - start))
        {
            return null;
        }

        var pulse = new Pulse(start, end, 0);
        var near = Enumerable.Range(start, Math.Min(samples.Length, end + pulse.Window) - start).Select(k => trace[k]);
        double Energy(int side) => near.Where(height => side * height > ForceTrace.Foot).Sum(height => height * height);
        return Energy(-1) / Energy(1) is < MostRebound and var rebound ? pulse with { Rebound = rebound } : null;
    }

    /// <summary>Whether another channel moves far more after the blow than before it, unlike after a glitch.</summary>
    public bool SetsRinging(double[] other)
    {
        if (End + LeastWindow > other.Length)
        {
            return false;
        }

        // A triggered record starts at the blow, so its usual level must stand for the time before.
        var before = Start >= LeastWindow
            ? Variance(other[Math.Max(0, Start - Window)..Start])
            : Median(other.Chunk(Window).Select(Variance));
        return Variance(other[End..Math.Min(other.Length, End + Window)]) > LeastRise * before;
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    private static double Variance(double[] values)
    {
        var mean = values.Average();
        return values.Average(value => (value - mean) * (value - mean));
    }
}
