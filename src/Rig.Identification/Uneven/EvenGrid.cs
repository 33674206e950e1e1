using System.Numerics;
using Rig.Identification.Checking;
using Rig.Identification.Modelling;

namespace Rig.Identification.Uneven;

/// <summary>
/// Stands an even record in for an uneven one. Its output is the model's response on the grid, plus the model's exact
/// residual at the true instants, each moved to the nearest grid point. Fitting that again and again settles where the
/// true residual is orthogonal to the grid's instruments: an unbiased estimate from the true instants.
/// </summary>
internal sealed class EvenGrid
{
    private readonly Measurement uneven;
    private readonly double period;
    private readonly double[] ticks;
    private readonly double[] grid;
    private readonly double[][] inputs;

    public EvenGrid(Measurement uneven, double period)
    {
        this.uneven = uneven;
        var times = uneven.TimesSeconds!;
        ticks = [.. times.Select(time => (time - times[0]) / period)];
        Requirements.Require(
            ticks[^1] < 4.0 * ticks.Length,
            "The samples cover less than a quarter of the record's time. Use a stretch without the long gaps.");
        Requirements.Require(
            ticks[^1] >= Requirements.FewestSamples,
            "The time stamps span too few sample periods. Check their unit, or the rate.");

        // The first tick may have been late itself, so the grid takes the phase that most ticks have.
        var phase =
            ticks
                .Aggregate(Complex.Zero, (sum, tick) => sum + Complex.FromPolarCoordinates(1, 2 * Math.PI * tick))
                .Phase / (2 * Math.PI);
        ticks = Array.ConvertAll(ticks, tick => tick - phase);
        grid = [.. Enumerable.Range(0, (int)Math.Round(ticks[^1]) + 1).Select(n => (double)n)];
        inputs = [.. uneven.Inputs.Select(Averaged)];
        this.period = period;
    }

    /// <summary>A first stand-in, before there is a model: each output interpolated.</summary>
    public Measurement Interpolated() =>
        Even([
            .. uneven.Outputs.Select(output =>
            {
                var values = new double[grid.Length];
                for (int k = 0, n = 0; k < grid.Length; k++)
                {
                    while (n + 2 < ticks.Length && ticks[n + 1] <= k)
                    {
                        n++;
                    }

                    values[k] = double.Lerp(
                        output[n],
                        output[n + 1],
                        Math.Clamp((k - ticks[n]) / (ticks[n + 1] - ticks[n]), 0, 1));
                }

                return values;
            }),
        ]);

    public Measurement Around(Model model)
    {
        double[] lags = [.. uneven.Outputs.Select((_, o) => (uneven.OutputLagsSeconds?[o] ?? 0) / period)];
        var atTicks = HeldResponse.Of(model, ticks, uneven.Inputs, lags);
        var onGrid = HeldResponse.Of(model, grid, inputs, lags);
        var free = new FreeMotion(model, ticks);

        // The grid has points that no tick fell on. Scaling the others up makes a step whole, and the noise that of the
        // true samples.
        var density = (double)grid.Length / ticks.Length;
        for (var o = 0; o < onGrid.Length; o++)
        {
            var scale = model.Data.Source.Scales.Outputs[o];
            var residual = uneven.Outputs[o].Select((value, n) => value / scale - atTicks[o][n]).ToArray();
            free.Transfer(residual, onGrid[o]);
            for (var n = 0; n < ticks.Length; n++)
            {
                onGrid[o][Math.Clamp((int)Math.Round(ticks[n]), 0, grid.Length - 1)] += density * residual[n];
            }

            onGrid[o] = Array.ConvertAll(onGrid[o], value => value * scale);
        }

        return Even(onGrid);
    }

    private Measurement Even(double[][] outputs) =>
        new(inputs, outputs, period)
        {
            InputNames = uneven.InputNames,
            OutputNames = uneven.OutputNames,
            OutputLagsSeconds = uneven.OutputLagsSeconds,
        };

    /// <summary>The held input's mean over each period of the grid.</summary>
    private double[] Averaged(double[] input)
    {
        var means = new double[grid.Length];
        for (var n = 0; n < ticks.Length; n++)
        {
            double from = n == 0 ? 0 : Math.Max(ticks[n], 0),
                to = n + 1 < ticks.Length ? ticks[n + 1] : grid.Length;
            for (var k = (int)from; k < to && k < means.Length; k++)
            {
                means[k] += input[n] * (Math.Min(to, k + 1) - Math.Max(from, k));
            }
        }

        return means;
    }
}
