using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.Diagnosing;

public class RequirementsTests
{
    private static readonly double[] Noise = new Random(1).White(200);

    [Fact]
    public void Unusable_samples_are_refused_with_the_cause_and_the_place()
    {
        Refused("Sample 8 of the output is not a number", new(Noise, [.. Noise[..7], double.NaN, .. Noise[8..]], 1));
        Refused("Sample 1 of input 'force' is infinite", new([double.PositiveInfinity, .. Noise[1..]], Noise, 1) { InputNames = ["force"] });
        Refused("The input is constant", new(new double[200], Noise, 1));
        Refused("Output 2 is constant", new([Noise], [Noise, new double[200]], 1));
        Refused("20 samples are too few", new(Noise[..20], Noise[..20], 1));
        Refused("differ in length", new(Noise, Noise[1..], 1));
        Refused("sample period", new(Noise, Noise, 0));
        Refused("time of sample 2 is not after", new(Noise, Noise, 1) { TimesSeconds = new double[200] });
    }

    [Fact]
    public void Unusable_options_are_refused()
    {
        var measurement = new Measurement(Noise, Noise, 0.001);
        Refused("from 1 to 40", measurement, new() { ModeCount = 41 });
        Refused("too few for 30 modes", measurement, new() { ModeCount = 30 });
        Refused("above half the sample rate, 500 Hz", measurement, new() { Band = new(600, 700) });
        Refused("from a lower frequency", measurement, new() { Band = new(70, 60) });
        Refused("in seconds", measurement, new() { DelaySeconds = 5 });
    }

    [Fact]
    public void Records_at_different_rates_are_not_fitted_together() => Assert.Contains(
        "Record 2 is sampled at 500 Hz",
        Assert.Throws<IdentificationException>(() => Identifier.Identify([new(Noise, Noise, 0.001), new(Noise, Noise, 0.002)], null, TestContext.Current.CancellationToken)).Message);

    /// <summary>Whatever the signals, the answer is a refusal or a result whose every number is finite.</summary>
    [Fact]
    public void Odd_signals_never_give_a_NaN_or_an_unannounced_negative_damping() =>
        Assert.All(Enumerable.Range(0, 150), seed =>
    {
        var random = new Random(seed);
        var length = (int)random.LogBetween(64, 700);
        var input = Odd(random, length);
        var options = new IdentificationOptions
        {
            ModeCount = random.Next(4) == 0 ? random.Next(1, 4) : null,
            Hold = random.Next(2) == 0 ? (Hold)random.Next(3) : null,
            Band = random.Next(4) == 0 ? new Band(random.LogBetween(0.01, 100), random.Between(101, 600)) : null,
        };
        IdentificationResult result;
        try
        {
            result = Identifier.Identify(new(input, random.Next(8) == 0 ? input : Odd(random, length), 0.001), options);
        }
        catch (IdentificationException refusal)
        {
            Assert.StartsWith("The fit broke down", refusal.Message);
            return;
        }

        var response = result.Response;
        double[] numbers =
        [
            .. result.Modes.Concat(result.Doubtful).SelectMany(mode => (double[])[mode.FrequencyHz, mode.FrequencyStdHz,
            mode.DampingRatio, mode.DampingStd, mode.Gains[0][0], mode.GainStds[0][0], mode.Evidence]),
            .. result.FitPercent, result.DelaySeconds, result.DelayStdSeconds ?? 0, .. result.Stages.Select(stage => stage.Cost), .. result.Mac.SelectMany(row => row),
            .. response.Coherence[0], .. response.ResidualDensity[0], .. response.NoiseRms ?? [], .. response.Measured[0][0].Select(value => value.Magnitude),
        ];
        Assert.All(numbers, number => Assert.True(double.IsFinite(number)));
        Assert.Equal(result.Modes.Any(mode => mode.DampingRatio < 0), result.Codes().Contains("growing-mode"));
    });

    private static double[] Odd(Random random, int length)
    {
        var (at, speed, noise, sum) = (random.Next(length), random.LogBetween(0.01, 3), random.White(length), 0.0);
        Func<int, double> shape = random.Next(9) switch
        {
            0 => n => n == at ? 1 : 0,
            1 => n => n > at % (length - 1) ? 1 : 0,
            2 => n => n,
            3 => n => n % 2,
            4 => n => Math.Sin(speed * n),
            5 => n => Math.Exp(n * speed / 100) * Math.Sin(speed * n),
            6 => n => sum += noise[n],
            7 => n => Math.Sin(2 * Math.PI * n * 5 / length),
            _ => n => noise[n],
        };
        return [.. Enumerable.Range(0, length).Select(shape)];
    }

    private static void Refused(string cause, Measurement measurement, IdentificationOptions? options = null) =>
        Assert.Contains(cause, Assert.Throws<IdentificationException>(() => Identifier.Identify(measurement, options)).Message);
}
