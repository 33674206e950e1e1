namespace Rig.Daemon.Viewing;

/// <summary>A stretch of one channel, thinned so that no peak is lost. A null is a missing value.</summary>
/// <param name="Places">Where each sample lies, or where each part begins.</param>
/// <param name="Values">Each sample, or the least of each part.</param>
/// <param name="Highs">The greatest of each part; null if the samples themselves are given.</param>
internal sealed record Trace(double[] Places, double?[] Values, double?[]? Highs = null)
{
    public static Trace Of(Envelope channel, TimeAxis axis, double? from, double? to, int parts)
    {
        // One sample past each end carries the line to the edges of the plot.
        var (start, end) = axis.Between(from, to);
        (start, end) = (Math.Max(start - 1, 0), Math.Min(end + 1, axis.Length));
        int count = end - start;
        bool isThinned = count > 2 * parts;
        parts = isThinned ? parts : count;
        int Edge(int part) => start + (int)((long)count * part / parts);
        var ranges = Enumerable.Range(0, parts).Select(part => channel.Of(Edge(part), Edge(part + 1))).ToList();
        return new(
            [.. ranges.Select((_, part) => axis.At(Edge(part)))],
            [.. ranges.Select(range => range?.Low)],
            isThinned ? [.. ranges.Select(range => range?.High)] : null);
    }
}
