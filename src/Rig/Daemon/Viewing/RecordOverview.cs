using Rig.Daemon.Runs;
using Rig.Identification.Diagnosing;
using Rig.Records;
using Rig.Records.Native;
using Rig.Results;

namespace Rig.Daemon.Viewing;

/// <param name="Name">The channel's name.</param>
/// <param name="Role">What the settings make of it, or else what Rig guesses.</param>
/// <param name="Samples">How many it has.</param>
/// <param name="Unit">As the settings give it, or else the file.</param>
/// <param name="Sensor">What its unit or its record says that it measures.</param>
/// <param name="Clipping">Null unless it is clipped.</param>
internal sealed record ChannelOverview(
    string Name, Use Role, int Samples, string? Unit = null, string? Sensor = null, Clipping? Clipping = null);

/// <summary>What a file holds, and what an identification with some settings would take from it.</summary>
/// <param name="Format">The format's name, for people.</param>
/// <param name="Channels">In the order of their numbers.</param>
/// <param name="Start">Where the first sample lies: in seconds, or by its number if there is no rate.</param>
/// <param name="End">Where the last one does.</param>
/// <param name="Inputs">The first few inputs' spectra and pulses.</param>
/// <param name="Notes">What is suspicious in the file or in the choice.</param>
/// <param name="RateHz">Null if neither the file nor the settings give it.</param>
/// <param name="EarlyEnd">Why the run that made the record ended early.</param>
/// <param name="Problem">Why these settings cannot be identified with.</param>
/// <param name="InputReason">Why these are the inputs, if that was guessed.</param>
/// <param name="InputSource">What settled the inputs: given, record, names, signals or position.</param>
/// <param name="IsSpectrum">Whether the channels are parts of frequency responses, on an axis in Hz.</param>
internal sealed record RecordOverview(
    string Format,
    IReadOnlyList<ChannelOverview> Channels,
    double Start,
    double End,
    IReadOnlyList<InputView> Inputs,
    IReadOnlyList<string> Notes,
    double? RateHz = null,
    string? EarlyEnd = null,
    string? Problem = null,
    string? InputReason = null,
    string? InputSource = null,
    bool IsSpectrum = false)
{
    /// <summary>As many spectra as can be told apart in one plot.</summary>
    private const int MostInputViews = 6;

    public static RecordOverview Of(OpenRecord record, IdentifyRequest settings)
    {
        var recording = record.Recording;
        var roles = record.IsSpectrum
            ? new([.. recording.Channels.Select(_ => Use.Output)], recording.Notes, Reason: null, Problem: null)
            : ChannelUses.Of(recording, settings.ToSettings().Selection);
        var channels = recording.Channels.Select((channel, index) =>
        {
            string? unit = settings.UnitOf(channel.Name, channel.Unit);
            string? sensor = (channel.Role == ChannelRole.Output ? recording.Header?.Sensor : null)
                ?? (SensorGuess.Of(unit) is { } guess ? Words.Sensors.WordFor(guess) : null);
            var clipping = record.ClippingOf(index) is { Samples: > 0 } clipped ? clipped : null;
            return new ChannelOverview(channel.Name, roles.Uses[index], channel.Samples.Length, unit, sensor, clipping);
        }).ToList();

        // The axis is that of the channels in use, since a file of variables may hold others on any scale.
        var axes = channels.Index()
            .Where(channel => channel.Item is { Role: not Use.Time, Samples: > 0 })
            .GroupBy(channel => channel.Item.Role == Use.Unused).MinBy(group => group.Key)
            ?.Select(channel => record.AxisOf(channel.Index, settings)).ToList()
            ?? throw new RecordException("The file holds no samples.");
        var inputs = channels.Index().Where(channel => channel.Item.Role == Use.Input).Take(MostInputViews)
            .Select(input => InputView.Of(
                input.Index + 1,
                recording.Channels[input.Index].Samples,
                record.AxisOf(input.Index, settings),
                settings.FromSeconds,
                settings.ToSeconds));
        return new(
            recording.Format,
            channels,
            axes.Min(axis => axis.At(0)),
            axes.Max(axis => axis.At(axis.Length - 1)),
            [.. inputs.OfType<InputView>()],
            roles.Notes,
            axes[0].RateHz,
            recording.End is { Outcome: not RunOutcome.Done } end ? end.Cause ?? "It was cut short." : null,
            roles.Problem,
            roles.Reason,
            roles.Source,
            record.IsSpectrum);
    }
}
