using Rig.Acquisition.Devices;
using Rig.Acquisition.SoundCard.Filtering;

namespace Rig.Acquisition.SoundCard;

/// <summary>
/// Turns the input's frames into ticks as they arrive. The frames that were played go through the same filter as the
/// sensors', so the filter cancels from every response.
/// </summary>
internal sealed class Decimator
{
    private readonly SoundCardSettings settings;
    private readonly Playout playout;
    private readonly ITickSink sink;
    private readonly long ticks;
    private readonly double[] taps;
    private readonly DelayLine drive;
    private readonly Input[] inputs;
    private readonly double[] readings;
    private long added;

    public Decimator(SoundCardSettings settings, Playout playout, ITickSink sink, long ticks)
    {
        (this.settings, this.playout, this.sink, this.ticks) = (settings, playout, sink, ticks);
        taps = LowPass.Taps(settings.FramesPerTick);
        drive = new DelayLine(taps.Length);
        inputs = [.. settings.InputChannels.Select(channel => new Input(channel, new DelayLine(taps.Length)))];
        readings = new double[inputs.Length];
    }

    /// <summary>How many frames it has taken.</summary>
    public long Frames { get; private set; }

    public bool IsFinished => added == ticks;

    /// <param name="frame">One share of full scale for each of the card's inputs.</param>
    public void Take(ReadOnlySpan<double> frame)
    {
        drive.Push(playout.At(Frames));
        foreach (var input in inputs)
        {
            input.Take(frame[input.Channel] * settings.InputFullScaleVolts);
        }

        if (Frames % settings.FramesPerTick == 0)
        {
            EndTick();
        }

        Frames++;
    }

    private void EndTick()
    {
        long? tick = (Frames - playout.FirstFrame) / settings.FramesPerTick;
        for (int s = 0; s < inputs.Length; s++)
        {
            // The filter would hide a clipped frame, and delay one that is past its abort level.
            var (least, most) = inputs[s].TakeExtremes();
            if (tick is { } now && !IsFinished)
            {
                sink.Sense(Math.Clamp(now, 0, ticks - 1), s, least);
                sink.Sense(Math.Clamp(now, 0, ticks - 1), s, most);
            }
        }

        if (tick >= LowPass.DelayTicks && !IsFinished)
        {
            for (int s = 0; s < inputs.Length; s++)
            {
                readings[s] = inputs[s].Line.Convolve(taps);
            }

            sink.Add(added++, 0, drive.Convolve(taps), readings);
        }
    }

    private sealed class Input(int channel, DelayLine line)
    {
        private (double Least, double Most) extremes = (double.MaxValue, double.MinValue);

        public int Channel => channel;

        public DelayLine Line => line;

        public void Take(double volts)
        {
            line.Push(volts);
            extremes = (Math.Min(extremes.Least, volts), Math.Max(extremes.Most, volts));
        }

        public (double Least, double Most) TakeExtremes()
        {
            var taken = extremes;
            extremes = (double.MaxValue, double.MinValue);
            return taken;
        }
    }
}
