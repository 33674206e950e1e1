using System.Text.Json;

namespace Rig.Acquisition.Settings;

/// <summary>How names are written in a config, and which one a slip was meant to be.</summary>
internal static class Spelling
{
    private const int LongestShown = 60;

    public static string Of<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>A user's text, quoted, cut short and harmless in a terminal.</summary>
    public static string Shown(string text) =>
        TomlText.Quote(text.Length > LongestShown ? text[..LongestShown] + "..." : text);

    /// <summary>The known name that is a small slip away, or that only adds or changes a unit.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        word = word[..Math.Min(word.Length, LongestShown)].ToLowerInvariant();
        return known
            .Select(name => (name, cost: Math.Min(Distance(word, name), Distance(Stem(word), Stem(name)) + 1)))
            .Where(match => match.cost <= Math.Max(1, Math.Min(word.Length, match.name.Length) / 3))
            .OrderBy(match => match.cost)
            .Select(match => match.name)
            .FirstOrDefault();
    }

    private static string Stem(string name) => name.LastIndexOf('_') is > 0 and var end ? name[..end] : name;

    // Levenshtein's distance, with a swap of neighbours counted as one slip.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                        cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
