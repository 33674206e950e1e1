using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Enabling;
using Rig.Acquisition.SoundCard;

namespace Rig.Acquisition.Tests.SoundCard;

/// <summary>
/// A card of two channels in virtual time, whose second output is wired to its second input with no delay.
/// </summary>
internal sealed class LoopedCard : IEnableLine
{
    public const int RateHz = 48_000;

    private const int Period = 480;
    private const int BufferFrames = 20 * Period;

    private readonly Queue<double> queued = new(2 * BufferFrames);
    private readonly VirtualClock clock = new();

    public long Frames { get; private set; }

    /// <summary>What the input reads, as a share of full scale, given the frame's number and the output.</summary>
    public Func<long, double, double> Wire { get; init; } = (_, output) => output;

    /// <summary>The frame from which the input gives nothing.</summary>
    public long FreezesAt { get; init; } = long.MaxValue;

    public bool IsPlaying { get; private set; }

    public bool IsEnabled { get; private set; }

    public long EnabledAt { get; private set; }

    /// <summary>
    /// Whether the amplifier was on as the stream started or stopped, or off while the output was not silent.
    /// </summary>
    public bool WasEnabledWrongly { get; private set; }

    public double Peak { get; private set; }

    public double Seconds => clock.Seconds;

    public IReadOnlyList<string> Warnings => [];

    /// <summary>A config for this card, at which a share of full scale is a volt.</summary>
    public static Config Config(string more = "", string sensor = "") => Configs.Parse($$"""
        rig = 'sound-card'
        sound-card = { output_channel = 1, output_full_scale_v = 1, input_full_scale_v = 1 }
        experiment = { rate_hz = 3000, duration_s = 1 }
        drive.limit_v = 0.5
        sensor = [{ channel = 1{{sensor}} }]
        {{more}}
        """);

    public IRig Open(Config config) =>
        new SoundCardRig((SoundCardSettings)config.Rig, new Side(this, true), new Side(this, false), this, clock);

    public void Set(bool on) => (IsEnabled, EnabledAt) = (on, on ? Frames : EnabledAt);

    public void Dispose()
    {
    }

    private int RunPeriod(Span<double> frames)
    {
        clock.Seconds += (double)Period / RateHz;
        if (Frames >= FreezesAt)
        {
            return 0;
        }

        for (int i = 0; i < Period; i++)
        {
            double output = queued.Dequeue();
            WasEnabledWrongly |= output != 0 && !IsEnabled;
            Peak = Math.Max(Peak, Math.Abs(output));
            frames[(2 * i) + 1] = Wire(Frames++, output);
        }

        return Period;
    }

    private void Switch(bool playing) => (IsPlaying, WasEnabledWrongly) = (playing, WasEnabledWrongly || IsEnabled);

    private sealed class Side(LoopedCard card, bool isOutput) : IPcm
    {
        public PcmShape Shape { get; } = new("hw:9,0", 2, 24, Period);

        public int Room => BufferFrames - card.queued.Count;

        public long Delay => isOutput ? card.queued.Count : 0;

        public void Prepare() => card.queued.Clear();

        public void Start() => card.Switch(isOutput || card.IsPlaying);

        public void Stop() => card.Switch(!isOutput && card.IsPlaying);

        public void Write(ReadOnlySpan<double> frames)
        {
            for (int i = 0; i < frames.Length; i += 2)
            {
                Assert.True(frames[i] == 0);
                card.queued.Enqueue(frames[i + 1]);
            }
        }

        public int Read(Span<double> frames) => card.RunPeriod(frames);

        public void Dispose()
        {
        }
    }
}
