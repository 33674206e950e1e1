using System.Text;
using System.Text.Unicode;

namespace Rig.Records.Text;

/// <summary>A text file in any encoding, served as lines of bytes in which digits and separators are ASCII.</summary>
internal sealed class TextSource
{
    private readonly Stream stream;
    private readonly Encoding? wide;
    private readonly Encoding? narrow;
    private readonly int markBytes;
    private string? firstGuessed;

    public TextSource(Stream stream, ReadOptions options)
    {
        this.stream = stream;
        Span<byte> head = stackalloc byte[512];
        stream.Position = 0;
        (wide, markBytes) = Detect(head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)]);
        if (options.Encoding is { } name && Named(name) is var given && markBytes == 0)
        {
            (wide, narrow) = given is UnicodeEncoding or UTF32Encoding ? (given, (Encoding?)null) : (null, given);
        }
    }

    public long Length => stream.Length;

    /// <summary>Says so if a name had to be read in a code page that nothing stated.</summary>
    public IEnumerable<string> Notes => firstGuessed is null
        ? []
        : [$"The text is not UTF-8, and was read as Windows-1252. If '{ChannelNames.Printable(firstGuessed, 40)}' looks wrong, give --encoding."];

    /// <summary>Whether a file that starts so is text at all.</summary>
    public static bool IsText(ReadOnlySpan<byte> head)
    {
        var controls = 0;
        foreach (var letter in head.TrimEnd((byte)0))
        {
            controls += letter is < 9 or (> 13 and < 26) ? 1 : 0;
        }

        return Detect(head).Wide is not null || (head[0] != 0 && controls * 50 <= head.Length);
    }

    /// <summary>The start of a file as text, enough to look for a signature in.</summary>
    public static string Start(ReadOnlySpan<byte> head)
    {
        var (wide, markBytes) = Detect(head);
        return (wide ?? Encoding.Latin1).GetString(head[markBytes..Math.Min(head.Length, 256)]);
    }

    /// <summary>Starts again from the first line. An earlier reader must not be used after this.</summary>
    public LineReader Lines()
    {
        stream.Position = markBytes;
        return new LineReader(wide is null ? stream : Encoding.CreateTranscodingStream(stream, wide, Encoding.UTF8, leaveOpen: true));
    }

    /// <summary>
    /// Counts the lines after a row that hold a digit, so that each column is allocated once and no larger than it
    /// needs.
    /// </summary>
    public int CountLinesWithDigits(int afterRow)
    {
        var lines = Lines();
        var count = 0;
        while (count <= Limits.MostSamples && lines.Next(out var line))
        {
            count += lines.Row > afterRow && line.ContainsAnyInRange((byte)'0', (byte)'9') ? 1 : 0;
        }

        return count;
    }

    public string Decode(ReadOnlySpan<byte> text)
    {
        if (narrow is not null || Utf8.IsValid(text))
        {
            return (narrow ?? Encoding.UTF8).GetString(text);
        }

        var guessed = Named("windows-1252").GetString(text);
        firstGuessed ??= guessed;
        return guessed;
    }

    private static Encoding Named(string name)
    {
        try
        {
            var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return (int.TryParse(digits, out var page) ? CodePagesEncodingProvider.Instance.GetEncoding(page) : CodePagesEncodingProvider.Instance.GetEncoding(name))
                ?? Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new RecordException($"--encoding takes a name such as utf-8, utf-16, windows-1251 or shift_jis, not '{ChannelNames.Printable(name)}'.", error);
        }
    }

    private static (Encoding? Wide, int MarkBytes) Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ when IsUnmarkedUtf16(head, lowByte: 0) => (Encoding.Unicode, 0),
        _ when IsUnmarkedUtf16(head, lowByte: 1) => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };

    /// <summary>A table is mostly ASCII, which in UTF-16 has a zero in every other byte.</summary>
    private static bool IsUnmarkedUtf16(ReadOnlySpan<byte> head, int lowByte)
    {
        var ascii = 0;
        for (var at = 0; at + 1 < head.Length; at += 2)
        {
            ascii += head[at + 1 - lowByte] == 0 && head[at + lowByte] is (>= 32 and < 127) or 9 or 10 or 13 ? 1 : 0;
        }

        return ascii > 1 && ascii * 3 > head.Length;
    }
}
