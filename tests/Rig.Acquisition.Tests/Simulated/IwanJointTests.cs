using Rig.Acquisition.Simulated;

namespace Rig.Acquisition.Tests.Simulated;

public sealed class IwanJointTests
{
    private const double Stiffness = 200, SlipForce = 3;

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void It_is_a_spring_until_it_slips_and_never_carries_more_than_its_slip_force(int elements)
    {
        var joint = new IwanJoint(new(Stiffness, SlipForce, elements));

        Assert.Equal(-SlipForce, joint.ForceAt(-10), 1e-12);
        Assert.Equal(Stiffness * 1e-3, joint.ForceAt(1e-3), 1e-12);
        joint.MoveTo(10);
        Assert.Equal(SlipForce - Stiffness * 1e-3, joint.ForceAt(10 - 1e-3), 1e-9);
    }

    [Fact]
    public void One_element_loses_the_area_of_a_parallelogram_in_a_cycle() =>
        Assert.Equal(4 * SlipForce * (0.05 - SlipForce / Stiffness), LossInACycle(1, 0.05), 1e-4);

    // With sliders spread evenly up to 2F/k, the loss is the integral of 4·k·s·(X − s) ds / (2F/k) from 0 to X.
    [Theory]
    [InlineData(0.01)]
    [InlineData(0.02)]
    public void Many_elements_lose_as_the_cube_of_the_amplitude(double amplitude) =>
        Assert.Equal(
            1, LossInACycle(100, amplitude) * 3 * SlipForce / (Stiffness * Stiffness * Math.Pow(amplitude, 3)), 0.005);

    private static double LossInACycle(int elements, double amplitude)
    {
        const int Steps = 4000;
        var joint = new IwanJoint(new(Stiffness, SlipForce, elements));
        joint.MoveTo(amplitude);
        double work = 0, last = amplitude;
        for (int step = 1; step <= Steps; step++)
        {
            double next = amplitude * Math.Cos(Math.Tau * step / Steps);
            work += joint.ForceAt((last + next) / 2) * (next - last);
            joint.MoveTo(last = next);
        }

        return work;
    }
}
