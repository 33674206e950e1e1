namespace Rig.Acquisition.Settings;

/// <summary>The kinds of value that a setting can have. Bounds include both ends.</summary>
internal sealed partial class Section
{
    private const int LongestText = 250;

    public double Number(string key, double fallback, double min, double max) =>
        Keep(key, ReadNumber(key, min, max) ?? fallback);

    public double? OptionalNumber(string key, double min, double max, double? fallback = null) =>
        Keep(key, ReadNumber(key, min, max) ?? fallback);

    public int Integer(string key, int fallback, int min, int max) => Keep(key, ReadInteger(key, min, max) ?? fallback);

    public int? OptionalInteger(string key, int min, int max) => Keep(key, ReadInteger(key, min, max));

    public bool Flag(string key, bool fallback) => Keep(key, Given(key) switch
    {
        null => fallback,
        bool flag => flag,
        var other => throw Wrong(key, "true or false", other),
    });

    public string Text(string key, string fallback) => Keep(key, Given(key) is { } given ? Line(key, given) : fallback);

    /// <summary>A name, which may be written as a number.</summary>
    public string? OptionalText(string key) => Keep(key, Given(key) is { } given ? NameOf(key, given) : null);

    /// <summary>A list of names, which may be written as numbers.</summary>
    public string[]? Texts(string key, int most) => Keep(key, Given(key) switch
    {
        null => null,
        List<Entry> list when list.Count >= 1 && list.Count <= most =>
            list.Select(entry => NameOf(key, entry.Value)).ToArray(),
        var other => throw Wrong(key, $"a list of 1 to {most} names", other),
    });

    /// <summary>One of an enum's members, written in lower case with hyphens between words.</summary>
    public T Choice<T>(string key, T fallback)
        where T : struct, Enum => OptionalChoice<T>(key, fallback)!.Value;

    public T? OptionalChoice<T>(string key, T? fallback = null)
        where T : struct, Enum
    {
        var choice = fallback;
        if (Given(key) is { } given)
        {
            var members = Enum.GetValues<T>();
            string[] words = Array.ConvertAll(members, Spelling.Of);
            int index = Array.IndexOf(words, given as string);
            choice = index >= 0
                ? members[index]
                : throw Wrong(key, $"one of {string.Join(", ", words.Select(TomlText.Quote))}", given);
        }

        Keep(key, choice is { } chosen ? Spelling.Of(chosen) : null);
        return choice;
    }

    public double[]? Numbers(string key, int most, double min, double max, double[]? fallback = null) =>
        Keep(key, ReadNumbers(key, $"a list of 1 to {most} numbers", 1, most, min, max) ?? fallback);

    /// <summary>A pair [low, high] of frequencies.</summary>
    public (double LowHz, double HighHz)? Band(string key, double[]? fallback = null)
    {
        double[]? edges =
            Keep(key, ReadNumbers(key, "a pair [low, high]", 2, 2, 0, ExperimentSettings.HighestRateHz) ?? fallback);
        return edges is null ? null
            : edges[0] < edges[1] ? (edges[0], edges[1])
            : throw Error(key, "must be [low, high], with low below high");
    }

    private string NameOf(string key, object given) => Line(key, given is double ? TomlText.Of(given) : given);

    private string Line(string key, object given) =>
        given is string { Length: <= LongestText } text && !string.IsNullOrWhiteSpace(text) && !text.Any(char.IsControl)
            ? text
            : throw Wrong(key, $"one line of 1 to {LongestText} characters in quotes", given);

    private double[]? ReadNumbers(string key, string shape, int least, int most, double min, double max) =>
        Given(key) switch
        {
            null => null,
            List<Entry> list when list.Count >= least && list.Count <= most => list.Select(entry =>
                entry.Value is double number && number >= min && number <= max
                    ? number
                    : throw Wrong(key, $"made of numbers {Between(min, max)}", entry.Value)).ToArray(),
            var other => throw Wrong(key, shape, other),
        };

    private double? ReadNumber(string key, double min, double max) => Given(key) switch
    {
        null => null,
        double number when number >= min && number <= max => number,
        var other => throw Wrong(key, $"a number {Between(min, max)}", other),
    };

    private int? ReadInteger(string key, int min, int max) => Given(key) switch
    {
        null => null,
        double number when double.IsInteger(number) && number >= min && number <= max => (int)number,
        var other => throw Wrong(key, $"a whole number {Between(min, max)}", other),
    };

    private object? Given(string key) => table.Keys.GetValueOrDefault(key)?.Value;

    private static string Between(double min, double max) => $"from {TomlText.Of(min)} to {TomlText.Of(max)}";

    private SettingsException Wrong(string key, string wanted, object given) =>
        Error(key, $"must be {wanted}, not " + given switch
        {
            string text => Spelling.Shown(text),
            double or bool => TomlText.Of(given),
            List<Entry> list => $"a list of {list.Count}",
            _ => "a table",
        });
}
