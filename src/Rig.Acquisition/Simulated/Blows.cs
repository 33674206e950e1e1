namespace Rig.Acquisition.Simulated;

/// <summary>Blows, each a bell curve so wide that the ticks miss nothing of it.</summary>
/// <param name="blows">The tick and the size of each, in order.</param>
internal sealed class Blows(IEnumerable<(double Tick, double Volts)> blows) : IDisturbance
{
    /// <summary>
    /// A blow's standard deviation. Its spectrum is 62 dB down at half the rate, and 10 dB at a fifth.
    /// </summary>
    private const double WidthTicks = 1.2;

    /// <summary>Beyond this many ticks a blow is under a millionth of its peak.</summary>
    private const double ReachTicks = 7;

    /// <summary>The structure moves under a held force, so a tick of a blow is taken in this many steps.</summary>
    private const int Steps = 16;

    private readonly (double Tick, double Volts)[] all = [.. blows];
    private int first;

    public void Apply(IStructure structure, long tick)
    {
        while (first < all.Length && all[first].Tick < tick - ReachTicks)
        {
            first++;
        }

        structure.Input = At(tick);
    }

    public void Advance(IStructure structure, long tick, double periodSeconds)
    {
        int steps = first < all.Length && all[first].Tick < tick + ReachTicks ? Steps : 1;
        for (int step = 0; step < steps; step++)
        {
            structure.Input = At(tick + ((step + 0.5) / steps));
            structure.Advance(periodSeconds / steps);
        }
    }

    private double At(double tick)
    {
        double sum = 0;
        for (int i = first; i < all.Length && all[i].Tick < tick + ReachTicks; i++)
        {
            sum += all[i].Volts * Math.Exp(-0.5 * Math.Pow((tick - all[i].Tick) / WidthTicks, 2));
        }

        return sum;
    }
}
