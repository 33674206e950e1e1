using System.Globalization;

namespace Rig.Records.Text;

internal enum CellKind : byte
{
    Empty,
    Text,

    /// <summary>A word for no value, such as NaN.</summary>
    Missing,
    Number,

    /// <summary>A whole number with one thousands mark, which another country would read as a fraction.</summary>
    Grouped,

    /// <summary>A number with its unit, such as 5 mV.</summary>
    Quantity,

    /// <summary>A time of day, in seconds.</summary>
    Clock,
}

/// <summary>Reads a cell as a number, however it is spelt.</summary>
internal static class Numbers
{
    private const int LongestNumber = 400;
    private const int LongestDressed = 64;
    private const string MissingWords = " nan +nan -nan na n/a n.a. #n/a #nv null none nil - -- --- ? . inf +inf -inf infinity +infinity -infinity ∞ -∞ #value! #div/0! #num! #ref! #name? #wert! ";

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static ReadOnlySpan<double> Powers =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    public static bool IsValue(this CellKind kind) => kind >= CellKind.Number;

    /// <summary>
    /// Reads the number that the text starts with, correctly rounded, and returns its length or zero.
    /// </summary>
    public static int ReadPlain(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        var at = 0;
        while (at < text.Length && text[at] == ' ')
        {
            at++;
        }

        var start = at;
        var negative = at < text.Length && text[at] == '-';
        at += negative || (at < text.Length && text[at] == '+') ? 1 : 0;
        ulong mantissa = 0;
        var digits = ReadDigits(text, ref at, ref mantissa);
        long exponent = 0;
        if (at < text.Length && text[at] == mark)
        {
            at++;
            exponent = -ReadDigits(text, ref at, ref mantissa);
            digits -= (int)exponent;
        }

        var isShort = digits <= 19 && mantissa <= 1UL << 53;
        if (at + 1 < text.Length && (text[at] | 0x20) is 'e' or 'd')
        {
            var after = at + (text[at + 1] is (byte)'-' or (byte)'+' ? 2 : 1);
            ulong power = 0;
            if (ReadDigits(text, ref after, ref power) is > 0 and <= 4)
            {
                exponent += text[at + 1] == '-' ? -(long)power : (long)power;
                at = after;
            }
        }

        if (digits == 0 || at - start > LongestNumber)
        {
            value = double.NaN;
            return 0;
        }

        // Clinger's case: both factors are exact, so one operation rounds correctly.
        if (isShort && exponent is >= -22 and <= 22)
        {
            value = exponent < 0 ? (long)mantissa / Powers[(int)-exponent] : (long)mantissa * Powers[(int)exponent];
            value = negative ? -value : value;
        }
        else
        {
            value = ReadLong(text[start..at]);
        }

        return at;
    }

    /// <summary>What a trimmed cell holds. The value is NaN unless the kind has one.</summary>
    public static CellKind Read(ReadOnlySpan<byte> cell, byte mark, out double value)
    {
        if (ReadPlain(cell, mark, out value) == cell.Length)
        {
            return cell.IsEmpty ? CellKind.Empty : CellKind.Number;
        }

        var kind = cell.Length > LongestDressed ? CellKind.Text
            : IsMissingWord(cell) ? CellKind.Missing
            : ClockTime.TryRead(cell, out value) ? CellKind.Clock
            : DressedNumber.Read(cell, mark, out value);
        if (kind == CellKind.Text && cell.Length <= LongestDressed && Quantity.Read(cell, mark) is { } quantity)
        {
            (kind, value) = (CellKind.Quantity, quantity.Value);
        }

        value = kind.IsValue() ? value : double.NaN;
        return kind;
    }

    public static bool IsMissingWord(ReadOnlySpan<byte> cell) =>
        cell.Length is > 0 and <= 9 && !cell.Contains((byte)' ') && (cell is [(byte)'#', ..] || !cell.ContainsAnyInRange((byte)'0', (byte)'9'))
        && MissingWords.Contains($" {System.Text.Encoding.UTF8.GetString(cell)} ", StringComparison.OrdinalIgnoreCase);

    private static int ReadDigits(ReadOnlySpan<byte> text, ref int at, ref ulong number)
    {
        var (next, sum) = (at, number);
        for (; (uint)next < (uint)text.Length && (uint)(text[next] - '0') is <= 9 and var digit; next++)
        {
            sum = sum * 10 + digit;
        }

        var count = next - at;
        (at, number) = (next, sum);
        return count;
    }

    private static double ReadLong(ReadOnlySpan<byte> number)
    {
        Span<byte> plain = stackalloc byte[number.Length];
        for (var at = 0; at < plain.Length; at++)
        {
            plain[at] = number[at] switch { (byte)',' => (byte)'.', (byte)'d' or (byte)'D' => (byte)'e', var same => same };
        }

        return double.Parse(plain, NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
