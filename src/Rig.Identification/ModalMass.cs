namespace Rig.Identification;

/// <summary>
/// The scale of a mode, which a driving point gives. With a force in N and a motion in m, m/s or m/s², the mass is in
/// kg and the shape in 1/√kg.
/// </summary>
/// <param name="Mass">The modal mass that goes with <see cref="Mode.Shape"/>, whose largest entry is 1.</param>
/// <param name="MassStd">Its standard deviation.</param>
/// <param name="NormalisedShape">The real shape of unit modal mass, over the same points as the shape.</param>
public sealed record ModalMass(double Mass, double MassStd, IReadOnlyList<double> NormalisedShape);
