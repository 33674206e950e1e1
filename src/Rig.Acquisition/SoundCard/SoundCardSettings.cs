using Rig.Acquisition.Devices;
using Rig.Acquisition.Enabling;
using Rig.Acquisition.Settings;
using Rig.Acquisition.SoundCard.Alsa;
using Rig.Acquisition.SoundCard.Filtering;

namespace Rig.Acquisition.SoundCard;

/// <summary>The [sound-card] table.</summary>
internal sealed class SoundCardSettings : IRigSettings
{
    public const string LoopBackAdvice =
        "It does no harm if the output is looped back to a spare input, as a [[sensor]] with role = \"force\".";

    // Slower ticks would need a filter of seconds, for frequencies that a card's capacitors hardly pass.
    private const double LowestTickRateHz = 100;

    // The drive's frequencies are off by as much as the ticks' rate is from the one asked for.
    private const double RateTolerance = 0.01;

    private readonly string inputDevice;
    private readonly string outputDevice;

    public SoundCardSettings(
        Section section,
        ExperimentSettings experiment,
        ExcitationSettings excitation,
        DriveSettings drive,
        IReadOnlyList<SensorSettings> sensors)
    {
        inputDevice = section.Text("device", "hw:1,0");
        outputDevice = section.Text("output_device", inputDevice);
        RateHz = section.Integer("rate_hz", 48_000, 8000, 384_000);
        OutputChannel = section.Integer("output_channel", 0, 0, 63);
        OutputFullScaleVolts = section.Number("output_full_scale_v", 2, 0.001, ChannelSettings.MostVolts);
        InputFullScaleVolts = section.Number("input_full_scale_v", 4, 0.001, ChannelSettings.MostVolts);
        BufferSeconds = section.Number("buffer_s", 0.2, 0.04, 2);
        Clock = ClockSettings.Read(section, ClockSettings.CrystalPpm);
        Enable = new EnableSettings(section);

        InputChannels = [.. sensors.Select(sensor => sensor.Channel)];
        MeasuresInput = sensors.Any(sensor => sensor.Role == SensorRole.Force);
        (PeakVolts, SettleSeconds) = (excitation.PeakVolts, drive.SettleSeconds);
        FramesPerTick = (int)Math.Max(1, Math.Round(RateHz / experiment.RateHz));
        RequireRateAndBand(experiment, excitation);
    }

    /// <summary>The converters' rate.</summary>
    public int RateHz { get; }

    public int FramesPerTick { get; }

    public int OutputChannel { get; }

    public IReadOnlyList<int> InputChannels { get; }

    public double OutputFullScaleVolts { get; }

    public double InputFullScaleVolts { get; }

    /// <summary>How long the host may stall, and so how long the card may play unwatched.</summary>
    public double BufferSeconds { get; }

    public ClockSettings Clock { get; }

    public EnableSettings Enable { get; }

    public bool MeasuresInput { get; }

    public double PeakVolts { get; }

    public double SettleSeconds { get; }

    /// <summary>None, as ALSA itself gives a card to one program at a time.</summary>
    public IReadOnlyList<string> Devices => [];

    public IEnumerable<double> RatesNear(double rateHz)
    {
        int step = (int)Math.Ceiling(RateTolerance * FramesPerTick);
        return new[] { FramesPerTick - step, FramesPerTick + step }
            .Where(frames => frames > 0).Select(frames => (double)RateHz / frames);
    }

    public IRig Open(CancellationToken stop)
    {
        // The enable line comes first: a card may click as it is opened, or may be missing after a crash.
        var enable = Enable.Open();
        AlsaPcm? output = null;
        try
        {
            output = AlsaPcm.Open(new(outputDevice, IsPlayback: true, RateHz, OutputChannel, BufferSeconds));
            var input = AlsaPcm.Open(new(inputDevice, IsPlayback: false, RateHz, InputChannels.Max(), BufferSeconds));
            return new SoundCardRig(this, output, input, enable, new SystemClock());
        }
        catch
        {
            enable?.Dispose();
            output?.Dispose();
            throw;
        }
    }

    private void RequireRateAndBand(ExperimentSettings experiment, ExcitationSettings excitation)
    {
        double tickRateHz = (double)RateHz / FramesPerTick;
        string rateKey = experiment.Section.Has("period_s") ? "period_s" : "rate_hz";
        experiment.Section.Require(
            experiment.RateHz >= LowestTickRateHz,
            rateKey,
            $"must give at least {LowestTickRateHz} Hz on a sound card");
        experiment.Section.Require(
            Math.Abs((tickRateHz / experiment.RateHz) - 1) <= RateTolerance,
            rateKey,
            $"must divide sound-card.rate_hz, {RateHz} Hz. The nearest rate that does is {tickRateHz:G6} Hz");

        double flatHz = LowPass.PassEdge * experiment.RateHz;
        excitation.Section.Require(
            !((excitation.Band?.HighHz ?? excitation.TonesHz?.Max()) > flatHz * (1 + 1e-9)),
            excitation.Band is null ? "tones_hz" : "band_hz",
            $"must end by {flatHz:G6} Hz on a sound card, which is {LowPass.PassEdge} of the experiment's rate");
    }
}
