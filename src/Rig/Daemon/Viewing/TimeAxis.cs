namespace Rig.Daemon.Viewing;

/// <summary>Where a channel's samples lie: in seconds, or by their numbers from 1 if the rate is unknown.</summary>
/// <param name="Length">How many samples there are.</param>
/// <param name="At">The place of a sample, which never falls.</param>
/// <param name="RateHz">Null if it is unknown.</param>
internal sealed record TimeAxis(int Length, Func<int, double> At, double? RateHz)
{
    /// <summary>The samples from one place to another, both included. A null is that end of the record.</summary>
    public (int Start, int End) Between(double? from, double? to) =>
        (from is null ? 0 : CountWhile(place => place < from), to is null ? Length : CountWhile(place => place <= to));

    private int CountWhile(Func<double, bool> holds)
    {
        int low = 0, high = Length;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = holds(At(middle)) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
