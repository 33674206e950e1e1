namespace Rig.Acquisition.Numerics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). A record's seed must keep its meaning, which System.Random does not
/// promise, and each of MathNet's generators loads OpenSSL even when it is given a seed.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>From 0 up to but not including 1.</summary>
    public double Uniform()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return ((bits ^ (bits >> 31)) >> 11) / (double)(1L << 53);
    }

    /// <summary>With mean 0 and variance 1, by Box and Muller's method.</summary>
    public double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(Math.Tau * Uniform());
}
