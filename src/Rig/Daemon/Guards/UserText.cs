using Rig.Display;

namespace Rig.Daemon.Guards;

/// <summary>
/// Checks the names and notes that clients give. They are stored as they came, and never become a path.
/// </summary>
internal static class UserText
{
    private const int LongestName = 120;
    private const int LongestNotes = 4000;

    public static string Name(string? text) =>
        Limited("name", text, LongestName) is var name && name == Terminal.Printable(name)
            ? name
            : throw new UsageException("name must be one line, with no control characters.");

    public static string Notes(string? text) => Limited("notes", text, LongestNotes);

    /// <summary>The last part of what a client calls its file.</summary>
    public static string FileName(string? text)
    {
        string name = Terminal.Printable((text ?? "").Split('/', '\\')[^1].Trim());
        return name.Trim('.').Length == 0 ? "upload" : Limited("name", name, 255);
    }

    private static string Limited(string field, string? text, int most) =>
        text?.Length > most
            ? throw new UsageException($"{field} has {text.Length} characters, and the most is {most}.")
            : text?.Trim() ?? "";
}
