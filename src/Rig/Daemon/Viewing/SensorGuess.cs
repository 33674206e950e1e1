using Rig.Identification;

namespace Rig.Daemon.Viewing;

/// <summary>What a channel measures, by its unit. A name is too often wrong to go by.</summary>
internal static class SensorGuess
{
    private static readonly string[] Lengths =
    [
        "m", "cm", "mm", "um", "µm", "μm", "nm", "in", "mil", "ft", "rad", "deg",
    ];

    public static Sensor? Of(string? unit)
    {
        string plain = string.Concat((unit ?? "").Where(letter => letter is not (' ' or '^' or '*')))
            .ToLowerInvariant().Replace("sec", "s", StringComparison.Ordinal).Replace('²', '2');
        string[] parts = plain.Split('/', 2);

        // Nm is a torque.
        bool isLength = Lengths.Contains(parts[0]) && unit?.StartsWith('N') != true;
        return (parts[0], parts.ElementAtOrDefault(1)) switch
        {
            ("g" or "mg" or "gn" or "gal" or "ms-2", null) => Sensor.Acceleration,
            ("ips" or "rpm", null) => Sensor.Velocity,
            (_, "s2" or "s/s") when isLength => Sensor.Acceleration,
            (_, "s") when isLength => Sensor.Velocity,
            (_, null) when isLength => Sensor.Displacement,
            _ => null,
        };
    }
}
