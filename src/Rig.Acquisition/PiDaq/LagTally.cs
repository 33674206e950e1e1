namespace Rig.Acquisition.PiDaq;

/// <summary>
/// Finds each sensor's lag from how long the ticks' transfers took, in fixed memory. A Pi's SPI clock follows its core
/// clock, which falls up to 2.5 times at idle, so neither the lags nor the length of a bit are known beforehand.
/// </summary>
/// <param name="settings">The chips, and the clocks that were asked for.</param>
internal sealed class LagTally(PiDaqSettings settings)
{
    private const int AdcTransferBits = 24;
    private const int DacTransferBits = 16;

    // Ticks are sorted by their last sensor's lag, in quarters of an octave from 1 µs to 16 s.
    private const int BinsPerOctave = 4;
    private const int BinCount = 24 * BinsPerOctave;
    private const double ShortestSeconds = 1e-6;

    // No change of the core clock lengthens a tick this much, so a longer one was interrupted.
    private const double InterruptedRatio = 3;

    private readonly Bin[] bins = [.. Enumerable.Range(0, BinCount).Select(_ => new Bin(settings.AdcChannels.Count))];

    /// <summary>The mean lags of the ticks that were not interrupted; null if there were no ticks.</summary>
    public double[]? LagsSeconds
    {
        get
        {
            var usual = Usual();
            if (usual.Count == 0)
            {
                return null;
            }

            // The ADC holds its input before it clocks out a null bit and the result.
            double heldSeconds = (settings.Adc.Bits + 1) * AdcBitSeconds(usual);
            return Array.ConvertAll(usual.Returns, sum => Math.Max(0, (sum / usual.Count) - heldSeconds));
        }
    }

    /// <summary>The standard deviation of the last sensor's lag, over the ticks that were not interrupted.</summary>
    public double SpreadSeconds => Usual() is { Count: > 0 } usual
        ? Math.Sqrt(Math.Max(0, (usual.LastSquared / usual.Count) - Math.Pow(usual.Returns[^1] / usual.Count, 2)))
        : 0;

    /// <param name="dacSeconds">How long the DAC's transfer took.</param>
    /// <param name="returnSeconds">When each sensor's transfer returned, counted from the return of the DAC's.</param>
    public void Add(double dacSeconds, ReadOnlySpan<double> returnSeconds)
    {
        double last = returnSeconds[^1];
        var bin = bins[(int)Math.Clamp(BinsPerOctave * Math.Log2(last / ShortestSeconds), 0, BinCount - 1)];
        bin.Count++;
        bin.LastSquared += last * last;

        // A stall before the output changes moves no lag, and must not pass for a slow bus.
        bin.Dac += Math.Min(dacSeconds, InterruptedRatio * (returnSeconds[0] + DacBitsSeconds));
        for (int s = 0; s < returnSeconds.Length; s++)
        {
            bin.Returns[s] += returnSeconds[s];
        }
    }

    /// <summary>How many ticks were interrupted, and by more than this.</summary>
    public long Interrupted(double toleranceSeconds)
    {
        var usual = Usual();
        double limit = (usual.Returns[^1] / usual.Count) + toleranceSeconds;
        return bins.Skip(UsualBinCount()).Where(bin => bin.Returns[^1] > limit * bin.Count).Sum(bin => bin.Count);
    }

    private double DacBitsSeconds => DacTransferBits / (double)settings.DacSpi.ClockFrequency;

    /// <summary>
    /// A transfer takes the kernel's time k and its bits' nominal time b, stretched by the bus's slowness s. The two
    /// chips give two such equations, t = k + s·b, so s = (t_adc − t_dac) / (b_adc − b_dac).
    /// </summary>
    private double AdcBitSeconds(Bin usual)
    {
        double nominal = 1.0 / settings.AdcSpi.ClockFrequency;
        double adcBits = AdcTransferBits * nominal;
        double adcSeconds = usual.Returns[0] / usual.Count;

        // Transfers of much the same length cannot tell the two apart.
        bool separable = Math.Abs(adcBits - DacBitsSeconds) > adcBits / 4;
        double slowness = separable ? (adcSeconds - (usual.Dac / usual.Count)) / (adcBits - DacBitsSeconds) : 1;

        // The kernel never clocks the bus faster than it was asked to.
        return nominal * Math.Max(1, Math.Min(slowness, adcSeconds / adcBits));
    }

    private int UsualBinCount()
    {
        long total = bins.Sum(bin => bin.Count);
        int median = 0;
        for (long below = bins[0].Count; 2 * below < total; below += bins[median].Count)
        {
            median++;
        }

        return median + 1 + (int)Math.Ceiling(BinsPerOctave * Math.Log2(InterruptedRatio));
    }

    private Bin Usual()
    {
        var total = new Bin(settings.AdcChannels.Count);
        foreach (var bin in bins.Take(UsualBinCount()))
        {
            total.Count += bin.Count;
            total.Dac += bin.Dac;
            total.LastSquared += bin.LastSquared;
            for (int s = 0; s < total.Returns.Length; s++)
            {
                total.Returns[s] += bin.Returns[s];
            }
        }

        return total;
    }

    /// <summary>Sums over some ticks.</summary>
    private sealed class Bin(int sensors)
    {
        public long Count { get; set; }

        public double Dac { get; set; }

        public double LastSquared { get; set; }

        public double[] Returns { get; } = new double[sensors];
    }
}
