using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Simulated;

/// <summary>The [simulated.shaker] table: an armature that rides on the structure.</summary>
/// <param name="MassKg">What moves with the armature.</param>
/// <param name="Stiffness">Of its suspension, in N/m.</param>
/// <param name="Damping">Mostly from the coil's back-EMF, in N·s/m.</param>
/// <param name="FilterHz">The corner of the filter that smooths the DAC's steps; null to follow the rate.</param>
internal sealed record ShakerSettings(double MassKg, double Stiffness, double Damping, double? FilterHz)
{
    // The defaults are a small shaker on a structure of 1 kg: they move its modes by several per cent.
    public static ShakerSettings Read(Section section) => new(
        section.Number("mass_kg", 0.05, 0, 1e6),
        section.Number("stiffness_n_per_m", 1000, 0, 1e12),
        section.Number("damping_n_s_per_m", 5, 0, 1e9),
        section.OptionalNumber("filter_hz", 0.001, ExperimentSettings.HighestRateHz));
}
