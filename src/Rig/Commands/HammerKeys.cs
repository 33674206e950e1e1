using Rig.Display;
using Rig.Procedures.Watching;

namespace Rig.Commands;

/// <summary>Passes what is typed during a hammer test on to it, a line at a time.</summary>
internal static class HammerKeys
{
    public const string Help =
        "Type r to redo the last point, r NAME to redo another,\ns to skip this one or f to finish, and press Enter.";

    public static void Follow(Terminal terminal, HammerDesk desk) =>
        new Thread(() => Read(terminal, desk)) { Name = "keys", IsBackground = true }.Start();

    /// <summary>Null if the line is no order.</summary>
    public static HammerOrder? Parse(string line)
    {
        string[] words = line.Split(' ', 2, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return (words.FirstOrDefault()?.ToLowerInvariant(), words.ElementAtOrDefault(1)) switch
        {
            ("r" or "redo", var point) => new(HammerAction.Redo, point),
            ("s" or "skip", null) => new(HammerAction.Skip),
            ("f" or "finish", null) => new(HammerAction.Finish),
            _ => null,
        };
    }

    private static void Read(Terminal terminal, HammerDesk desk)
    {
        try
        {
            using var input = terminal.OpenInput();
            while (input.ReadLine() is { } line)
            {
                Obey(line, terminal, desk);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // With no keyboard the test still runs to its end.
        }
    }

    private static void Obey(string line, Terminal terminal, HammerDesk desk)
    {
        try
        {
            desk.Give(Parse(line) ?? throw new UsageException(Help));
        }
        catch (UsageException error)
        {
            terminal.Note(error.Message);
        }
    }
}
