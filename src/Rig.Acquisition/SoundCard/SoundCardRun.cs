using Rig.Acquisition.Devices;
using Rig.Acquisition.Enabling;

namespace Rig.Acquisition.SoundCard;

/// <summary>
/// One run on a card: keeps its output fed, enables the amplifier in silence, and takes in what it hears.
/// </summary>
internal sealed class SoundCardRun(
    SoundCardSettings settings, IPcm output, IPcm input, IEnableLine? enable, IClock clock)
{
    // An interface may take a while to lock to a new rate. Once the drive is on, it gets no longer than a board does.
    private const double StartSeconds = 3;
    private const double WatchSeconds = 0.2;
    private const double LongestWaitSeconds = 0.05;

    private readonly double[] outgoing = new double[output.Shape.PeriodFrames * output.Shape.Channels];
    private readonly double[] incoming = new double[input.Shape.PeriodFrames * input.Shape.Channels];
    private readonly SlipMeter slip = new();
    private long written;

    /// <summary>How much faster the output's clock has been seen to run than the input's; null if no faster.</summary>
    public double? SlipPpm => slip.Ppm;

    public void Play(Playout playout, Decimator decimator, CancellationToken stop)
    {
        output.Prepare();
        input.Prepare();
        Feed(playout);

        // The input starts first, so that the response can only come later than its drive.
        input.Start();
        output.Start();
        var patience = new Patience(clock, StartSeconds);
        while (!decimator.IsFinished && !stop.IsCancellationRequested)
        {
            int frames = input.Read(incoming);
            if (frames == 0)
            {
                RequireInput(patience);
                continue;
            }

            // This throws if the output has had a gap, so frames from after one never reach the record.
            Feed(playout);
            for (int frame = 0; frame < frames; frame++)
            {
                decimator.Take(incoming.AsSpan(frame * input.Shape.Channels, input.Shape.Channels));
            }

            CompareClocks(decimator.Frames);
            if (playout.FirstFrame is null && decimator.Frames >= settings.SettleSeconds * settings.RateHz)
            {
                // All that is queued is silence, so the amplifier comes on in silence however late this is.
                enable?.Set(true);
                playout.Begin();
                double periodSeconds = (double)input.Shape.PeriodFrames / settings.RateHz;
                patience = new Patience(clock, WatchSeconds + periodSeconds, LongestWaitSeconds);
            }

            patience.Renew();
        }
    }

    private void RequireInput(Patience patience)
    {
        if (patience.HasRunOut())
        {
            throw new RigException(
                $"The sound card {input.Shape.Device} has stopped giving samples. Check its cable, and that it is "
                + "not waiting for an external clock.");
        }
    }

    private void Feed(Playout playout)
    {
        int channels = output.Shape.Channels;
        for (int room = output.Room; room > 0; room -= output.Shape.PeriodFrames)
        {
            int count = Math.Min(room, output.Shape.PeriodFrames);
            for (int i = 0; i < count; i++)
            {
                outgoing[(i * channels) + settings.OutputChannel] =
                    playout.At(written++) / settings.OutputFullScaleVolts;
            }

            output.Write(outgoing.AsSpan(0, count * channels));
        }
    }

    private void CompareClocks(long framesRead)
    {
        long before = framesRead + input.Delay, played = written - output.Delay, after = framesRead + input.Delay;

        // If the input has moved on meanwhile, the two positions are not of one instant.
        if (after - before < input.Shape.PeriodFrames / 2)
        {
            double captured = (before + after) / 2.0;
            slip.Add(captured / settings.RateHz, (played - captured) / settings.RateHz);
        }

        if (slip.Ppm is { } ppm && !settings.MeasuresInput)
        {
            throw new RigException(
                $"The clocks of the card's output and input differ by {Math.Abs(ppm):F0} ppm, which would bias the "
                + $"modes. {SoundCardSettings.LoopBackAdvice}");
        }
    }
}
