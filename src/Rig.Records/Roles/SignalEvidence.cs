namespace Rig.Records.Roles;

/// <summary>Tells from the samples alone that one channel drives another.</summary>
internal static class SignalEvidence
{
    /// <summary>A drive's spectrum is at least this many times as wide as that of the resonances it excites.</summary>
    private const double LeastWidthRatio = 4;

    /// <summary>A dead sensor's noise is broad too, but under a quarter of it seems coherent by chance.</summary>
    private const double LeastCoherentShare = 0.4;

    /// <summary>Inputs that are more alike than this cannot be told apart, and are one drive seen twice.</summary>
    private const double MostSharedByInputs = 0.8;

    /// <summary>A spectrum's width takes fourth powers of the samples, which must stay finite.</summary>
    private const double LargestValue = 1e60;

    /// <summary>The candidate that clearly drives a channel, with the reason, or null if none does.</summary>
    public static (Channel Drive, string Reason)? DriveOf(Channel response, IEnumerable<Channel> candidates)
    {
        var others = candidates.Where(candidate => AreComparable(response, candidate)).ToList();
        return others.Count == 0 || Pulse.In(response.Samples) is not null
            ? null
            : Hammer(response, others) ?? BroadDrive(response, others);
    }

    /// <summary>Whether a channel has as flat a spectrum as an input, and within an octave as wide.</summary>
    public static bool AreExcitedAlike(Channel input, Channel other)
    {
        if (!AreComparable(input, other))
        {
            return false;
        }

        CoarseSpectrum one = new(input.Samples), two = new(other.Samples);
        return one.IsFlat && two.IsFlat && Math.Abs(Math.Log2(one.Width / two.Width)) < 1;
    }

    /// <summary>Whether one channel is little more than a filtered copy of another.</summary>
    public static bool AreCopies(Channel one, Channel other) =>
        AreComparable(one, other)
        && new CoarseSpectrum(one.Samples) is { IsFlat: true } spectrum
        && spectrum.ShareCoherentWith(new CoarseSpectrum(other.Samples)) > MostSharedByInputs;

    private static bool AreComparable(Channel one, Channel other) =>
        one != other && one.Samples.Length == other.Samples.Length && one.Samples.Length >= CoarseSpectrum.LeastSamples
        && one.SharesRateWith(other) && IsWhole(one) && IsWhole(other);

    private static bool IsWhole(Channel channel) =>
        Array.TrueForAll(channel.Samples, value => Math.Abs(value) < LargestValue);

    private static (Channel, string)? Hammer(Channel response, List<Channel> candidates)
    {
        // An accelerometer under the hammer has a blow in it too, but swings back further.
        var hammer = candidates.Select(channel => (Channel: channel, Pulse: Pulse.In(channel.Samples)))
            .Where(one => one.Pulse?.SetsRinging(response.Samples) == true)
            .OrderBy(one => one.Pulse!.Rebound).Select(one => one.Channel).FirstOrDefault();
        return hammer is null ? null : (hammer, $"'{hammer.Name}' holds an impact, after which '{response.Name}' "
            + "rings");
    }

    private static (Channel, string)? BroadDrive(Channel response, List<Channel> candidates)
    {
        var answer = new CoarseSpectrum(response.Samples);
        if (!answer.IsResonant)
        {
            return null;
        }

        var drive = candidates.Select(channel => (Channel: channel, Spectrum: new CoarseSpectrum(channel.Samples)))
            .Where(one => one.Spectrum.Width > LeastWidthRatio * answer.Width)
            .Where(one => one.Spectrum.IsFlat || IsSwitched(one.Channel))
            .Where(one => one.Spectrum.ShareCoherentWith(answer) > LeastCoherentShare)
            .OrderByDescending(one => one.Spectrum.Width).Select(one => one.Channel).FirstOrDefault();
        return drive is null
            ? null
            : (drive, $"'{drive.Name}' has a broad spectrum, and '{response.Name}' resonates to it");
    }

    /// <summary>Whether it is held at one of two levels, as a binary sequence is.</summary>
    private static bool IsSwitched(Channel channel) => !channel.Samples.Distinct().Skip(2).Any();
}
