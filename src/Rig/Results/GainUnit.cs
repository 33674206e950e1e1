using Rig.Identification;

namespace Rig.Results;

internal static class GainUnit
{
    /// <summary>
    /// The unit of a mode's gain, which multiplies p^q and so carries seconds to the power q; null if a channel has no
    /// unit.
    /// </summary>
    public static string? Of(Sensor sensor, ChannelEntry output, ChannelEntry input)
    {
        static string Grouped(string unit) => unit.AsSpan().ContainsAny('/', ' ') ? $"({unit})" : unit;
        var seconds = sensor switch { Sensor.Velocity => "·s", Sensor.Acceleration => "·s²", _ => "" };
        return output.Unit is { Length: > 0 } above && input.Unit is { Length: > 0 } below ? $"{Grouped(above)}{seconds}/{Grouped(below)}" : null;
    }
}
