namespace Rig.Records.Timing;

/// <summary>Columns of whole numbers that a device counts up: rows, packets or the ticks of its timer.</summary>
internal static class Counters
{
    /// <summary>The widths of the registers that firmware counts in.</summary>
    private static ReadOnlySpan<int> Widths => [8, 16, 24, 32];

    /// <summary>Whether a channel goes up by one a row, and its name says nothing of time.</summary>
    public static bool CountsRows(Channel channel) =>
        !TimeNames.SuggestsTime(channel) && Spacing.UsualStep(channel.Samples) == 1 && IsWhole(channel.Samples);

    public static bool IsWhole(double[] samples) =>
        Array.TrueForAll(samples, value => double.IsInteger(value) || double.IsNaN(value));

    /// <summary>Undoes in place the overflows of a register, such as that of micros() every 71 minutes.</summary>
    public static void Unwrap(double[] counts)
    {
        var step = Spacing.UsualStep(counts);
        double carried = 0, last = double.NaN;
        foreach (ref var count in counts.AsSpan())
        {
            var rise = count - last;
            last = count;
            carried += rise < 0 && double.IsInteger(rise) ? Overflow(rise, step) : 0;
            count += carried;
        }
    }

    /// <summary>The size of the register that makes a fall an ordinary step, or zero.</summary>
    private static double Overflow(double rise, double step)
    {
        foreach (var width in Widths)
        {
            if (Math.ScaleB(1, width) is var size && Math.Abs(rise + size - step) <= step / 2)
            {
                return size;
            }
        }

        return 0;
    }
}
