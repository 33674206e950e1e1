using Rig.Acquisition.Devices;

namespace Rig.Acquisition.SoundCard;

/// <summary>What a card has agreed to for one direction.</summary>
/// <param name="Device">Its name in the config.</param>
/// <param name="Channels">The samples in a frame, which may be more than are used.</param>
/// <param name="Bits">The converters' resolution.</param>
/// <param name="PeriodFrames">How many frames it moves at a time.</param>
internal sealed record PcmShape(string Device, int Channels, int Bits, int PeriodFrames)
{
    /// <summary>The number of the card behind it; null if ALSA does not know.</summary>
    public int? Card { get; init; }

    /// <summary>Whether it stands behind a rate converter.</summary>
    public bool Resamples { get; init; }

    /// <summary>Whether other programs or other channels can get into it.</summary>
    public bool Mixes { get; init; }
}

/// <summary>
/// One direction of a sound card, as interleaved shares of full scale. A stream that has lost a frame never goes on:
/// from then on it throws a <see cref="RigException"/> that names the cause.
/// </summary>
internal interface IPcm : IDisposable
{
    PcmShape Shape { get; }

    /// <summary>How many frames can be written now.</summary>
    int Room { get; }

    /// <summary>How many frames lie between the program and the converter.</summary>
    long Delay { get; }

    /// <summary>Empties it for a new start.</summary>
    void Prepare();

    void Start();

    /// <summary>Stops at once and throws away what is waiting. It works in any state.</summary>
    void Stop();

    /// <summary>Takes up to a period of whole frames, for which there must be room.</summary>
    void Write(ReadOnlySpan<double> frames);

    /// <summary>Waits a moment for up to a period of frames, and returns how many came.</summary>
    int Read(Span<double> frames);
}
