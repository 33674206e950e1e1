using System.Numerics;
using Rig.Acquisition.Numerics;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Excitation;

/// <summary>Tones that all fit a whole number of times in one period.</summary>
internal sealed class Multisine : ISignal
{
    private readonly double[] period;
    private int next;

    /// <param name="periodTicks">The length of a period.</param>
    /// <param name="harmonics">The tones, as rising counts of cycles in a period.</param>
    /// <param name="sizes">Their amplitudes, on any scale.</param>
    /// <param name="phasing">How their phases are chosen.</param>
    /// <param name="seed">Fixes phases that are random.</param>
    public Multisine(int periodTicks, int[] harmonics, double[] sizes, Phases phasing, long seed)
    {
        var random = new SeededRandom(seed);
        double[] phases = phasing == Phases.Schroeder
            ? SchroederPhases(harmonics, sizes)
            : Array.ConvertAll(harmonics, _ => Math.Tau * random.Uniform());
        phases = phasing == Phases.LowCrest ? LowerCrest(harmonics, sizes, phases) : phases;
        double[] sum = Spectrum.Synthesise(periodTicks, harmonics, sizes, phases);
        double peak = Peak(sum);
        period = Array.ConvertAll(sum, value => value / peak);
    }

    /// <summary>One period, with a peak of 1.</summary>
    public ReadOnlySpan<double> Period => period;

    public int PeriodTicks => period.Length;

    public static Multisine Of(ExcitationSettings settings)
    {
        int[] harmonics = settings.Harmonics();
        double[] sizes = Array.ConvertAll(harmonics, h => settings.Slope == Slope.Pink ? 1 / Math.Sqrt(h) : 1);
        return new(settings.PeriodTicks, harmonics, sizes, settings.Phases, settings.Seed);
    }

    public double Next()
    {
        double value = period[next];
        next = next + 1 == period.Length ? 0 : next + 1;
        return value;
    }

    // Schroeder (1970): a sweep that stays at each tone for its share of the power, however the tones are spaced.
    private static double[] SchroederPhases(int[] harmonics, double[] sizes)
    {
        double[] phases = new double[harmonics.Length];
        double total = Power(sizes);
        double below = 0;
        for (int i = 1; i < harmonics.Length; i++)
        {
            below += sizes[i - 1] * sizes[i - 1];
            phases[i] = (phases[i - 1] - (Math.Tau * (harmonics[i] - harmonics[i - 1]) * below / total)) % Math.Tau;
        }

        return phases;
    }

    // Van der Ouderaa, Schoukens and Renneboog (1988): clip the peaks, keep the phases that result, restore the sizes.
    private static double[] LowerCrest(int[] harmonics, double[] sizes, double[] phases)
    {
        // Phases do not depend on the sampling, so they are sought on a grid that shows the peaks and transforms fast.
        int length = (int)Math.Min(BitOperations.RoundUpToPowerOf2(8 * (uint)harmonics[^1]), 1 << 19);
        int rounds = Math.Clamp(500_000 / length, 12, 100);
        double rms = Math.Sqrt(Power(sizes) / 2);
        var best = (Peak: double.PositiveInfinity, Phases: phases);
        for (int round = 0; round < rounds; round++)
        {
            double[] signal = Spectrum.Synthesise(length, harmonics, sizes, phases);

            // The margin keeps rounding errors from choosing between equals.
            best = Peak(signal) is var peak && peak < best.Peak * (1 - 1e-6) ? (peak, phases) : best;

            // Hard clipping moves fast, and light clipping ends lower.
            double level = rms * (0.7 + (0.6 * round / rounds));
            var bins = Spectrum.Of(Array.ConvertAll(signal, value => Math.Clamp(value, -level, level)));
            phases = Array.ConvertAll(harmonics, h => bins[h].Phase);
        }

        return best.Phases;
    }

    private static double Power(double[] sizes) => sizes.Sum(size => size * size);

    private static double Peak(double[] signal) => signal.Max(Math.Abs);
}
