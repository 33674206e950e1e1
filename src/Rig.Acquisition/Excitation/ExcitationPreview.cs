using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Excitation;

/// <summary>What an excitation will look like at full level. It needs no rig.</summary>
/// <param name="PeriodSeconds">The time between ticks.</param>
/// <param name="Ticks">The length of the whole run, with its ramps.</param>
/// <param name="Volts">One period of a multisine, or the start of the noise.</param>
/// <param name="FrequenciesHz">The lines of the spectrum of <paramref name="Volts"/>.</param>
/// <param name="AmplitudesVolts">The size of each line.</param>
internal sealed record ExcitationPreview(
    double PeriodSeconds, long Ticks, double[] Volts, double[] FrequenciesHz, double[] AmplitudesVolts)
{
    private const int NoiseTicks = 8192;

    public double PeakVolts => Volts.Max(Math.Abs);

    public double RmsVolts => Math.Sqrt(Volts.Average(value => value * value));

    public double CrestFactor => PeakVolts / RmsVolts;

    public static ExcitationPreview Of(Config config)
    {
        var drive = new Drive(config, 0);
        bool periodic = config.Excitation.Kind == ExcitationKind.Multisine;
        double[] volts =
            new double[periodic ? config.Excitation.PeriodTicks : Math.Min(NoiseTicks, config.Experiment.Ticks)];
        for (long left = drive.RampTicks; left > 0;)
        {
            left -= drive.Read(volts.AsSpan(0, (int)Math.Min(left, volts.Length)));
        }

        drive.Read(volts);
        var bins = Spectrum.Of(volts);
        return new ExcitationPreview(
            config.Experiment.PeriodSeconds,
            drive.Ticks,
            volts,
            [.. Enumerable.Range(0, bins.Length).Select(line => line * config.Experiment.RateHz / volts.Length)],
            Array.ConvertAll(bins, bin => bin.Magnitude));
    }
}
