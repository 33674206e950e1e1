namespace Rig.Records;

/// <summary>Which part of a recording to identify from. Whatever is left null comes from the file.</summary>
internal sealed record ChannelChoice
{
    /// <summary>Names, or numbers from 1.</summary>
    public IReadOnlyList<string>? Inputs { get; init; }

    /// <summary>Names, or numbers from 1.</summary>
    public IReadOnlyList<string>? Outputs { get; init; }

    /// <summary>Names, or numbers from 1.</summary>
    public IReadOnlyList<string>? References { get; init; }

    public double? RateHz { get; init; }

    /// <summary>Whether the time channel holds the true instant of each tick.</summary>
    public bool Uneven { get; init; }

    /// <summary>On the file's own time axis.</summary>
    public double? FromSeconds { get; init; }

    /// <summary>On the file's own time axis. A sample at this very time is included.</summary>
    public double? ToSeconds { get; init; }

    /// <summary>False where samples are only copied, so that one channel is enough.</summary>
    public bool NeedsOutput { get; init; } = true;

    /// <summary>By default the input is the first channel that is not time, and the outputs are the others.</summary>
    public (List<Channel> Inputs, List<Channel> Outputs) Pick(Recording recording, List<string> notes)
    {
        var channels = recording.Channels;
        var inputs = Named(channels, Inputs, "--input");
        var outputs = Named(channels, Outputs, "--output");
        if (inputs.Find(outputs.Contains) is { } both)
        {
            throw new RecordException($"'{both.Name}' is given as both an input and an output.");
        }

        var free = channels.Where(channel => channel.Role is not (ChannelRole.Time or ChannelRole.Aside) && !inputs.Contains(channel) && !outputs.Contains(channel)).ToList();
        if (inputs.Count == 0)
        {
            inputs = free.FindAll(channel => channel.Role == ChannelRole.Input) is [_, ..] stated ? stated : [.. free.Take(1)];
            free.RemoveAll(inputs.Contains);
        }

        if (outputs.Count == 0 && inputs.Count > 0)
        {
            outputs = free.FindAll(channel => channel.Role == ChannelRole.Output) is [_, ..] stated ? stated : free;

            // A file of variables holds unrelated ones too, but a short column in a table has lost values.
            var alike = outputs.FindAll(channel => channel.Samples.Length == inputs[0].Samples.Length && channel.SharesRateWith(inputs[0]));
            if (!recording.IsTable && alike.Count > 0 && alike.Count < outputs.Count)
            {
                notes.Add($"{outputs.Count - alike.Count} of the channels differ from '{inputs[0].Name}' in length or rate, and are not used as outputs.");
                outputs = alike;
            }
        }

        if (Inputs is not [_, ..] && Outputs is not [_, ..] && inputs is [{ Role: ChannelRole.Unstated } first] && !SeemsDrive(first) && outputs.Find(SeemsDrive) is { } drive)
        {
            notes.Add($"'{first.Name}' is taken as the input because it comes first, but '{drive.Name}' looks like the excitation. "
                + $"If it is, give --input {channels.Index().First(entry => entry.Item == drive).Index + 1}.");
        }

        return inputs.Count > 0 && (outputs.Count > 0 || !NeedsOutput)
            ? (inputs, outputs)
            : throw new RecordException($"An input and an output are needed, but no channel is left to be the {(inputs.Count == 0 ? "input" : "output")}. "
                + $"The channels are {ChannelNames.List(channels)}."
                + (channels.FirstOrDefault(channel => channel.Role == ChannelRole.Time) is { } time ? $" '{time.Name}' is taken as time; if it is not, give --time none." : ""));
    }

    /// <summary>MATLAB saves a workspace in alphabetical order, which puts an acceleration before its force.</summary>
    private static bool SeemsDrive(Channel channel) =>
        channel.IsMarkedAsDrive || channel.Unit is "N" or "kN" or "lbf" || channel.Name.Split('.')[^1] == "u"
        || ChannelNames.Words(channel.Name).Exists(word => word is "force" or "drive" or "excitation" or "hammer" or "shaker" or "input");

    private static List<Channel> Named(IReadOnlyList<Channel> channels, IReadOnlyList<string>? names, string flag)
    {
        var named = new List<Channel>();
        foreach (var name in names ?? [])
        {
            var channel = channels[ChannelNames.Find(channels, name, flag)];
            if (channel.Role == ChannelRole.Time)
            {
                throw new RecordException($"{flag}: '{channel.Name}' is taken as time; if it is not, give --time none. The channels are {ChannelNames.List(channels)}.");
            }

            named.Add(named.Contains(channel) ? throw new RecordException($"{flag}: '{channel.Name}' is given twice.") : channel);
        }

        return named;
    }
}
