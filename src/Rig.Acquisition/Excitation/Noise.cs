using Rig.Acquisition.Numerics;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Excitation;

/// <summary>White noise, or the part of it in a band. Binary noise is the sign of the Gaussian kind.</summary>
internal sealed class Noise(ExcitationSettings settings, double rateHz) : ISignal
{
    // Gaussian noise has no peak, so it is clipped here, on one sample in two thousand.
    private const double PeakDeviations = 3.5;

    private readonly SeededRandom random = new(settings.Seed);
    private readonly BandFilter? filter = settings.Band is var (lowHz, highHz)
        ? new BandFilter(lowHz / rateHz, highHz / rateHz)
        : null;

    public double Next()
    {
        double value = random.Gaussian();
        value = filter?.Next(value) ?? value;
        return settings.Distribution == Distribution.Binary
            ? Math.CopySign(1, value)
            : Math.Clamp(value / PeakDeviations, -1, 1);
    }
}
