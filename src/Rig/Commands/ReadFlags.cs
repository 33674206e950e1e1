using System.CommandLine;
using Rig.Records;

namespace Rig.Commands;

/// <summary>The flags that settle how an ambiguous file is read.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string?> time = Flag("--time", "CHANNEL|none", "The time column, if it is not found. With none, time stamps are ignored.");
    private readonly Option<string?> timeUnit = Flag("--time-unit", "s|ms|us|ns|min|h|day", "The unit of the time column, where the file does not say.");
    private readonly Option<string?> decimalMark = Flag("--decimal", "point|comma", "The decimal mark of a text file, where it is ambiguous.");
    private readonly Option<string?> separator = Flag("--separator", "NAME", "What parts the columns of a text file: comma, semicolon, tab, space or bar.");
    private readonly Option<string?> encoding = Flag("--encoding", "NAME", "The code page of a text file that is not Unicode, such as windows-1251.");

    private readonly Option<string?> sheet = Flag(
        "--sheet", "NAME", "A workbook's sheet, by name or number. By default, the first with a long table.");

    private readonly Option<string?> gaps = Flag(
        "--gaps", "bridge|keep", "Fill in a few lost rows, or never. By default, only where the stamps jitter.");

    public ReadFlags(Command command) =>
        command.AddAll([time, timeUnit, gaps, decimalMark, separator, encoding, sheet]);

    public ReadOptions Read(ParseResult parse) => new()
    {
        Time = parse.GetValue(time),
        TimeUnit = parse.GetValue(timeUnit),
        Decimal = parse.GetValue(decimalMark),
        Separator = parse.GetValue(separator),
        Encoding = parse.GetValue(encoding),
        Sheet = parse.GetValue(sheet),
        Gaps = parse.GetValue(gaps) ?? (IsUneven(parse) ? "keep" : null),
    };

    /// <summary>Between true instants there are no gaps to bridge.</summary>
    private static bool IsUneven(ParseResult parse) =>
        parse.CommandResult.Command.Options.OfType<Option<bool>>()
            .Any(option => option.Name == "--uneven" && parse.GetValue(option));

    private static Option<string?> Flag(string name, string helpName, string description) => new(name) { HelpName = helpName, Description = description };
}
