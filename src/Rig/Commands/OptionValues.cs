using System.CommandLine;
using Rig.Results;
using static Rig.Runs.SettingText;

namespace Rig.Commands;

/// <summary>Makes options whose values are checked as the call is parsed, with a message that names the flag.</summary>
internal static class OptionValues
{
    /// <summary>Reads a flag's text. Null means that it is not of the form wanted.</summary>
    public static Option<T?> Of<T>(string name, string helpName, string description, string wanted, Func<string, T?> read) => new(name)
    {
        HelpName = helpName,
        Description = description,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            var text = result.Tokens[^1].Value;
            var value = read(text);
            if (value is null)
            {
                result.AddError($"{name} needs {wanted}, not '{text}'.");
            }

            return value;
        },
    };

    public static Option<int?> Whole(string name, string helpName, string description, int least, int most = int.MaxValue) =>
        Of<int?>(name, helpName, description, most == int.MaxValue ? $"a whole number from {least} up" : $"a whole number from {least} to {most}",
            text => ReadWhole(text) is { } value && value >= least && value <= most ? value : null);

    public static Option<double?> Number(string name, string helpName, string description) => Of(name, helpName, description, "a number", ReadNumber);

    public static Option<double?> Positive(string name, string helpName, string description) => Of(name, helpName, description, "a number above zero", ReadPositive);

    public static Option<double[]?> Frequencies(string name, string description) => Of(
        name, "HZ,...", description, "frequencies above zero, such as 12,47.5", text => ReadList(text, ReadPositive));

    public static Option<T?> Choice<T>(string name, string description, Vocabulary<T> words)
        where T : struct, Enum =>
        Of<T?>(name, string.Join('|', words.All), description, $"one of {string.Join(", ", words.All)}", words.Find);

    /// <summary>A loop, since native code can abort on a delegate to this list's Add through its interface.</summary>
    public static void AddAll(this Command command, Option[] options)
    {
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    /// <summary>A list's value, or null where the flag was left out and the parser would give an empty list.</summary>
    public static T[]? GetList<T>(this ParseResult parse, Option<T[]?> option) => parse.GetValue(option) is [_, ..] items ? items : null;
}
