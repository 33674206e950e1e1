using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class OutputDelayTests
{
    [Fact]
    public void Each_output_has_its_own_delay_of_either_sign()
    {
        double[] samples = [2.6, 0, -1.4];

        var result = Identifier.Identify(Delayed(1, samples), Known);

        AssertTwoModes(result, samples.Length);
        Assert.Equal(samples, result.Model.OutputDelaysSeconds!.Select(delay => delay * Specimen.Rate), Close);
    }

    [Theory]
    [InlineData(1.7)]
    [InlineData(-3)]
    public void One_delay_serves_outputs_that_share_it_even_if_they_lead(double samples)
    {
        var result = Identifier.Identify(Delayed(2, [samples, samples]), Known);

        AssertTwoModes(result, 2);
        Assert.Null(result.Model.OutputDelaysSeconds);
        Assert.Equal(samples, result.DelaySeconds * Specimen.Rate, Close);
    }

    [Fact]
    public void Records_that_are_fitted_together_keep_their_own_lags()
    {
        Measurement Lagging(int seed, double samples)
        {
            var record = Delayed(seed, [-samples]);
            return new(record.Inputs, record.Outputs, 1 / Specimen.Rate)
            {
                OutputLagsSeconds = [samples / Specimen.Rate],
            };
        }

        var result =
            Identifier.Identify([Lagging(3, 0.1), Lagging(4, 0.9)], Known, TestContext.Current.CancellationToken);

        AssertTwoModes(result, 1);
        Assert.Equal(0, result.DelaySeconds * Specimen.Rate, Close);
        Assert.InRange(result.FitPercent[0], 98, 100);
    }

    private static IdentificationOptions Known => new() { Sensor = Sensor.Displacement, Hold = Hold.BandLimited };

    private static bool Close(double one, double other) => Math.Abs(one - other) < 0.02;

    private static void AssertTwoModes(IdentificationResult result, int outputs) => Truth.AssertModes(
        Bench.TwoModes.Select(mode => mode with { Gains = [.. Enumerable.Repeat(mode.Gains[0], outputs)] }), result);

    private static Measurement Delayed(int seed, double[] samples)
    {
        var specimen = Bench.Forced(seed);
        double[] Output(double delay, int index) =>
            (specimen with { DelaySamples = delay }).Noisy(40, 10 * seed + index).Outputs[0];
        return specimen.Measured([.. samples.Select(Output)]);
    }
}
