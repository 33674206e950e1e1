using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Rig.Display;

/// <summary>
/// Standard output for results and standard error for everything else. Names come from other people's files, so all
/// text passes through <see cref="Printable"/>.
/// </summary>
internal sealed class Terminal(
    TextWriter output, TextWriter error, bool errorIsInteractive = false, Func<TextReader>? input = null)
{
    private const int Width = 100;

    private readonly Lock gate = new();
    private int statusLines;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Whether a person is watching standard error, so that a line there can be redrawn.</summary>
    public bool ErrorIsInteractive => errorIsInteractive;

    /// <summary>Opens standard input, which only a command that takes orders may do.</summary>
    public TextReader OpenInput() => input?.Invoke() ?? TextReader.Null;

    // Plain streams, because Console.Out loads the terminal's description and encodes by the locale.
    public static Terminal OfThisProcess()
    {
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        return new(
            Writer(Console.OpenStandardOutput()),
            Writer(Console.OpenStandardError()),
            !Console.IsErrorRedirected,
            () => new StreamReader(Console.OpenStandardInput()));
    }

    /// <summary>Replaces whatever could move the cursor, change colours or reorder a line.</summary>
    public static string Printable(string text) =>
        string.Create(text.Length, text, static (printable, original) =>
        {
            for (var i = 0; i < original.Length; i++)
            {
                var unsafeCharacter = char.GetUnicodeCategory(original[i])
                    is UnicodeCategory.Control or UnicodeCategory.Format
                    or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
                printable[i] = unsafeCharacter ? '\uFFFD' : original[i];
            }
        });

    /// <summary>Writes one line of a result.</summary>
    public void Line(string text = "") => output.WriteLine(Printable(text));

    /// <summary>Writes a label and its text, wrapped under itself.</summary>
    public void Paragraph(string label, string text)
    {
        var line = new StringBuilder(label);
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > label.Length && line.Length + word.Length > Width)
            {
                Line(line.ToString().TrimEnd());
                line.Clear().Append(' ', label.Length);
            }

            line.Append(word).Append(' ');
        }

        Line(line.ToString().TrimEnd());
    }

    public void Warnings(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Line();
            Paragraph("Warning: ", warning);
        }
    }

    /// <summary>Writes the command's one JSON document.</summary>
    public void Json(Action<Utf8JsonWriter> write)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true }))
        {
            write(writer);
        }

        output.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    /// <summary>Writes one line to standard error.</summary>
    public void Note(string text)
    {
        lock (gate)
        {
            Status("");
            Aside(Printable(text) + error.NewLine);
        }
    }

    /// <summary>Redraws the lines of progress at the foot of an interactive terminal. No text removes them.</summary>
    public void Status(string text)
    {
        // Longer text would wrap on a standard terminal, and the return would then miss its start.
        const int Columns = 79;
        lock (gate)
        {
            if (statusLines == 0 && text.Length == 0)
            {
                return;
            }

            // The cursor waits at the start of the first line, so whatever is written next takes their place.
            string[] lines = text.Split('\n');
            var drawn = lines.Select(line => Printable(line).PadRight(Columns)[..Columns]);
            string wipe = statusLines > lines.Length ? "\e[J" : "";
            string back = lines.Length > 1 ? $"\e[{lines.Length - 1}A" : "";
            Aside($"\r{wipe}{string.Join("\r\n", drawn)}{back}\r");
            statusLines = text.Length > 0 ? lines.Length : 0;
        }
    }

    /// <summary>Writes an error's message, which may have several lines, to standard error.</summary>
    public void Complain(string message)
    {
        var prefix = "rig: ";
        foreach (var line in message.Split('\n'))
        {
            Note(prefix + line.TrimEnd('\r'));
            prefix = "     ";
        }
    }

    // A terminal that has gone away must not disturb a run.
    private void Aside(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (IOException)
        {
            // There is nowhere left to report it.
        }
    }

    private static TextWriter Writer(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false), 1 << 14) { AutoFlush = true });
}
