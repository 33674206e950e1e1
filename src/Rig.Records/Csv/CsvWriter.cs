using System.Globalization;
using System.Text;

namespace Rig.Records.Csv;

/// <summary>Writes comma-separated UTF-8 in which every number reads back exactly and no text is a formula.</summary>
internal sealed class CsvWriter : IDisposable
{
    private readonly StreamWriter _writer;
    private bool _rowIsOpen;

    /// <param name="stream">Left open.</param>
    /// <param name="texts">
    /// The texts to come. Excel needs a byte order mark if they are not ASCII; other programs trip on one.
    /// </param>
    public CsvWriter(Stream stream, IEnumerable<string> texts) =>
        _writer = new StreamWriter(stream, new UTF8Encoding(!texts.All(text => Ascii.IsValid(text))), 1 << 16, leaveOpen: true);

    /// <summary>Writes time and then each channel, under headings such as "force (N)".</summary>
    public static void Write(Stream stream, SampleTable table)
    {
        string[] headings = ["time (s)", .. table.Channels.Select(channel => channel.Unit is null ? channel.Name : $"{channel.Name} ({channel.Unit})")];
        var columns = table.Channels.Select(channel => channel.Samples).ToArray();
        using var csv = new CsvWriter(stream, headings);
        csv.Texts(headings);
        csv.EndRow();
        for (int sample = 0, length = table.Length; sample < length; sample++)
        {
            csv.Numbers(table.TimeAt(sample));
            foreach (var column in columns)
            {
                csv.Numbers(column[sample]);
            }

            csv.EndRow();
        }
    }

    public void Numbers(params ReadOnlySpan<double> values)
    {
        Span<char> digits = stackalloc char[32];
        foreach (var value in values)
        {
            value.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
            Cell(digits[..length]);
        }
    }

    public void Texts(params ReadOnlySpan<string> texts)
    {
        foreach (var text in texts)
        {
            var inert = Inert(ChannelNames.Printable(text, int.MaxValue));
            Cell(inert.AsSpan().ContainsAny(",;\"") ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert);
        }
    }

    public void EndRow()
    {
        _writer.Write('\n');
        _rowIsOpen = false;
    }

    public void Dispose() => _writer.Dispose();

    /// <summary>
    /// Puts an apostrophe before what a spreadsheet would take for a formula, a number or a date. Where semicolons part
    /// the cells it ignores our quotes, so what follows a semicolon is guarded too.
    /// </summary>
    private static string Inert(string text) => string.Join(';', text.Split(';').Select((part, index) =>
        part.TrimStart(' ', '"') is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] || (index == 0 && IsNumeric(part)) ? $"'{part}" : part));

    private static bool IsNumeric(string text) => text.Any(char.IsAsciiDigit) && text.All(letter => char.IsAsciiDigit(letter) || ".,:/%+-eE ".Contains(letter)) && !char.IsLetter(text[0]);

    private void Cell(ReadOnlySpan<char> content)
    {
        if (_rowIsOpen)
        {
            _writer.Write(',');
        }

        _writer.Write(content);
        _rowIsOpen = true;
    }
}
