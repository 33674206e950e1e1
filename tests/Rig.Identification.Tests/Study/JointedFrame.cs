using System.Numerics;

namespace Rig.Identification.Tests.Study;

/// <summary>
/// A frame with an Iwan joint at its far point: springs side by side, each of which slips at its own stretch.
/// </summary>
/// <param name="Frame">The structure with the joint loose.</param>
/// <param name="Stiffness">Of all the springs together.</param>
/// <param name="Slip">The stretch at which the middle one slips.</param>
internal sealed record JointedFrame(Frame Frame, double Stiffness, double Slip)
{
    /// <summary>Runge-Kutta steps in a sample. They leave a mode at 300 Hz within 0.05 % of its frequency.</summary>
    private const int Steps = 4;

    /// <summary>Where each spring slips, so that some stick and some slide over a wide range of levels.</summary>
    private static readonly double[] Thresholds = [0.2, 0.45, 1, 2.2, 5];

    /// <summary>A joint that stiffens the lowest mode by 0.5 to 2 %, and that this force makes slip in part.</summary>
    public static JointedFrame On(Frame frame, Random random, double[] force)
    {
        var lowest = frame.Modes[0];
        var motion = Specimen.Filtered(force, s => frame.Receptance(s, Frame.FarPoint, Frame.DrivePoint));
        var stiffness = random.Between(0.005, 0.02) * Math.Pow(lowest.Omega / lowest.Shape[Frame.FarPoint], 2);
        return new(frame, stiffness, 0.2 * motion.Max(Math.Abs));
    }

    public static JointedFrame Drawn(Random random, double[] force) => On(Frame.Drawn(random, 3), random, force);

    public Measurement Measured(Random random, double[] force) =>
        new([force], [.. Accelerations(force).Select(motion => random.Sensed(motion, 45))], 1 / Specimen.Rate);

    /// <summary>At each sensor, from rest, under a band-limited force.</summary>
    public double[][] Accelerations(double[] force) => Accelerations([(Frame.DrivePoint, force)], Frame.SensorPoints);

    public double[][] Accelerations((int Point, double[] Samples)[] forces, int[] sensors)
    {
        const double Step = 1 / Specimen.Rate / Steps;
        var (modes, length) = (Frame.Modes, forces[0].Samples.Length);
        var means = Array.ConvertAll(forces, force => force.Samples.Average());
        double[][][] between = [.. Enumerable.Range(0, 2 * Steps + 1).Select(half => Array.ConvertAll(forces, force =>
            Specimen.Filtered(force.Samples, s => Complex.Exp(s * half * Step / 2))))];
        double[] state = new double[2 * modes.Length], stretches = new double[Thresholds.Length];
        var settled = 0.0;
        var outputs = Array.ConvertAll(sensors, _ => new double[length]);
        for (var n = 0; n < length; n++)
        {
            var now = Slope(state, between[0], n);
            foreach (var (output, at) in outputs.Zip(sensors))
            {
                output[n] = modes.Select((mode, m) => mode.Shape[at] * now[modes.Length + m]).Sum();
            }

            for (var step = 0; step < Steps; step++)
            {
                var first = Slope(state, between[2 * step], n);
                var second = Slope(state.Plus(first, Step / 2), between[2 * step + 1], n);
                var third = Slope(state.Plus(second, Step / 2), between[2 * step + 1], n);
                var fourth = Slope(state.Plus(third, Step), between[2 * step + 2], n);
                state = state.Plus(first.Plus(fourth).Plus(second.Plus(third), 2), Step / 6);
                (stretches, settled) = Stretched(state);
            }
        }

        return outputs;

        (double[] Stretches, double Displacement) Stretched(double[] at)
        {
            var displacement = 0.0;
            for (var m = 0; m < modes.Length; m++)
            {
                displacement += modes[m].Shape[Frame.FarPoint] * at[m];
            }

            var moved = new double[Thresholds.Length];
            for (var i = 0; i < moved.Length; i++)
            {
                moved[i] =
                    Math.Clamp(stretches[i] + displacement - settled, -Slip * Thresholds[i], Slip * Thresholds[i]);
            }

            return (moved, displacement);
        }

        // The state holds the modal displacements, and then their rates.
        double[] Slope(double[] at, double[][] pushes, int n)
        {
            var friction = Stiffness * Stretched(at).Stretches.Average();
            var slope = new double[at.Length];
            for (var m = 0; m < modes.Length; m++)
            {
                var (mode, velocity) = (modes[m], at[modes.Length + m]);
                slope[m] = velocity;
                slope[modes.Length + m] = -mode.Shape[Frame.FarPoint] * friction
                    - mode.Omega * (mode.Omega * at[m] + 2 * mode.Damping * velocity);
                for (var f = 0; f < forces.Length; f++)
                {
                    slope[modes.Length + m] += mode.Shape[forces[f].Point] * (pushes[f][n] + means[f]);
                }
            }

            return slope;
        }
    }
}
