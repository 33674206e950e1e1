using Rig.Records.Roles;

namespace Rig.Records;

/// <summary>Which part of a recording to identify from. Whatever is left null comes from the file.</summary>
internal sealed record ChannelChoice
{
    /// <summary>In place of the inputs or the references, this says that there are none.</summary>
    private const string None = "none";

    /// <summary>Names, or numbers from 1; or "none".</summary>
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

    /// <summary>The inputs and outputs alone.</summary>
    public (List<Channel> Inputs, List<Channel> Outputs) Pick(Recording recording, List<string> notes)
    {
        var roles = Assign(recording, notes);
        return (roles.Inputs, roles.Outputs);
    }

    /// <summary>
    /// Gives each channel the role that the user names, else that the file states, else that it shows.
    /// </summary>
    public ChannelRoles Assign(Recording recording, List<string> notes)
    {
        var channels = recording.Channels;
        var hasNoInput = Inputs is null or []
            ? recording.Header?.Identification.GetValueOrDefault("input") == None
            : Inputs is [None] && channels.All(channel => channel.Name != None);
        var inputs = hasNoInput ? [] : Named(channels, Inputs, "--input");
        var outputs = Named(channels, Outputs, "--output");
        var references = References is [None] ? [] : Named(channels, References, "--reference");
        RequireApart(inputs, outputs, "an input and an output");
        RequireApart(inputs, references, "an input and a reference");
        RequireApart(outputs, references, "an output and a reference");

        var unnamed = channels.Except([.. inputs, .. outputs, .. references]).ToList();
        var free = unnamed.FindAll(
            channel => channel.Role is not (ChannelRole.Time or ChannelRole.Aside or ChannelRole.Reference));
        if (hasNoInput)
        {
            outputs = outputs.Count > 0 ? outputs : Unaided(recording, free, notes);
            return new([], outputs, references, InputChoice.Given);
        }

        var choice = inputs.Count > 0 ? InputChoice.Given : InputChoice.Stated;
        InputRecognition? recognition = null;
        if (inputs.Count == 0)
        {
            inputs = free.FindAll(channel => channel.Role == ChannelRole.Input);
        }

        if (inputs.Count == 0)
        {
            recognition = free.Count > 0 ? new InputRecognition(free, outputs) : throw NoneLeft(channels, "input");
            (inputs, choice) = recognition.Inputs();
        }

        if (outputs.Count == 0)
        {
            outputs = DefaultOutputs(recording, [.. free.Except(inputs)], inputs[0], notes);
        }

        // A record's reference is the drive of its own input, and of no other channel.
        if (References is not [_, ..] && inputs.TrueForAll(input => input.Role == ChannelRole.Input))
        {
            references = unnamed.FindAll(channel => channel.Role == ChannelRole.Reference);
        }

        if (NeedsOutput && references.Count > 0 && references.Count < inputs.Count)
        {
            throw new RecordException($"--reference: the {inputs.Count} inputs need at least as many references, "
                + $"not {references.Count}. Name the drive of each, or choose fewer inputs with --input.");
        }

        var roles = new ChannelRoles(inputs, outputs, references, choice);
        if (recognition?.Doubt(roles, channels) is { } doubt)
        {
            notes.Add(doubt);
        }

        return outputs.Count > 0 || !NeedsOutput ? roles
            : throw NoneLeft(channels, "output", " If the force was not measured, give --input none.");
    }

    /// <summary>With no input, the longest signal says which of a file's variables belong together.</summary>
    private List<Channel> Unaided(Recording recording, List<Channel> free, List<string> notes) =>
        free.MaxBy(channel => channel.Samples.Length) is { } longest
            ? DefaultOutputs(recording, free, longest, notes)
            : throw NoneLeft(recording.Channels, "output");

    private List<Channel> DefaultOutputs(Recording recording, List<Channel> free, Channel input, List<string> notes)
    {
        var outputs = free.FindAll(channel => channel.Role == ChannelRole.Output) is [_, ..] stated ? stated : free;

        // A file of variables holds unrelated ones too, but a short column in a table has lost values.
        var alike =
            outputs.FindAll(channel => channel.Samples.Length == input.Samples.Length && channel.SharesRateWith(input));
        if (!recording.IsTable && alike.Count > 0 && alike.Count < outputs.Count)
        {
            notes.Add($"{outputs.Count - alike.Count} of the channels differ from '{input.Name}' in length or rate, "
                + "and are not used as outputs.");
            outputs = alike;
        }

        // A copy keeps every channel, and a stated sensor that is constant is a fault to be told of.
        var idle = outputs.Where(channel => NeedsOutput && channel.Role == ChannelRole.Unstated)
            .Select(channel => (Channel: channel, What: Housekeeping.Describe(channel)
                ?? (Housekeeping.IsResultant(recording.Channels, channel) ? "the magnitude of the three channels "
                    + "before it" : null)))
            .Where(one => one.What is not null).ToList();
        if (idle.Count == 0 || idle.Count == outputs.Count)
        {
            return outputs;
        }

        var reasons = string.Join("; ", idle.Select(one => $"'{one.Channel.Name}' is {one.What}"));
        notes.Add($"Not used as outputs: {reasons}. Choose the outputs yourself with --output.");
        return [.. outputs.Except(idle.Select(one => one.Channel))];
    }

    private static void RequireApart(List<Channel> some, List<Channel> others, string roles)
    {
        if (some.Find(others.Contains) is { } both)
        {
            throw new RecordException($"'{both.Name}' is given as both {roles}.");
        }
    }

    private static RecordException NoneLeft(IReadOnlyList<Channel> channels, string role, string advice = "") => new(
        $"An input and an output are needed, but no channel is left to be the {role}. "
        + $"The channels are {ChannelNames.List(channels)}."
        + (channels.FirstOrDefault(channel => channel.Role == ChannelRole.Time) is { } time
            ? $" '{time.Name}' is taken as time; if it is not, give --time none."
            : "")
        + advice);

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
