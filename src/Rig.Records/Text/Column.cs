namespace Rig.Records.Text;

/// <summary>
/// Gathers one column's values. It takes its full room only once it proves to be more than a few notes.
/// </summary>
/// <param name="room">Where its memory comes from.</param>
/// <param name="expectedRows">How many samples to make room for at once. It grows past that if need be.</param>
internal sealed class Column(Room room, int expectedRows)
{
    private const int FewValues = 32;

    private readonly List<(int Sample, double Value)> few = [];
    private double[] samples = [];

    /// <summary>One past the last sample that was set.</summary>
    public int Length { get; private set; }

    /// <summary>How many cells held a value or a word for none.</summary>
    public int Count { get; private set; }

    /// <summary>How many cells held digits that were not a value.</summary>
    public int Spoilt { get; set; }

    /// <summary>The first cell of text with digits in it, other than a date.</summary>
    public byte[]? Worded { get; set; }

    /// <summary>How many such cells there were.</summary>
    public int WordedCount { get; set; }

    /// <summary>Whether another such cell differed from it.</summary>
    public bool IsWordingChanged { get; set; }

    /// <summary>Whether it holds more than a few values.</summary>
    public bool IsFull => samples.Length > 0;

    /// <summary>The kind of the first value, which tells a column of clock times.</summary>
    public CellKind Kind { get; set; }

    /// <summary>The unit that the cells themselves carry.</summary>
    public string? Unit { get; set; }

    public (int Sample, string Text)? FirstUnreadable { get; set; }

    public double Last { get; private set; }

    /// <summary>Samples come in rising order, and those passed over are missing.</summary>
    public void Set(int sample, double value)
    {
        if (sample == Length && (uint)sample < (uint)samples.Length)
        {
            samples[sample] = value;
        }
        else
        {
            SetApart(sample, value);
        }

        Length = sample + 1;
        Last = value;
        Count++;
    }

    /// <summary>The first samples, handed over for good.</summary>
    public double[] Take(int length)
    {
        var kept = Math.Min(length, Length);
        if (samples.Length != length)
        {
            Move(length);
        }

        var taken = samples;
        samples = [];
        taken.AsSpan(kept).Fill(double.NaN);
        if (Kind == CellKind.Clock)
        {
            ClockTime.ToElapsed(taken);
        }

        // Instruments that speak SCPI write 9.9E37 for an overload, and 9.91E37 for no reading.
        foreach (ref var value in taken.AsSpan())
        {
            if (Math.Abs(value) is 9.9e37 or 9.91e37)
            {
                value = double.NaN;
            }
        }

        return taken;
    }

    private void SetApart(int sample, double value)
    {
        if (samples.Length == 0 && few.Count < FewValues)
        {
            few.Add((sample, value));
            return;
        }

        if (sample >= samples.Length)
        {
            Move(sample < expectedRows ? expectedRows : sample + 1 + sample / 2);
        }

        samples.AsSpan(Length..sample).Fill(double.NaN);
        samples[sample] = value;
    }

    private void Move(int length)
    {
        var moved = room.Take(length, returned: samples.Length);
        var kept = Math.Min(length, Length);
        if (samples.Length == 0)
        {
            moved.AsSpan(0, kept).Fill(double.NaN);
            few.FindAll(cell => cell.Sample < kept).ForEach(cell => moved[cell.Sample] = cell.Value);
        }
        else
        {
            samples.AsSpan(0, kept).CopyTo(moved);
        }

        samples = moved;
    }
}
