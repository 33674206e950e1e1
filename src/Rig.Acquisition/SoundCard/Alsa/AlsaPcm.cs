using Rig.Acquisition.Devices;
using static Rig.Acquisition.SoundCard.Alsa.LibAsound;

namespace Rig.Acquisition.SoundCard.Alsa;

/// <summary>One direction of an ALSA device. It never recovers from an xrun, as that would join up a gap.</summary>
internal sealed class AlsaPcm : IPcm
{
    // SND_PCM_NONBLOCK, and the four flags that keep ALSA from converting rate, channels, format or level unasked.
    private const int OpenMode = 0x1 | 0x10000 | 0x20000 | 0x40000 | 0x80000;

    // Short enough that a stop is not held up by a card that has fallen silent.
    private const int WaitMilliseconds = 20;

    private readonly nint pcm;
    private readonly int direction;
    private readonly SampleFormat format;
    private readonly byte[] bytes;

    private AlsaPcm(nint pcm, int direction, SampleFormat format, PcmShape shape)
    {
        (this.pcm, this.direction, this.format, Shape) = (pcm, direction, format, shape);
        bytes = new byte[shape.PeriodFrames * shape.Channels * format.Bytes];
    }

    public PcmShape Shape { get; }

    public int Room => (int)Check(snd_pcm_avail(pcm));

    public long Delay
    {
        get
        {
            Check(snd_pcm_delay(pcm, out nint frames));
            return frames;
        }
    }

    public static AlsaPcm Open(PcmRequest request)
    {
        if (!TryLoad())
        {
            throw new RigException(OperatingSystem.IsLinux()
                ? "The sound-card rig needs ALSA's library, libasound.so.2. Run 'sudo apt install libasound2'."
                : "The sound-card rig needs Linux.");
        }

        int direction = request.IsPlayback ? PlaybackStream : CaptureStream;
        if (snd_pcm_open(out nint pcm, request.Device, direction, OpenMode) is < 0 and int error)
        {
            throw CannotOpen(request, error);
        }

        try
        {
            var (format, shape) = new PcmSetup(pcm, request).Apply(() => OpensAgain(request.Device, direction));
            return new AlsaPcm(pcm, direction, format, shape);
        }
        catch
        {
            _ = snd_pcm_close(pcm);
            throw;
        }
    }

    public void Prepare() => Check(snd_pcm_prepare(pcm));

    public void Start() => Check(snd_pcm_start(pcm));

    // This fails only for a stream that has stopped already, or whose card has gone.
    public void Stop() => _ = snd_pcm_drop(pcm);

    public void Write(ReadOnlySpan<double> frames)
    {
        for (int i = 0; i < frames.Length; i++)
        {
            format.Write(frames[i], bytes.AsSpan(i * format.Bytes));
        }

        int count = frames.Length / Shape.Channels;
        if (Check(snd_pcm_writei(pcm, bytes, count)) != count)
        {
            throw Fault(Xrun);
        }
    }

    public int Read(Span<double> frames)
    {
        nint result = snd_pcm_wait(pcm, WaitMilliseconds);
        result = result < 0 ? result : snd_pcm_readi(pcm, bytes, Shape.PeriodFrames);
        int count = result is TryAgain or Interrupted ? 0 : (int)Check(result);
        for (int i = 0; i < count * Shape.Channels; i++)
        {
            frames[i] = format.Read(bytes.AsSpan(i * format.Bytes));
        }

        return count;
    }

    public void Dispose() => _ = snd_pcm_close(pcm);

    private static bool OpensAgain(string device, int direction) =>
        snd_pcm_open(out nint second, device, direction, OpenMode) == 0 && snd_pcm_close(second) <= 0;

    private static RigException CannotOpen(PcmRequest request, int error) => error switch
    {
        AccessDenied => DeviceFile.NoPermission($"the sound card {request.Device}", "audio"),
        Busy => new($"The sound card {request.Device} is in use by another program, such as a run, or a desktop's "
            + "sound server. In the desktop's sound settings, set this card's profile to Off."),
        NoSuchFile or NoSuchDevice or NoSuchAddress => new(
            $"There is no such sound card as {request.Device}, or it has no {request.Side}. "
            + "Check the cable, and see 'rig probe' for the cards that there are."),
        _ => new($"Cannot open the {request.Side} of the sound card {request.Device}: {Explain(error)}."),
    };

    private nint Check(nint result) => result >= 0 ? result : throw Fault(result);

    private RigException Fault(nint error) => new((int)error switch
    {
        Xrun => $"The sound card {Shape.Device} had an xrun: its "
            + (direction == PlaybackStream ? "output ran out of samples" : "input was not read in time")
            + ". The record ends before the gap. Lighten the machine's load, or raise sound-card.buffer_s.",
        NoSuchDevice or NoSuchAddress or BadState =>
            $"The sound card {Shape.Device} has gone: it was unplugged, or lost power.",
        Suspended => $"The sound card {Shape.Device} was suspended, as when the machine goes to sleep.",
        _ => $"The sound card {Shape.Device} failed: {Explain(error)}.",
    });
}
