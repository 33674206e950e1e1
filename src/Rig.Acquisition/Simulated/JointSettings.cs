using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Simulated;

/// <summary>The [simulated.joint] table: a bolted joint that slips.</summary>
/// <param name="Stiffness">While it sticks, in N/m.</param>
/// <param name="SlipForce">What it carries once all of it slips, in N.</param>
/// <param name="Elements">How many parts slip in turn.</param>
internal sealed record JointSettings(double Stiffness, double SlipForce, int Elements)
{
    // With the defaults, the default excitation makes the joint slip in part under the built-in structure.
    public static JointSettings Read(Section section) => new(
        section.Number("stiffness_n_per_m", 100, 1e-6, 1e12),
        section.Number("slip_force_n", 0.01, 1e-12, 1e9),
        section.Integer("elements", 4, 1, 100));
}
