using MathNet.Numerics;

namespace Rig.Acquisition.SoundCard.Filtering;

/// <summary>
/// The filter between a card's frames and a record's ticks: a sinc under Kaiser's window (Oppenheim and Schafer,
/// Discrete-Time Signal Processing, "The Kaiser Window Filter Design Method"). It is flat up to 0.4 of the ticks' rate
/// and 120 dB down from half of it, so nothing folds into the record. Its phase is linear.
/// </summary>
internal static class LowPass
{
    /// <summary>Where the flat part ends, as a share of the ticks' rate.</summary>
    public const double PassEdge = 0.4;

    /// <summary>Half its length. Kaiser's formula asks for (A − 8) / (2.285 · 2π · 0.1) = 78 ticks in all.</summary>
    public const int DelayTicks = 40;

    private const double StopEdge = 0.5;
    private const double AttenuationDb = 120;
    private const double Beta = 0.1102 * (AttenuationDb - 8.7);

    /// <summary>One tap for each frame, with a gain of 1 at 0 Hz.</summary>
    public static double[] Taps(int framesPerTick)
    {
        int half = DelayTicks * framesPerTick;
        double[] taps =
        [
            .. Enumerable.Range(-half, (2 * half) + 1).Select(frame =>
                Trig.Sinc((PassEdge + StopEdge) * frame / framesPerTick)
                * SpecialFunctions.BesselI0(Beta * Math.Sqrt(1 - Math.Pow((double)frame / half, 2)))),
        ];
        double sum = taps.Sum();
        return Array.ConvertAll(taps, tap => tap / sum);
    }
}
