using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Capturing;

/// <summary>How far a sensor can go from rest before it clips or passes its abort level.</summary>
internal static class Headroom
{
    /// <summary>
    /// A capture that backs off does so at this share of the room. The rest is for the ticks that the rig has been
    /// given already, and for the ramp out.
    /// </summary>
    public const double BackOffShare = 0.85;

    /// <summary>A clipped capture can be made again, but an abort ends the run, so the room ends sooner.</summary>
    private const double AbortShare = 0.85;

    public static double Volts(SensorSettings sensor, VoltRange range) => Math.Max(
        Math.Min(
            Math.Min(range.High - sensor.ZeroVolts, sensor.ZeroVolts - range.Low),
            AbortShare * sensor.AbortVolts ?? double.PositiveInfinity),
        1e-9);
}
