using Rig.Acquisition.Devices;
using Rig.Acquisition.SoundCard.Filtering;

namespace Rig.Acquisition.SoundCard;

/// <summary>
/// The volts of each frame of the output: silence, then from <see cref="Begin"/> the drive at the card's rate, then
/// silence. The latest frames are kept, since the card takes each one well before the record does.
/// </summary>
internal sealed class Playout
{
    // Beyond the card's buffer, this lets two clocks 100 ppm apart run for five hours.
    private const double SpareSeconds = 2;

    private readonly IDrive drive;
    private readonly double stepVolts;
    private readonly double mostVolts;
    private readonly double[][] phases;
    private readonly DelayLine ticks;
    private readonly double[] frames;
    private long generated;

    /// <param name="settings">The rates, the buffer and the peak.</param>
    /// <param name="drive">The drive, at the ticks' rate.</param>
    /// <param name="stepVolts">One code of the output.</param>
    public Playout(SoundCardSettings settings, IDrive drive, double stepVolts)
    {
        (this.drive, this.stepVolts) = (drive, stepVolts);
        mostVolts = Math.Floor(settings.PeakVolts / stepVolts) * stepVolts;

        // Polyphase interpolation: frame p of a tick uses every tap whose place in its own tick is p.
        int count = settings.FramesPerTick;
        var taps = LowPass.Taps(count).Index().ToLookup(tap => tap.Index % count, tap => count * tap.Item);
        phases = [.. taps.Select(phase => phase.ToArray())];
        ticks = new DelayLine(phases[0].Length);
        frames = new double[(int)((settings.BufferSeconds + SpareSeconds) * settings.RateHz)];
    }

    /// <summary>The frame at which the drive's first tick is played; null until it has been begun.</summary>
    public long? FirstFrame { get; private set; }

    /// <summary>Starts the drive behind all the frames that have been asked for.</summary>
    public void Begin() => FirstFrame = generated + (LowPass.DelayTicks * phases.Length);

    public double At(long frame)
    {
        while (frame >= generated)
        {
            GenerateTick();
        }

        return frame >= generated - frames.Length
            ? frames[frame % frames.Length]
            : throw new RigException($"The card's output and input have drifted over {SpareSeconds} s apart.");
    }

    private void GenerateTick()
    {
        Span<double> volts = stackalloc double[1];
        ticks.Push(FirstFrame is not null && drive.Read(volts) == 1 ? volts[0] : 0);
        foreach (double[] phase in phases)
        {
            // A smooth curve can peak between the ticks. It is clipped, and the record holds what was really played.
            double rounded = Math.Round(ticks.Convolve(phase) / stepVolts) * stepVolts;
            frames[generated++ % frames.Length] = Math.Clamp(rounded, -mostVolts, mostVolts);
        }
    }
}
