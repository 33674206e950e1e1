using System.Numerics;
using MathNet.Numerics.Statistics;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Simulated;

namespace Rig.Acquisition.Tests.Simulated;

public sealed class SimulatedRigTests
{
    [Theory]
    [InlineData("displacement", 0)]
    [InlineData("velocity", 1)]
    [InlineData("acceleration", 2)]
    public void The_output_is_the_sum_of_the_step_responses_with_the_drive_already_applied(string sensor, int power)
    {
        const double Omega = Math.Tau * 30;
        const double Damping = 0.05;
        double gain = 0.5 / Math.Pow(Omega, power);
        var pole = Omega * new Complex(-Damping, Math.Sqrt(1 - (Damping * Damping)));
        double Step(double t) => gain * ((power == 0 ? 1 : 0) + (Omega * Omega / pole.Imaginary * (Complex.Pow(pole, power - 1) * Complex.Exp(pole * t)).Imaginary));

        var run = Captured.From(Configs.Parse($$"""
            experiment.duration_s = 0.2
            drive.ramp_s = 0
            excitation.kind = 'noise'
            simulated = { sensor = '{{sensor}}', noise_v = 0, adc_bits = 24, mode = [{ frequency_hz = 30, damping_ratio = {{Damping}}, gains = [{{gain}}] }] }
            """));

        double[] u = run["drive"];
        Assert.All(run["response"], (y, k) =>
            Assert.Equal(Enumerable.Range(0, k + 1).Sum(j => (u[j] - (j == 0 ? 0 : u[j - 1])) * Step((k - j) * 0.001)), y, 1e-6));
    }

    [Theory]
    [InlineData("displacement")]
    [InlineData("velocity")]
    [InlineData("acceleration")]
    public void The_built_in_structure_stands_well_above_its_noise_and_does_not_clip(string sensor)
    {
        var run = Captured.From(Configs.Parse($"simulated.sensor = '{sensor}'"));

        Assert.Equal((Outcome.Done, 10_500), (run.Result.Outcome, run.Result.Ticks));
        Assert.Empty(run.Record.Notes);
        Assert.InRange(run["response"].StandardDeviation(), 0.2, 2);
    }

    [Fact]
    public void Readings_are_quantised_and_clipped_with_a_warning()
    {
        var run = Captured.From(Configs.Parse("simulated = { range_v = 0.5, adc_bits = 4 }"));

        Assert.Equal(Enumerable.Range(-8, 16).Select(code => code / 16.0), run["response"].Distinct().Order());
        Assert.Contains("response was at the end of the converter's range", Assert.Single(run.Record.Notes));
    }

    [Fact]
    public void A_paced_run_takes_its_time_and_gives_the_same_record()
    {
        var paced = Configs.Parse("simulated.paced = true");
        var clock = new VirtualClock { Seconds = 0 };

        var run = Captured.From(paced, new SimulatedRig((SimulatedSettings)paced.Rig, clock));

        Assert.Equal(10.5, clock.Seconds, 1e-9);
        Assert.Equal(Captured.From(Config.Default)["response"], run["response"]);
    }
}
