using Rig.Acquisition.Devices;
using Rig.Acquisition.Enabling;

namespace Rig.Acquisition.SoundCard;

/// <summary>
/// A sound card in full duplex. Its latency and its coupling capacitors are left in the record, for the model to find
/// or for a measured input to cancel. It owns both streams and the enable line.
/// </summary>
internal sealed class SoundCardRig(
    SoundCardSettings settings, IPcm output, IPcm input, IEnableLine? enable, IClock clock)
    : IRig
{
    // A converter's own filters move the level at which it clips a little below full scale.
    private const double ClippingShare = 0.99;

    private SoundCardRun? run;

    public string Identity =>
        $"Sound card {input.Shape.Device}: {input.Shape.Bits} bits at {settings.RateHz} Hz"
        + (output.Shape.Device == input.Shape.Device ? "" : $", with its output on {output.Shape.Device}");

    private Converter Dac => new(output.Shape.Bits, 2 * settings.OutputFullScaleVolts);

    public RigPlan Prepare(double periodSeconds)
    {
        string? flaw = Flaw();
        if (flaw is not null && !settings.MeasuresInput)
        {
            throw new RigException(
                $"{flaw}, which would bias the modes. Name one card directly, as 'rig probe' lists it, such as "
                + $"\"hw:1,0\". {SoundCardSettings.LoopBackAdvice}");
        }

        double clipsAt = ClippingShare * settings.InputFullScaleVolts;
        double period = settings.FramesPerTick / (settings.RateHz * settings.Clock.Ratio);
        double[] lags = new double[settings.InputChannels.Count];
        string[] hidden = input.Shape.Mixes
            ? [$"Others share the input {input.Shape.Device}, which can hide lost samples. Name the card directly."]
            : [];
        return new RigPlan(period, ClockKind.Hardware, lags, Dac.Range, Dac.StepVolts, new(-clipsAt, clipsAt))
        {
            IsBandLimited = true,
            IsDriveInStep = flaw is null,
            Warnings = [.. enable?.Warnings ?? [], .. hidden],
        };
    }

    public IReadOnlyList<string> Run(IDrive drive, ITickSink sink, CancellationToken stop)
    {
        var playout = new Playout(settings, drive, Dac.StepVolts);
        run = new SoundCardRun(settings, output, input, drive.IsSilent ? null : enable, clock);
        run.Play(playout, new Decimator(settings, playout, sink, drive.Ticks), stop);
        return [];
    }

    public RigPlan Revise(RigPlan plan) => plan with { IsDriveInStep = plan.IsDriveInStep && run?.SlipPpm is null };

    public void Neutral()
    {
        try
        {
            enable?.Set(false);
        }
        finally
        {
            output.Stop();
            input.Stop();
        }
    }

    public void Dispose()
    {
        enable?.Dispose();
        output.Dispose();
        input.Dispose();
    }

    /// <summary>Why what was played is no true account of the input, on the input's clock; null if it is.</summary>
    private string? Flaw()
    {
        var (played, heard) = (output.Shape, input.Shape);
        PcmShape[] both = [played, heard];
        bool isOneCard = played.Card is null ? played.Device == heard.Device : played.Card == heard.Card;
        return Array.Find(both, shape => shape.Resamples) is { } resampler ? $"The device {resampler.Device} resamples"
            : Array.Find(both, shape => shape.Mixes) is { } mixer ? $"The device {mixer.Device} mixes"
            : isOneCard ? null
            : $"The output {played.Device} and the input {heard.Device} are on different cards, with two clocks";
    }
}
