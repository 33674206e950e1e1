namespace Rig.Identification.Designing;

/// <summary>
/// Where a drive should put its energy next, so that every damping comes to be known to one share of itself.
/// <para>
/// The information on a pole, 1/variance, grows in proportion to the energy under its peak. The constant depends on the
/// noise, the gains and the neighbours, and is read off the error bar that the energy so far has given. So a mode with
/// the relative error e after the energy X needs X·((e/target)² − 1) more. It gets that evenly over two half-widths to
/// either side, which gives four fifths of the information of the best design, two tones at ±0.71 half-widths (Pintelon
/// and Schoukens, System Identification, on optimal excitation), and does not depend on knowing just where those lie.
/// </para>
/// </summary>
internal sealed class DriveDesign
{
    /// <summary>
    /// The share of the power that stays on the whole band, to keep the model true between the peaks.
    /// </summary>
    private const double FloorShare = 0.1;

    private const double ReachWidths = 2, ReachSigmas = 2;

    /// <summary>A peak gets at least this many tones to either side.</summary>
    private const double ReachTones = 2;

    /// <summary>A damping that is known worse than this is planned for as if it were known this well.</summary>
    public const double WorstError = 0.6;

    /// <summary>
    /// A response's peak is about this many times further above its RMS value than a low-crest drive's.
    /// </summary>
    private const double CrestRatio = 2;

    private readonly Band band;
    private readonly List<(Mode Mode, double Exposure)> needs;

    /// <param name="modes">The modes so far.</param>
    /// <param name="played">The drive so far.</param>
    /// <param name="band">What may be excited.</param>
    /// <param name="target">For each mode, the relative error of its damping to aim at.</param>
    public DriveDesign(IEnumerable<Mode> modes, EnergySpectrum played, Band band, Func<Mode, double> target)
    {
        this.band = band;
        double Growth(Mode mode) =>
            Math.Pow(Math.Min(ErrorOf(mode), Math.Max(WorstError, 2 * target(mode))) / target(mode), 2) - 1;
        needs =
        [
            .. modes.Where(mode => ErrorOf(mode) > target(mode))
                .Select(mode => (Mode: mode, Exposure: played.Under(mode.FrequencyHz, WidthOf(mode)) * Growth(mode)))
                .OrderByDescending(need => need.Exposure),
        ];
    }

    /// <summary>The mode that needs the most.</summary>
    public Mode Neediest => needs[0].Mode;

    /// <summary>The time in which the slowest of the modes that need more rings up by a factor of e.</summary>
    public double SlowestSeconds => needs.Max(need => 1 / (Math.Tau * WidthOf(need.Mode)));

    /// <summary>The standard deviation of a mode's damping as a share of it.</summary>
    public static double ErrorOf(Mode mode) => mode.DampingStd / Math.Max(Math.Abs(mode.DampingRatio), 1e-300);

    /// <summary>The tones of a multisine, and the energy that the drive needs in all.</summary>
    /// <param name="toneHz">The spacing of the tones.</param>
    /// <param name="reach">How the sensors answer.</param>
    /// <param name="peakVolts">The most that the drive may be.</param>
    public (int[] Harmonics, double[] Sizes, double Energy) Tones(double toneHz, Reach reach, double peakVolts)
    {
        var harmonics = Harmonics(band, toneHz);
        var energies = new double[harmonics.Length];
        foreach (var (mode, exposure) in needs)
        {
            var weights = Array.ConvertAll(
                harmonics, h => 1 / (1 + Math.Pow((h * toneHz - mode.FrequencyHz) / WidthOf(mode), 2)));
            var middle = Math.Clamp(mode.FrequencyHz, harmonics[0] * toneHz, harmonics[^1] * toneHz);
            var reachHz =
                Math.Max(ReachWidths * WidthOf(mode) + ReachSigmas * mode.FrequencyStdHz, ReachTones * toneHz);
            int[] near = [.. Enumerable.Range(0, harmonics.Length)
                .Where(k => Math.Abs(harmonics[k] * toneHz - middle) <= reachHz)];
            var lacking = Math.Max(exposure - energies.Zip(weights, (energy, weight) => energy * weight).Sum(), 0);
            var each = lacking / near.Sum(k => weights[k]);
            Array.ForEach(near, k => energies[k] += each);
        }

        var floor = Floor(harmonics, toneHz, reach, peakVolts);
        var total = energies.Sum() / (1 - FloorShare);
        var level = FloorShare * total / floor.Sum();
        return (harmonics, [.. energies.Zip(floor, (energy, low) => Math.Sqrt((energy + level * low) / total))], total);
    }

    /// <summary>
    /// The powers of tones that search a whole band. They are equal, but where a tone would fill a sensor's range
    /// sooner than the drive's, they dip by as much.
    /// </summary>
    public static double[] Floor(int[] harmonics, double toneHz, Reach reach, double peakVolts) => Array.ConvertAll(
        harmonics, h => 1 / (1 + reach.PowerAt(h * toneHz) * Math.Pow(CrestRatio * peakVolts, 2)));

    /// <summary>The multiples of a spacing that lie in a band, and at least one.</summary>
    public static int[] Harmonics(Band band, double toneHz)
    {
        var first = Math.Max((int)Math.Ceiling(band.LowHz / toneHz), 1);
        return [.. Enumerable.Range(first, Math.Max((int)(band.HighHz / toneHz) - first + 1, 1))];
    }

    /// <summary>The half-power half-width, which is taken as no less than it is uncertain.</summary>
    private static double WidthOf(Mode mode) =>
        mode.FrequencyHz * Math.Max(Math.Abs(mode.DampingRatio), Math.Min(mode.DampingStd, 0.1));
}
