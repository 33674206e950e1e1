namespace Rig.Acquisition.Simulated;

/// <summary>
/// Iwan's parallel-series model (J. Appl. Mech. 33, 1966): n Jenkins elements side by side, each a spring of k/n behind
/// a Coulomb slider. Element i slips at a stretch of (2i + 1)/n · F/k, so that together they carry F.
/// </summary>
internal sealed class IwanJoint(JointSettings settings)
{
    private readonly double[] stretches = new double[settings.Elements];
    private double settledAt;

    /// <summary>
    /// The force if the joint moved straight on to a displacement. It remembers nothing of the trial.
    /// </summary>
    public double ForceAt(double displacement)
    {
        double sum = 0;
        for (int i = 0; i < stretches.Length; i++)
        {
            sum += StretchAt(i, displacement);
        }

        return settings.Stiffness * sum / stretches.Length;
    }

    /// <summary>Moves there, and leaves the sliders where that takes them.</summary>
    public void MoveTo(double displacement)
    {
        for (int i = 0; i < stretches.Length; i++)
        {
            stretches[i] = StretchAt(i, displacement);
        }

        settledAt = displacement;
    }

    private double StretchAt(int element, double displacement)
    {
        double limit = (2 * element + 1.0) / stretches.Length * settings.SlipForce / settings.Stiffness;
        return Math.Clamp(stretches[element] + displacement - settledAt, -limit, limit);
    }
}
