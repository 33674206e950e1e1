namespace Rig.Records.Text;

/// <summary>
/// Reads a number as a spreadsheet or a typist dresses it: thousands marked, a minus of any kind, wide digits.
/// </summary>
internal static class DressedNumber
{
    /// <summary>Returns <see cref="CellKind.Text"/> if the cell is no such number.</summary>
    public static CellKind Read(ReadOnlySpan<byte> cell, byte mark, out double value)
    {
        value = double.NaN;
        Span<byte> plain = stackalloc byte[cell.Length];
        plain = InAscii(cell.Trim((byte)'\''), plain);
        var sign = plain is [(byte)'-', ..] or [(byte)'(', .., (byte)')'] or [_, .., (byte)'-'] ? -1 : 1;
        plain = plain switch
        {
            [(byte)'(', .., (byte)')'] => plain[1..^1],
            [(byte)'-' or (byte)'+', ..] => plain[1..].TrimStart((byte)' '),
            [_, .., (byte)'-'] => plain[..^1],
            _ => plain,
        };

        var otherMark = mark == Dialect.Point ? Dialect.Comma : Dialect.Point;
        var whole = plain.IndexOf(mark) is >= 0 and var end ? end : plain.Length;
        var firstGap = plain[..whole].IndexOfAny((byte)' ', otherMark);
        var isGrouped = firstGap >= 0 && firstGap + 4 == plain.Length && plain[firstGap] == otherMark;
        if (firstGap >= 0 && !TryUngroup(ref plain, firstGap, whole))
        {
            return CellKind.Text;
        }

        if (plain is [] or [(byte)'-' or (byte)'+', ..] || Numbers.ReadPlain(plain, mark, out value) != plain.Length)
        {
            return CellKind.Text;
        }

        value *= sign;
        return isGrouped ? CellKind.Grouped : CellKind.Number;
    }

    /// <summary>Takes out the marks of a whole part that has one to three digits and then threes.</summary>
    private static bool TryUngroup(ref Span<byte> number, int firstGap, int whole)
    {
        if (firstGap is 0 or > 3 || number[0] == '0' || (whole - firstGap) % 4 != 0)
        {
            return false;
        }

        var gap = number[firstGap];
        var length = 0;
        for (var at = 0; at < number.Length; at++)
        {
            var isGap = at < whole && (whole - at) % 4 == 0;
            if (isGap ? number[at] != gap : at < whole && !char.IsAsciiDigit((char)number[at]))
            {
                return false;
            }

            number[length] = number[at];
            length += isGap ? 0 : 1;
        }

        number = number[..length];
        return true;
    }

    private static Span<byte> InAscii(ReadOnlySpan<byte> text, Span<byte> ascii)
    {
        var length = 0;
        while (!text.IsEmpty)
        {
            (ascii[length++], var size) = text switch
            {
                // The minus sign and the en dash.
                [0xE2, 0x88, 0x92, ..] or [0xE2, 0x80, 0x93, ..] => ((byte)'-', 3),

                // Thin and no-break spaces and apostrophes, which all part thousands.
                [0xE2, 0x80, 0xAF or 0x89 or 0x99, ..] => ((byte)' ', 3),
                [0xC2, 0xA0, ..] => ((byte)' ', 2),
                [0xA0 or (byte)'\'', ..] => ((byte)' ', 1),

                // The full-width forms of East Asian keyboards.
                [0xEF, 0xBC, >= 0x8B and <= 0x99, ..] => ((byte)(text[2] - 0x60), 3),
                _ => (text[0], 1),
            };
            text = text[size..];
        }

        return ascii[..length];
    }
}
