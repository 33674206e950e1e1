using System.Numerics;

namespace Rig.Identification.Tests.Study;

/// <summary>
/// A shaker on a frame whose floor moves too. The armature's impedance Z takes its share of the coil's force, so
/// F = (drive − Z·H(drive, far)·floor) / (1 + Z·H(drive, drive)): at a mode the force drops out, and answers the floor.
/// </summary>
/// <param name="Frame">The structure.</param>
/// <param name="Mass">The armature's, where a modal mass is about 2.</param>
/// <param name="Damping">From the back-EMF.</param>
/// <param name="Stiffness">Of the suspension.</param>
/// <param name="FloorLevel">The floor's force, as a share of the drive.</param>
internal sealed record LoadedShaker(Frame Frame, double Mass, double Damping, double Stiffness, double FloorLevel)
{
    public static LoadedShaker Drawn(Random random) => new(
        Frame.Drawn(random, 4).WithModeAbove(random),
        random.Between(0.03, 0.12),
        random.Between(15, 50),
        random.Between(1000, 4000),
        random.LogBetween(0.1, 0.25));

    /// <summary>A record that starts and ends in motion, with the drive as its reference.</summary>
    public BenchTrial Test(Random random, int length)
    {
        var drive = Frame.RandomForce(random, 2 * length);
        var floor = Frame.RandomForce(random, 2 * length).Times(FloorLevel);
        var pushedBack = Specimen.Filtered(floor, s => -Loop(s, Frame.FarPoint));
        var force = Specimen.Filtered(drive.Plus(pushedBack), s => 1 / (1 + Loop(s, Frame.DrivePoint)));
        double[] Sensed(int at) =>
            random.Sensed(
                Frame.Acceleration(force, at).Plus(Frame.Acceleration(floor, at, Frame.FarPoint))[length..], 40);
        var measurement = new Measurement(
            [random.Sensed(force[length..], 30)], [.. Frame.SensorPoints.Select(Sensed)], 1 / Specimen.Rate)
        {
            References = [drive[length..]],
        };
        return new(measurement, Frame.Truth(Frame.SensorPoints));
    }

    private Complex Loop(Complex s, int by) =>
        (Mass * s * s + Damping * s + Stiffness) * Frame.Receptance(s, Frame.DrivePoint, by);
}
