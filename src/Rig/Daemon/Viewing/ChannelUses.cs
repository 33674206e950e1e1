using System.Text.Json.Serialization;
using Rig.Records;
using Rig.Results;

namespace Rig.Daemon.Viewing;

[JsonConverter(typeof(LowerCaseEnum<Use>))]
internal enum Use
{
    Unused,
    Input,
    Reference,
    Output,
    Time,
}

/// <summary>What an identification would use each channel for.</summary>
/// <param name="Uses">One for each channel.</param>
/// <param name="Notes">What is suspicious in the file or in the choice.</param>
/// <param name="Reason">Why these are the inputs, if that was guessed.</param>
/// <param name="Problem">Why the choice cannot be used.</param>
internal sealed record ChannelUses(
    IReadOnlyList<Use> Uses, IReadOnlyList<string> Notes, string? Reason, string? Problem)
{
    /// <summary>The kind of evidence for the inputs, as a result's inputChoice names it.</summary>
    public string? Source { get; private init; }

    public static ChannelUses Of(Recording recording, ChannelChoice choice)
    {
        try
        {
            var chosen = Selection.From(recording, choice);
            var basis = InputChoiceEntry.Of(chosen.InputChoice);
            string? reason = basis.Source is SettingSources.Given or SettingSources.Record ? null : basis.Reason;
            var uses = UsesOf(recording, chosen.Inputs, chosen.References, chosen.Outputs);
            return new(uses, chosen.Notes, reason, null) { Source = basis.Source };
        }
        catch (RecordException error)
        {
            return new(UsesDespiteFault(recording, choice), recording.Notes, null, error.Message);
        }
    }

    /// <summary>The roles are still worth showing where the rate, the stretch or the references are wrong.</summary>
    private static Use[] UsesDespiteFault(Recording recording, ChannelChoice choice)
    {
        try
        {
            var roles = (choice with { NeedsOutput = false }).Assign(recording, []);
            return UsesOf(recording, roles.Inputs, roles.References, roles.Outputs);
        }
        catch (RecordException)
        {
            return UsesOf(recording, [], [], []);
        }
    }

    private static Use[] UsesOf(
        Recording recording, IEnumerable<Channel> inputs, IEnumerable<Channel> references, IEnumerable<Channel> outputs)
    {
        var uses = inputs.Select(channel => (channel.Name, Use.Input))
            .Concat(references.Select(channel => (channel.Name, Use.Reference)))
            .Concat(outputs.Select(channel => (channel.Name, Use.Output)))
            .ToDictionary();
        return [.. recording.Channels.Select(channel =>
            channel.Role == ChannelRole.Time ? Use.Time : uses.GetValueOrDefault(channel.Name, Use.Unused))];
    }
}
