namespace Rig.Records.Uff;

/// <summary>The records of one dataset of geometry or shapes, up to the line that closes it.</summary>
internal sealed class UffRecords(UffLines lines)
{
    /// <summary>A line of 80 columns holds fewer.</summary>
    private const int MostInLine = 64;

    /// <summary>Whether the closing line has been read.</summary>
    public bool HasEnded { get; private set; }

    public RecordException Error(string problem) => lines.Error(problem);

    /// <summary>A label or a count. It is checked here, since a cast would wrap it round.</summary>
    public int Whole(double value) => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
        ? (int)value
        : throw Error($"{value:G6} stands where a whole number should. The file is damaged.");

    public void SkipText(int count)
    {
        for (var line = 0; line < count; line++)
        {
            if (!TryLine(out _))
            {
                throw Error("the dataset ends within its header. The file is cut short or damaged.");
            }
        }
    }

    /// <summary>The numbers of the next line that has any; null at the end of the dataset.</summary>
    /// <param name="least">How many it must hold.</param>
    /// <param name="widths">The format's columns, for numbers that touch.</param>
    public double[]? TryNumbers(int least, params ReadOnlySpan<int> widths)
    {
        Span<double> values = stackalloc double[MostInLine];
        while (TryLine(out var line))
        {
            var count = FortranNumbers.Parse(line, widths, values);
            if (count != 0)
            {
                return count >= least && values[..count].ToArray() is var numbers && numbers.All(double.IsFinite)
                    ? numbers
                    : throw Error($"{(least == 1 ? "a number" : $"{least} numbers")} should be on this line. Mend "
                        + "it, or export the file again.");
            }
        }

        return null;
    }

    /// <summary>So many numbers, from as many lines as they fill. Any more on the last of them are padding.</summary>
    public double[] Numbers(int count, int width)
    {
        List<double> numbers = [];
        while (numbers.Count < count)
        {
            numbers.AddRange(TryNumbers(1, width) ?? throw Error(
                $"the dataset ends after {numbers.Count} of {count} numbers. The file is cut short or damaged."));
        }

        return [.. numbers.Take(count)];
    }

    private bool TryLine(out ReadOnlySpan<byte> line)
    {
        line = default;
        HasEnded = HasEnded || UffLines.IsDelimiter(line = lines.Next("the end of a dataset"));
        return !HasEnded;
    }
}
