using System.Numerics;

namespace Rig.Identification.Tests.Kinds;

public class ResponseTests
{
    private static readonly double[] Even = [.. Enumerable.Range(0, 1201).Select(k => k * 0.25)];
    private static readonly double[] Places = [0.13, 0.41, 0.78];
    private static readonly IdentificationOptions Accelerometers = new() { Sensor = Sensor.Acceleration };

    [Fact]
    public void Two_references_give_modes_shapes_and_masses()
    {
        var random = new Random(1);
        var result = Identify(
            from o in Enumerable.Range(0, 3) from i in Enumerable.Range(0, 2) select Curve(random, Even, o, i));

        Beam.Usual.AssertModes(result);
        Beam.AssertShapes(result, Places);
        Beam.AssertMasses(result, Places);
        Assert.Equal(TestKind.FrequencyResponses, result.Kind);
        Assert.Equal(["1 +Z", "2 +Z"], result.InputPoints.Select(point => point.ToString()));
        var truth = Beam.Usual.Accelerance(140, Places[2], Places[1]);
        Assert.InRange((result.Model.Response(140, 2, 1) / truth - 1).Magnitude, 0, 0.02);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void One_sensor_and_many_references_give_shapes_over_the_references()
    {
        var random = new Random(2);
        var result = Identify(Enumerable.Range(0, 3).Select(i => Curve(random, Even, 0, i)));

        Assert.Equal(Roving.Input, result.Roving);
        Beam.AssertShapes(result, Places);
        Beam.AssertMasses(result, Places);
    }

    [Fact]
    public void Lines_of_a_logarithmic_sweep_are_taken_where_they_lie() => Beam.Usual.AssertModes(
        Identify([Curve(new(3), [.. Enumerable.Range(0, 500).Select(k => 5.03 * Math.Pow(60, k / 500.0))], 0, 1)]));

    [Fact]
    public void Spikes_are_no_modes_but_a_mode_at_the_mains_frequency_is()
    {
        var beam = new Beam((50, 0.015), (131, 0.01));
        var curve = Curve(new(4), Even, 0, 1, beam);
        var values = (Complex[])curve.Values;
        foreach (var line in (int[])[333, 600])
        {
            (values[line - 1], values[line], values[line + 1]) =
                (values[line - 1] - 1, values[line] + 2, values[line + 1] - 1);
        }

        beam.AssertModes(Identify([curve]));
    }

    [Fact]
    public void Lines_of_poor_coherence_count_for_little()
    {
        var random = new Random(5);
        var clean = Curve(random, Even, 0, 1);
        bool IsPoor(int line) => Even[line] is > 87.5 and < 91;
        var curve = new ResponseCurve(clean.Output, clean.Input, Even, [.. clean.Values.Select((value, k) =>
            IsPoor(k) ? value * Complex.FromPolarCoordinates(0.5, random.NextDouble()) : value)])
        {
            Coherence = [.. Even.Select((_, k) => IsPoor(k) ? 0.2 : 0.999)],
        };

        Beam.Usual.AssertModes(Identify([curve]), loosest: 0.02);
    }

    [Fact]
    public void A_coherence_that_never_varies_is_not_used()
    {
        var curve = Curve(new(7), Even, 0, 1);
        var filled = new ResponseCurve(curve.Output, curve.Input, Even, curve.Values)
        {
            Coherence = [.. Even.Select(_ => 0.99)],
        };

        Assert.Equal(Identify([curve]).Modes[0].DampingRatio, Identify([filled]).Modes[0].DampingRatio);
    }

    [Fact]
    public void Pairs_that_were_not_measured_get_no_gains()
    {
        var random = new Random(6);
        var result = Identify([Curve(random, Even, 0, 0), Curve(random, Even, 1, 1)]);

        Beam.Usual.AssertModes(result);
        Assert.All(result.Modes[0].Gains, row => Assert.Single(row));
        Assert.Contains(result.Warnings, warning => warning.Code == "partial-table");
    }

    [Fact]
    public void A_curve_that_cannot_be_used_is_named()
    {
        var good = Curve(new(7), Even, 0, 0);
        string Refusal(double[] lines, Func<double, Complex> value) => Assert.Throws<IdentificationException>(() =>
            Identify([good, new(new("9"), good.Input, lines, [.. lines.Select(value)]) { Name = "odd.uff" }])).Message;

        Assert.Contains("odd.uff has 9 usable lines", Refusal(Even[..10], hz => new(1, hz)), StringComparison.Ordinal);
        Assert.Contains("odd.uff has 0 usable lines", Refusal(Even, _ => double.NaN), StringComparison.Ordinal);
        Assert.Contains("odd.uff has no phase", Refusal(Even, hz => hz), StringComparison.Ordinal);
        Assert.Contains("odd.uff has a frequency", Refusal([.. Even, 1], hz => new(1, hz)), StringComparison.Ordinal);
        Assert.Contains(
            "odd.uff shares only", Refusal([.. Even.Select(hz => hz + 0.1)], hz => new(1, hz)),
                StringComparison.Ordinal);
    }

    private static IdentificationResult Identify(IEnumerable<ResponseCurve> curves) =>
        Identifier.IdentifyResponses([.. curves], Accelerometers, CancellationToken.None);

    private static ResponseCurve Curve(Random random, double[] lines, int output, int input, Beam? beam = null) => new(
        new($"{output + 1}", Direction.Z),
        new($"{input + 1}", Direction.Z),
        lines,
        Array.ConvertAll(lines, hz =>
        {
            var (value, noise) =
                ((beam ?? Beam.Usual).Accelerance(hz, Places[output], Places[input]), Beam.Noise(random, 2));
            return value + 0.01 * (value.Magnitude + 0.3) * new Complex(noise[0], noise[1]);
        }));
}
