namespace Rig.Acquisition.Capturing;

/// <summary>How late a software clock's ticks fell, in periods.</summary>
internal sealed class Lateness
{
    private long ticks;
    private long lateTicks;
    private double sum;
    private double worst;

    /// <summary>Whether any tick fell after the next one was due.</summary>
    public bool MissedAny => lateTicks > 0;

    private double Mean => sum / Math.Max(1, ticks);

    public void Add(double periods)
    {
        ticks++;
        lateTicks += periods > 1 ? 1 : 0;
        sum += Math.Max(0, periods);
        worst = Math.Max(worst, periods);
    }

    public Dictionary<string, double> Counters(double periodSeconds) => new()
    {
        ["lateTicks"] = lateTicks,
        ["meanLatenessSeconds"] = Mean * periodSeconds,
        ["worstLatenessSeconds"] = worst * periodSeconds,
    };

    public string Describe(double periodSeconds) =>
        $"Ticks fell {Mean * periodSeconds * 1e3:F3} ms late on average and "
        + $"{worst * periodSeconds * 1e3:F3} ms at worst; {lateTicks} of {ticks} were more than a period late.";
}
