using System.Globalization;

namespace Rig.Records;

/// <summary>Makes channels' names fit to show and to type, and finds a channel from what was typed.</summary>
internal static class ChannelNames
{
    private const int MostListed = 12;

    /// <summary>Gives every channel a printable name of its own.</summary>
    public static List<Channel> Tidy(IReadOnlyList<Channel> channels)
    {
        var taken = new HashSet<string>();
        var tidy = new List<Channel>(channels.Count);
        foreach (var channel in channels)
        {
            var stem = Printable(channel.Name) is { Length: > 0 } given ? given : $"column{tidy.Count + 1}";
            var name = stem;
            for (var copy = 2; !taken.Add(name); copy++)
            {
                name = $"{stem}_{copy}";
            }

            tidy.Add(channel with { Name = name, Unit = Printable(channel.Unit ?? "") is { Length: > 0 } unit ? unit : null });
        }

        return tidy;
    }

    /// <summary>Cuts a file's text short, and takes out what a terminal would obey or hide.</summary>
    public static string Printable(string text, int mostLength = Limits.MostNameLength)
    {
        var kept = new List<char>();
        foreach (var letter in text.AsSpan().Trim())
        {
            if (kept.Count >= mostLength && !char.IsLowSurrogate(letter))
            {
                return new string([.. kept, '…']);
            }

            if (char.IsControl(letter) || char.IsWhiteSpace(letter))
            {
                if (kept is [.., not ' '])
                {
                    kept.Add(' ');
                }
            }
            else if (char.GetUnicodeCategory(letter) != UnicodeCategory.Format)
            {
                kept.Add(letter);
            }
        }

        return new string([.. kept]).TrimEnd();
    }

    /// <summary>
    /// The index of the channel with this number from 1, or this name, with or without its unit and its group.
    /// </summary>
    public static int Find(IReadOnlyList<Channel> channels, string wanted, string flag)
    {
        if (int.TryParse(wanted, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= channels.Count)
        {
            return number - 1;
        }

        var name = Printable(wanted);
        return Only(channels, channel => channel.Name == name)
            ?? Only(channels, channel => channel.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? Only(channels, channel => Units.Split(name) == (channel.Name, channel.Unit))
            ?? Only(channels, channel => channel.Role == ChannelRole.Time && Units.Split(name).Name == channel.Name)
            ?? Only(channels, channel => name.Equals(channel.Variable, StringComparison.OrdinalIgnoreCase))
            ?? Only(channels, channel => channel.Name.Split('.', '/')[^1] == name)
            ?? Unnamed(name, channels.Count)
            ?? throw new RecordException($"{flag}: there is no channel '{name}'. The channels are {List(channels)}.");
    }

    public static string List(IReadOnlyList<Channel> channels) =>
        string.Join(", ", channels.Take(MostListed).Select((channel, index) => $"{index + 1} '{channel.Name}'"))
        + (channels.Count > MostListed ? $" and {channels.Count - MostListed} more, which rig inspect lists" : "");

    /// <summary>A setting's name reduced to its letters, so that "Sample Rate" and "sample_rate" are one.</summary>
    public static string Key(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The words of "Time_ms", "elapsed time" or "timeMs", in lower case.</summary>
    public static List<string> Words(string name)
    {
        var words = new List<string>();
        var start = 0;
        for (var at = 0; at <= name.Length; at++)
        {
            var inWord = at < name.Length && (char.IsLetter(name[at]) || name[at] == '#');
            if (!inWord || (at > start + 1 && char.IsUpper(name[at]) && char.IsLower(name[at - 1])))
            {
                if (at > start)
                {
                    words.Add(name[start..at].ToLowerInvariant());
                }

                start = inWord ? at : at + 1;
            }
        }

        return words;
    }

    /// <summary>A channel answers to the name that it would have if the file gave it none.</summary>
    private static int? Unnamed(string name, int count) =>
        Enumerable.Range(0, count).Cast<int?>().FirstOrDefault(index => name == $"column{index + 1}");

    private static int? Only(IReadOnlyList<Channel> channels, Func<Channel, bool> matches)
    {
        var found = Enumerable.Range(0, channels.Count).Where(index => matches(channels[index])).ToList();
        return found.Count == 1 ? found[0] : null;
    }
}
