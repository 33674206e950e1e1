namespace Rig.Records.Text;

/// <summary>
/// Hands out the arrays of a table's columns, in all no more than a file of its size can account for.
/// </summary>
internal sealed class Room(long fileBytes)
{
    private long left = Math.Min(Limits.MostValues, 2 * fileBytes + (1 << 20));

    public double[] Take(int length, int returned)
    {
        Limits.Check(1, length);
        left -= length - returned;
        return left >= 0
            ? GC.AllocateUninitializedArray<double>(length)
            : throw new RecordException($"its table is too large or too ragged: the limit is {Limits.MostValues:N0} values, and two for each byte of the file.");
    }
}
