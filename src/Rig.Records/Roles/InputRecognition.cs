namespace Rig.Records.Roles;

/// <summary>
/// Finds the inputs of a file that does not state them. The first signal is the input unless the names or the samples
/// clearly show another.
/// </summary>
internal sealed class InputRecognition
{
    private readonly List<Channel> candidates;
    private readonly IReadOnlyList<Channel> outputs;
    private readonly Dictionary<Channel, Label> labels;

    /// <param name="candidates">The channels that are free to be inputs, in the file's order; at least one.</param>
    /// <param name="outputs">The channels that are known to be outputs.</param>
    public InputRecognition(List<Channel> candidates, IReadOnlyList<Channel> outputs)
    {
        (this.candidates, this.outputs) = (candidates, outputs);
        labels = Labels.Of([.. candidates, .. outputs]);
    }

    public (List<Channel> Inputs, InputChoice Choice) Inputs()
    {
        var signals = candidates.FindAll(channel => IsExcitation(channel) || Housekeeping.Describe(channel) is null);
        var (input, choice) = signals.Count > 0 ? Among(signals) : First(candidates[0]);

        // A constant first channel may be a dead input, and then a sensor must not take its place unnoticed.
        if (choice.Basis == InputBasis.Position && Housekeeping.IsConstant(candidates[0]))
        {
            (input, choice) = First(candidates[0]);
        }

        List<Channel> inputs = [.. signals.Where(channel => IsFellow(input, channel)).Prepend(input)];
        if (inputs.Count == 1 || !signals.Except(inputs).Concat(outputs).Any(channel => !AreNamedAlike(input, channel)))
        {
            return ([input], choice);
        }

        var fellows = string.Join(", ", inputs.Skip(1).Select(channel => $"'{channel.Name}'"));
        return (candidates.FindAll(inputs.Contains), new(
            choice.Basis == InputBasis.Position ? InputBasis.Names : choice.Basis,
            $"{choice.Reason}, and {fellows} {(inputs.Count == 2 ? "is" : "are")} of the same series"));
    }

    /// <summary>A warning if the first signal was passed over, or if an output is named as the excitation.</summary>
    public string? Doubt(ChannelRoles roles, IReadOnlyList<Channel> numbered)
    {
        string Numbers(params IEnumerable<Channel> channels) =>
            string.Join(',', channels.Select(channel => numbered.TakeWhile(other => other != channel).Count() + 1));
        var input = roles.Inputs[0];
        var chosen = roles.Outputs.Where(candidates.Contains).ToList();
        if (chosen is [var first, ..] && candidates.IndexOf(first) < candidates.IndexOf(input))
        {
            return $"'{first.Name}' comes first but is not taken as the input, because {roles.InputChoice.Reason}. "
                + $"Give --input {Numbers(roles.Inputs)} to confirm that, or --input {Numbers(first)} to overrule it.";
        }

        var reference = labels[input] is Label.Drive or Label.Reference ? $" --reference {Numbers(input)}" : "";
        return labels[input] is not (Label.Input or Label.Force) && chosen.Find(IsExcitation) is { } rival
            ? $"'{input.Name}' is taken as the input, but '{rival.Name}' looks like the excitation. "
                + $"If it is, give --input {Numbers(rival)}{reference}."
            : null;
    }

    private static (Channel, InputChoice) First(Channel channel) =>
        (channel, new(InputBasis.Position, $"'{channel.Name}' is the first signal"));

    private static (Channel, InputChoice) Named(Channel channel) => (channel, new(
        InputBasis.Names,
        $"'{channel.Name}' is {(channel.IsMarkedAsDrive ? "marked" : "labelled")} as an excitation"));

    private static bool AreNamedAlike(Channel one, Channel other) => Labels.Stem(one) == Labels.Stem(other);

    private bool IsExcitation(Channel channel) => labels[channel] is Label.Input or Label.Force or Label.Drive;

    private (Channel, InputChoice) Among(List<Channel> signals)
    {
        var first = signals[0];
        if (IsExcitation(first))
        {
            return Named(first);
        }

        // A force may answer a voltage or a current, so its name overrules only a first channel that is a response.
        var named = signals.Where(IsExcitation).MinBy(channel => labels[channel]);
        var overrules = named is not null
            && (labels[first] == Label.Response || (labels[first] == Label.None && labels[named] == Label.Input));
        if (overrules && SignalEvidence.DriveOf(named!, [first]) is null)
        {
            return Named(named!);
        }

        var rivals = signals.Where(channel => labels[channel] != Label.Response || labels[first] == Label.Response);
        return SignalEvidence.DriveOf(first, rivals) is var (drive, reason)
            ? (drive, new(InputBasis.Signals, reason))
            : First(first);
    }

    /// <summary>Whether a channel is a further input of the same series, as u2 is to u1.</summary>
    private bool IsFellow(Channel input, Channel other) =>
        other != input && AreNamedAlike(input, other) && other.Unit == input.Unit && labels[other] == labels[input]
        && other.Samples.Length == input.Samples.Length && other.SharesRateWith(input)
        && !Housekeeping.IsConstant(other)
        && (IsExcitation(other) || AreForces(input, other))
        && !SignalEvidence.AreCopies(input, other);

    /// <summary>F1 and F2 may be forces or floors, so their spectra must agree too.</summary>
    private static bool AreForces(Channel input, Channel other) =>
        Labels.Stem(other) == "f" && SignalEvidence.AreExcitedAlike(input, other);
}
