using Rig.Daemon.Runs;
using Rig.Identification.Diagnosing;
using Rig.Records;

namespace Rig.Daemon.Viewing;

/// <summary>A file in memory, with what has been worked out about its channels. One thread uses it at a time.</summary>
internal sealed class OpenRecord(Recording recording)
{
    private readonly Envelope?[] envelopes = new Envelope?[recording.Channels.Count];
    private readonly Clipping?[] clippings = new Clipping?[recording.Channels.Count];
    private readonly Dictionary<double[], bool> rising = [];

    public Recording Recording => recording;

    /// <summary>Whether the channels are parts of frequency responses, and their axis is in Hz.</summary>
    public bool IsSpectrum { get; private init; }

    public static OpenRecord Of(Recording file) =>
        file.Responses is { } responses ? new(responses.AsChannels(file.Format)) { IsSpectrum = true } : new(file);

    public Envelope EnvelopeOf(int channel) => envelopes[channel] ??= new(recording.Channels[channel].Samples);

    // The drive in Rig's own record is what was commanded, so its flat tops are really there.
    public Clipping ClippingOf(int channel) => clippings[channel] ??= recording.Channels[channel] switch
    {
        _ when IsSpectrum => Clipping.None,
        { Role: ChannelRole.Time } => Clipping.None,
        { Role: ChannelRole.Input or ChannelRole.Reference } when recording.Header is not null => Clipping.None,
        _ => Clipping.Of(recording.Channels[channel].Samples),
    };

    /// <summary>The axis on which <c>--from</c> and <c>--to</c> count.</summary>
    public TimeAxis AxisOf(int index, IdentifyRequest settings)
    {
        var channel = recording.Channels[index];
        int length = channel.Samples.Length;
        if ((IsSpectrum || settings.RateHz is null) && channel.Time is { Unit: not null, Samples: var stamps }
            && stamps.Length >= length && (IsSpectrum || Rises(stamps)))
        {
            return new(length, sample => stamps[sample], channel.RateHz);
        }

        // A variable with no rate of its own is drawn on the clock of the others.
        double? rateHz = settings.RateHz ?? channel.RateHz
            ?? recording.Channels.Select(other => other.RateHz).FirstOrDefault(rate => rate is not null);
        return rateHz is > 0 and { } rate && double.IsFinite(length / rate)
            ? new(length, sample => channel.StartSeconds + (sample / rate), rate)
            : new(length, sample => sample + 1, RateHz: null);
    }

    private bool Rises(double[] stamps)
    {
        if (!rising.TryGetValue(stamps, out bool rises))
        {
            rises = rising[stamps] = stamps is [var first, .., var last] && double.IsFinite(last - first)
                && Enumerable.Range(1, stamps.Length - 1).All(sample => stamps[sample] >= stamps[sample - 1]);
        }

        return rises;
    }
}
