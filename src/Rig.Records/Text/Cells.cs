namespace Rig.Records.Text;

/// <summary>Walks the cells of one line without copying them. A separator of space means any run of blanks.</summary>
internal ref struct Cells(ReadOnlySpan<byte> line, byte separator)
{
    public const byte Blanks = (byte)' ';

    private ReadOnlySpan<byte> rest =
        separator == Blanks ? Trim(Unclosed(line, separator)) : Unwrapped(Unclosed(line, separator));

    public bool IsDone { get; private set; } = line.IsEmpty;

    /// <summary>
    /// Where a quoted cell ends, counted from after its opening quote, or -1. A doubled quote is part of the cell.
    /// </summary>
    public static int ClosingQuote(ReadOnlySpan<byte> inside)
    {
        for (var at = 0; at < inside.Length; at++)
        {
            if (inside[at] == '"' && (++at == inside.Length || inside[at] != '"'))
            {
                return at - 1;
            }
        }

        return -1;
    }

    /// <summary>Takes blanks, control bytes, no-break spaces and zero-width marks off both ends.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        while (text switch { [<= Blanks, ..] => 1, [0xC2, 0xA0, ..] => 2, [0xEF, 0xBB, 0xBF, ..] or [0xE2, 0x80, 0x8B or 0xAF, ..] => 3, _ => 0 } is > 0 and var lead)
        {
            text = text[lead..];
        }

        while (text switch { [.., <= Blanks] => 1, [.., 0xC2, 0xA0] => 2, [.., 0xE2, 0x80, 0x8B or 0xAF] => 3, _ => 0 } is > 0 and var tail)
        {
            text = text[..^tail];
        }

        return text;
    }

    /// <summary>
    /// Takes the next cell if it is a plain number. Nearly every cell is, and this reads its bytes only once.
    /// </summary>
    public bool TryNumber(byte mark, out double value)
    {
        var used = Numbers.ReadPlain(rest, mark == separator ? (byte)'.' : mark, out value);
        if (used == 0 || (used < rest.Length && rest[used] != separator) || (mark == separator && rest[..used].Contains((byte)'.')))
        {
            return false;
        }

        Advance(used);
        return true;
    }

    /// <summary>The next cell, trimmed and without its quotes.</summary>
    public ReadOnlySpan<byte> Next()
    {
        var lead = 0;
        while (lead < rest.Length && rest[lead] is Blanks or (byte)'=')
        {
            lead++;
        }

        // Spreadsheets take ="1.0" for a number that is to stay as typed.
        if (rest[lead..] is [(byte)'"', .. var inside] && ClosingQuote(inside) is >= 0 and var close)
        {
            var after = lead + close + 2;
            var length = LengthFrom(after);
            if (Trim(rest[after..length]).IsEmpty)
            {
                Advance(length);
                return Trim(inside[..close]);
            }
        }

        var cell = rest[..LengthFrom(0)];
        if (separator == Blanks)
        {
            cell = WithClockTime(cell);
        }

        Advance(cell.Length);
        return Trim(cell);
    }

    /// <summary>A semicolon that closes a row is no part of its last cell.</summary>
    private static ReadOnlySpan<byte> Unclosed(ReadOnlySpan<byte> line, byte separator) =>
        separator != ';' && line.TrimEnd((byte)' ') is [_, .., (byte)';'] closed ? closed[..^1] : line;

    /// <summary>A spreadsheet that did not know the separator saves each row as one quoted cell.</summary>
    private static ReadOnlySpan<byte> Unwrapped(ReadOnlySpan<byte> line) =>
        line is [(byte)'"', .. var inside, (byte)'"'] && !inside.Contains((byte)'"') && inside is [(>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'+', ..] ? inside : line;

    /// <summary>Keeps a date, its time of day and an AM or PM in one cell, though blanks part them.</summary>
    private readonly ReadOnlySpan<byte> WithClockTime(ReadOnlySpan<byte> cell)
    {
        for (var joined = 0; joined < 2 && cell.Length + 1 < rest.Length && (cell.Contains((byte)':') || ClockTime.IsDate(cell)); joined++)
        {
            var longer = rest[..LengthFrom(cell.Length + 1)];
            var next = longer[(cell.Length + 1)..];
            cell = (ClockTime.IsDate(cell) ? next.Contains((byte)':') : next is [(byte)'A' or (byte)'P', (byte)'M']) ? longer : cell;
        }

        return cell;
    }

    private readonly int LengthFrom(int at)
    {
        var length = separator == Blanks ? rest[at..].IndexOfAny(Blanks, (byte)'\t') : rest[at..].IndexOf(separator);
        return length < 0 ? rest.Length : at + length;
    }

    private void Advance(int length)
    {
        IsDone = length == rest.Length;
        rest = IsDone ? default : rest[(length + 1)..];
        while (separator == Blanks && rest is [Blanks or (byte)'\t', ..])
        {
            rest = rest[1..];
        }
    }
}
