using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>
/// Finds the frequencies that a test excites: from its references if it has them, or else from its inputs.
/// </summary>
internal static class ExcitedBand
{
    private const int Blocks = 128;

    /// <summary>The first few lines hold a sensor's drift, which is no excitation.</summary>
    private const int DriftLines = 3;

    /// <summary>
    /// Within 30 dB of the strongest part always counts, and within 60 dB if it is clear of the channel's noise.
    /// </summary>
    private const double AlwaysShare = 1e-3,
        NeverShare = 1e-6,
        ClearOfNoise = 30;

    /// <summary>
    /// Feedback and distortion put some power on a multisine's skipped lines, but 17 dB less than on its tones.
    /// </summary>
    private const double ToneShare = 0.02;

    /// <summary>A weak tone beyond the strong ones stands 50 dB above the quietest lines.</summary>
    private const double ToneClearance = 1e5;

    /// <summary>The lowest and highest excited frequency of a record that has all its lines.</summary>
    public static (double Low, double High) Of(RecordSpectrum record, InputCharacter[] inputs, ChannelScales scales)
    {
        var (lines, signals) = (record.Lines, Signals(record));
        var isImpact = inputs.All(input => input.IsImpact);
        using var scratch = new Scratch(lines.Count);
        var powers = scratch.Values;
        powers.Clear();
        foreach (var signal in signals)
        {
            for (var k = 0; k < powers.Length; k++)
            {
                // Hann's window keeps the leakage from a steady signal's ends out, but would lose an early hit.
                var inside = k > 0 && k + 1 < powers.Length && !isImpact;
                powers[k] +=
                    inside ? (signal[k] - (signal[k - 1] + signal[k + 1]) * 0.5).Power()
                    : isImpact ? signal.Power(k)
                    : 0;
            }
        }

        int width = Math.Max(4, lines.Count / Blocks),
            start = Math.Min(DriftLines, lines.Count / 8);
        var levels = new List<double>();
        for (var first = start; first < powers.Length; first += width)
        {
            levels.Add(Statistics.Mean(powers[first..Math.Min(first + width, powers.Length)]));
        }

        var noise = isImpact
            ? record.Length * inputs.Zip(scales.Inputs, (input, size) => Math.Pow(input.Noise / size, 2)).Sum()
            : levels.Order().ElementAt(levels.Count / 20);
        var limit = Math.Clamp(ClearOfNoise * noise, NeverShare * levels.Max(), AlwaysShare * levels.Max());
        int lowest = levels.FindIndex(level => level >= limit),
            highest = levels.FindLastIndex(level => level >= limit);
        int low = lowest == 0 ? 0 : start + lowest * width;
        var high = Math.Min(start + (highest + 1) * width, lines.Count) - 1;

        // A sharp edge lies somewhere inside its block.
        var next = Math.Max(levels[lowest], levels[Math.Min(lowest + 1, highest)]);
        while (low < high && Power(signals, low) < AlwaysShare * next)
        {
            low++;
        }

        next = Math.Max(levels[highest], levels[Math.Max(highest - 1, lowest)]);
        while (high > low && Power(signals, high) < AlwaysShare * next)
        {
            high--;
        }

        return (lines[low], lines[high]);
    }

    /// <summary>The bins that hold the tones of a mean period that has all its lines.</summary>
    public static int[] Tones(RecordSpectrum period)
    {
        var signals = Signals(period);
        var powers = Enumerable.Range(0, period.Lines.Count).Select(k => Power(signals, k)).ToArray();

        // The power of the line that a typical part of the energy lies on.
        var typical = powers.Sum(power => power * power) / powers.Sum();

        // A sloping spectrum, or a force that drops out, has weak tones too. They are not skipped lines, and they lie
        // among the strong ones or, with no feedback to put distortion there, far above the lines that nothing excites.
        int first = Array.FindIndex(powers, IsStrong),
            last = Array.FindLastIndex(powers, IsStrong);
        var floor = ToneClearance * powers.Order().ElementAt(powers.Length / 20);
        return
        [
            .. new InputSpectra(period.Lines, signals)
                .Kinds.Excited.Where(k =>
                    IsStrong(powers[k])
                    || (powers[k] > AlwaysShare * typical && ((k > first && k < last) || powers[k] > floor)))
                .Select(k => period.Lines.Bins[k]),
        ];

        bool IsStrong(double power) => power > ToneShare * typical;
    }

    private static SplitComplex[] Signals(RecordSpectrum record) =>
        record.References.Length > 0 ? record.References : record.Inputs.Channels;

    private static double Power(SplitComplex[] signals, int line)
    {
        var power = 0.0;
        foreach (var signal in signals)
        {
            power += signal.Power(line);
        }

        return power;
    }
}
