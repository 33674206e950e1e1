using System.Numerics;
using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

/// <summary>The study's physics against independent formulas, with no estimator.</summary>
public class GeneratorTests
{
    [Fact]
    public void A_shaker_s_force_drops_out_at_a_mode_where_only_the_reference_gives_the_true_response()
    {
        var frame = new Frame([new(100, 0.02, [1, 1, 1, 1])]);
        var record = new LoadedShaker(frame, 0.05, 150, 2000, 0.25).Test(new(1), 1 << 16).Measurement;
        double[] drive = Near(100, record.References[0]), force = Near(100, record.Inputs[0]);
        var expected = frame.Acceleration(force, 1);
        var instrument = frame.Acceleration(Specimen.Filtered(drive, Loaded), 1);
        var output = record.Outputs[0];

        Assert.InRange(force.Rms() / drive.Rms(), 0.15, 0.35);
        Assert.Equal(1, Dot(output, instrument) / Dot(expected, instrument), 0.2);
        Assert.InRange(Dot(output, expected) / Dot(expected, expected), -1, 0.5);

        Complex Loaded(Complex s) => 1 / (1 + (0.05 * s * s + 150 * s + 2000) * frame.Receptance(s, 0, 0));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_undisturbed_servo_s_output_is_its_plant_s_response_to_its_held_input(bool unstable)
    {
        var servo = Servo.Drawn(new(2), unstable) with { Disturbance = 0, SensorNoise = 0 };
        var record = servo.Test(new(3), 8192).Measurement;
        var expected = SensorChain.Held(record.Inputs[0], s =>
            1 / (s * s - servo.UnstablePole * servo.UnstablePole) + servo.Frame.Receptance(s, 0, 0));

        // The formula wraps around, so the two are compared in the middle, and away from the rigid body's drift.
        Assert.InRange(record.Inputs[0].Rms(), 1, 1.5);
        Assert.InRange(Misfit(Bends(expected), Bends(record.Outputs[0])), 0, 0.01);

        static double[] Bends(double[] x) =>
            [.. Enumerable.Range(5000, 2000).Select(n => x[n + 1] - 2 * x[n] + x[n - 1])];
    }

    [Fact]
    public void Folded_images_give_the_response_to_a_held_and_delayed_drive()
    {
        const double Omega = 2 * Math.PI * 110;
        var specimen = Bench.Held() with { Modes = [new(110, 0.02, [[1]])], DelaySamples = 1.3, Lead = 2048 };

        var folded = SensorChain.Held(specimen.Inputs[0], s =>
            Complex.Exp(-1.3 * s / Specimen.Rate) / (s * s / (Omega * Omega) + 0.04 * s / Omega + 1));

        Assert.InRange(Misfit(specimen.Response()[0], folded[2048..]), 0, 0.02);
        Assert.Equal(Math.Sqrt(0.5), new SensorChain(1, 300, 2).Response(new(0, 2 * Math.PI * 300)).Magnitude, 1e-4);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e9, 5000)]
    public void A_joint_that_is_loose_or_stuck_is_linear(double slip, double addedStiffness)
    {
        var frame = new Frame([new(80, 0.02, [1, 0.5, -0.7, 1])]);
        var stiffer = Math.Sqrt(80 * 80 + addedStiffness / Math.Pow(2 * Math.PI, 2));
        var same = new Frame([frame.Modes[0] with { Hz = stiffer, Damping = 0.02 * 80 / stiffer }]);
        var force = Frame.RandomForce(new(4), 2048);

        var motion = new JointedFrame(frame, 5000, slip).Accelerations(force)[1];

        Assert.InRange(Misfit(same.Acceleration(force, 2)[1024..], motion[1024..]), 0, 1e-3);
    }

    [Fact]
    public void A_drawn_joint_s_distortion_repeats_and_stands_above_the_noise()
    {
        var force = new Random(5).Multisine(1024).Repeated(8);
        var jointed = JointedFrame.Drawn(new(6), force);

        var motion = jointed.Accelerations(force)[0];
        var doubled = jointed.Accelerations(force.Times(2))[0];

        Assert.InRange(Misfit(motion[^1024..], motion[^2048..^1024]), 0, 2e-3);
        Assert.InRange(Misfit(motion[^1024..], doubled[^1024..].Times(0.5)), 0.01, 0.3);
    }

    private static double[] Near(double hz, double[] signal) =>
        Specimen.Filtered(signal, s => Math.Abs(s.Imaginary / (2 * Math.PI) - hz) < 1.5 ? 1 : 0);

    private static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();

    private static double Misfit(double[] expected, double[] found) => expected.Plus(found, -1).Rms() / expected.Rms();
}
