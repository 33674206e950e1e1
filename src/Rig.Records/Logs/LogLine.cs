using System.Buffers;
using Rig.Records.Text;

namespace Rig.Records.Logs;

/// <summary>One number of a line.</summary>
/// <param name="Lead">The text between the number before and this one.</param>
/// <param name="Place">The number itself.</param>
/// <param name="Kind">A number, a clock time, a word for no value, or text that is a spoilt number.</param>
/// <param name="Value">NaN unless the kind has one.</param>
internal readonly record struct LogField(Range Lead, Range Place, CellKind Kind, double Value);

/// <summary>
/// Finds the numbers in a printed line, by one rule: a number is one wherever it stands, unless it is part of a name
/// (A0, ch1) or of a date. All else is what leads up to the next number.
/// </summary>
/// <param name="mark">The decimal mark.</param>
/// <param name="takesGlued">Whether X512 is a letter and a number, and not a name.</param>
internal sealed class LogLine(byte mark, bool takesGlued)
{
    /// <summary>The longest date with its time of day and zone.</summary>
    private const int LongestClock = 40;

    private const byte Escape = 0x1B;

    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    public List<LogField> Fields { get; } = [];

    /// <summary>Letters of any alphabet count, since all their bytes in UTF-8 lie above ASCII.</summary>
    public static bool IsLetter(byte letter) => char.IsAsciiLetter((char)letter) || letter is (byte)'_' or >= 0x80;

    public static bool IsDigit(byte letter) => char.IsAsciiDigit((char)letter);

    /// <summary>The length of a terminal's colour code at the start of the text, or zero.</summary>
    public static int ColourCode(ReadOnlySpan<byte> text) =>
        text is [Escape, (byte)'[', .. var code]
            && code.IndexOfAnyExceptInRange((byte)'0', (byte)';') is >= 0 and var end
            ? end + 3
            : 0;

    public void Scan(ReadOnlySpan<byte> line)
    {
        Fields.Clear();
        for (int at = 0, lead = 0; at < line.Length && Fields.Count <= Limits.MostChannels;)
        {
            var length = Token(line, at, out var kind, out var value);
            if (kind != CellKind.Empty)
            {
                Fields.Add(new LogField(lead..at, at..(at + length), kind, value));
                lead = at + length;
            }

            at += length;
        }
    }

    private static int Clock(ReadOnlySpan<byte> text, out double seconds)
    {
        // A time of day has two digits after each of its two colons, which "1:25" and a list "1:2:3" have not.
        seconds = double.NaN;
        var end = text.IndexOfAnyExceptInRange((byte)'0', (byte)':') is >= 0 and var stop ? stop : text.Length;
        if (end > LongestClock || text[..end] is not ([_, (byte)':', _, _, (byte)':', _, _, ..]
            or [_, _, (byte)':', _, _, (byte)':', _, _, ..]))
        {
            return 0;
        }

        // Python's logging puts a comma before its milliseconds, and a blank after them.
        var hasFraction = text[end..] is [(byte)'.', ..] or [(byte)',', _, _, _, (byte)' ' or (byte)']', ..];
        if (hasFraction && text[(end + 1)..] is [>= (byte)'0' and <= (byte)'9', ..] digits)
        {
            var count = digits.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
            end += 1 + (count < 0 ? digits.Length : count);
        }

        if (hasFraction && text[end..] is [(byte)',', _, _, _, (byte)']', ..]
            && ClockTime.TryRead(text[..end], out seconds)
            && Numbers.ReadPlain(text.Slice(end + 1, 3), Dialect.Point, out var microseconds) == 3)
        {
            // Zephyr's [00:00:01.250,500].
            seconds += microseconds / 1e6;
            return end + 4;
        }

        end += text[end..] switch
        {
            [(byte)' ', (byte)'A' or (byte)'P', (byte)'M', ..] => 3,
            [(byte)'Z', ..] => 1,
            [(byte)'+' or (byte)'-', _, _, (byte)':', _, _, ..] => 6,
            _ => 0,
        };
        end -= text[end - 1] == ':' ? 1 : 0;
        return ClockTime.TryRead(text[..end], out seconds) ? end : 0;
    }

    private static int Date(ReadOnlySpan<byte> text)
    {
        var head = text[..Math.Min(text.Length, LongestClock)];
        var end = head.IndexOfAnyExceptInRange((byte)'-', (byte)'9') is >= 0 and var stop ? stop : head.Length;

        // A date has one kind of sign in it, where 0.5-0.25 is two numbers that have run together.
        return ClockTime.IsDate(head[..end]) && IsDigit(head[end - 1]) && head[..end].ContainsAny("-/"u8)
            != head[..end].Contains((byte)'.') && (head[end..] is [] or [(byte)' ' or (byte)'T' or (byte)',', ..])
            ? end + (head[end..] is [(byte)'T', ..] ? 1 : 0)
            : 0;
    }

    /// <summary>The length of what starts here. Its kind is Empty if it is no field.</summary>
    private int Token(ReadOnlySpan<byte> line, int at, out CellKind kind, out double value)
    {
        (kind, value) = (CellKind.Empty, double.NaN);
        var text = line[at..];
        if (text.StartsWith("−"u8) && text[3..] is [>= (byte)'0' and <= (byte)'9', ..] unsigned)
        {
            var digits = Number(unsigned, out kind, out value);
            value = -value;
            return 3 + digits;
        }

        if (text is [(byte)'*', _, _] && !text[1..].ContainsAnyExcept(HexDigits))
        {
            // The checksum that closes a sentence in the style of NMEA.
            return text.Length;
        }

        if (IsLetter(text[0]))
        {
            var length = Word(text, out kind);

            // Zephyr marks a line of information with <inf>.
            kind = line[..at] is [.., (byte)'<'] && text[length..] is [(byte)'>', ..] ? CellKind.Empty : kind;
            return length;
        }

        if (IsDigit(text[0]) && Clock(text, out value) is > 0 and var clock)
        {
            kind = CellKind.Clock;
            return clock;
        }

        var passed = IsDigit(text[0]) ? Date(text) : ColourCode(text);
        var isNumber = IsDigit(text[0]) || text[0] is (byte)'-' or (byte)'+' or (byte)'.';
        return passed > 0 ? passed : isNumber ? Math.Max(1, Number(text, out kind, out value)) : 1;
    }

    private int Number(ReadOnlySpan<byte> text, out CellKind kind, out double value)
    {
        var length = Numbers.ReadPlain(text, mark, out value);
        kind = length == 0 ? CellKind.Empty : CellKind.Number;

        // 1.2.3, 0x1F and 250m are not what their first digits say.
        var isSpoilt = length > 0 && text[length..] switch
        {
            [(byte)'.', >= (byte)'0' and <= (byte)'9', ..] => true,
            [(byte)'x' or (byte)'X', ..] => text[..length] is [(byte)'0'],
            [(byte)'m' or (byte)'k' or (byte)'u' or (byte)'n' or (byte)'M', .. var rest] =>
                rest.IsEmpty || !(IsLetter(rest[0]) || rest[0] == '/'),
            _ => false,
        };
        if (isSpoilt)
        {
            (kind, value) = (CellKind.Text, double.NaN);
            while (length < text.Length && (char.IsAsciiLetterOrDigit((char)text[length]) || text[length] == '.'))
            {
                length++;
            }
        }

        return length;
    }

    private int Word(ReadOnlySpan<byte> text, out CellKind kind)
    {
        var letters = 1;
        while (letters < text.Length && IsLetter(text[letters]) && !text[letters..].StartsWith("−"u8))
        {
            letters++;
        }

        var length = letters;
        while (length < text.Length && !text[length..].StartsWith("−"u8)
            && (IsLetter(text[length]) || IsDigit(text[length]) || text[length] == '^'))
        {
            length++;
        }

        // Arduino prints nan, inf and ovf for what is no number, and Python and JSON print None and null.
        var isKey = text[length..].TrimStart("\"' "u8) is [(byte)':' or (byte)'=', ..];
        var isMissing =
            !isKey && length is 3 or 4 && (Numbers.IsMissingWord(text[..length]) || text.StartsWith("ovf"u8));
        kind = isMissing ? CellKind.Missing : CellKind.Empty;

        // In X0.25 the fraction shows that the digits are a number.
        var hasFraction = text[length..] is [(byte)'.', >= (byte)'0' and <= (byte)'9', ..];
        var isGlued = letters < length && IsDigit(text[letters]) && (hasFraction || (takesGlued && !isKey));
        return isGlued ? letters : length;
    }
}
