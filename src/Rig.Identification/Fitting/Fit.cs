using Rig.Identification.Modelling;
using Rig.Identification.Numerics;

namespace Rig.Identification.Fitting;

/// <summary>
/// A model's cost, and the normal equations about it with each output's linear coefficients eliminated: variable
/// projection (Golub and Pereyra, 1973).
/// </summary>
internal sealed class Fit
{
    /// <summary>Cell widths for the search, where speed counts, and for the answer, where efficiency does.</summary>
    public const double Coarse = 0.4, Fine = 0.2;

    public Fit(
        Objective objective,
        Model model,
        Layout layout,
        double fineness,
        (double Cost, Cholesky Equations)[] outputs)
    {
        (Objective, Model, Layout, Fineness) = (objective, model, layout, fineness);
        Equations = [.. outputs.Select(output => output.Equations)];
        int linear = layout.Linear.Count,
            count = layout.Shared.Count;
        (Curvature, Gradient, OutputCosts) = (new double[count * count], new double[count], new double[outputs.Length]);
        foreach (var (o, (cost, equations)) in outputs.Index())
        {
            var gain = Cholesky.Dot(equations.Coupling(ResidualRow), equations.Coupling(ResidualRow));
            (Cost, LinearGain, OutputCosts[o]) = (Cost + cost, LinearGain + gain, cost - gain);
            for (var i = 0; i < layout.SharedColumns; i++)
            {
                var row = layout.SharedAt(i, o);
                Gradient[row] += equations.Remainder(ResidualRow, linear + i);
                for (var j = 0; j < layout.SharedColumns; j++)
                {
                    Curvature[row * count + layout.SharedAt(j, o)] += equations.Remainder(linear + i, linear + j);
                }
            }
        }
    }

    public Objective Objective { get; }

    public Model Model { get; }

    public Layout Layout { get; }

    public double Fineness { get; }

    /// <summary>The weighted sum of squares.</summary>
    public double Cost { get; }

    /// <summary>How much the cost would fall if only the linear coefficients were solved for.</summary>
    public double LinearGain { get; }

    public double SettledCost => Cost - LinearGain;

    /// <summary>Each output's part of <see cref="SettledCost"/>.</summary>
    public double[] OutputCosts { get; }

    /// <summary>The cost for each freedom, where that is more than the noise explains.</summary>
    public double Excess => Math.Max(1, SettledCost / (2.0 * Model.Data.LineCount * Model.Data.Outputs));

    /// <summary>The freedoms that each output's residual has left.</summary>
    public double Freedoms =>
        Math.Max(
            4,
            2.0 * Model.Data.LineCount - Layout.Linear.Count - (double)Layout.Shared.Count / Model.Data.Outputs);

    public Cholesky[] Equations { get; }

    /// <summary>The information on the shared parameters, row-major.</summary>
    public double[] Curvature { get; }

    public double[] Gradient { get; }

    public int ResidualRow => Layout.Linear.Count + Layout.SharedColumns;

    /// <summary>The model with its linear coefficients solved for.</summary>
    public Model Settled() => Moved(new double[Gradient.Length]);

    /// <summary>
    /// The model after a step in the shared parameters, with the linear coefficients following to first order.
    /// </summary>
    public Model Moved(double[] step)
    {
        var lambdas = Model.Poles.Select(pole => pole.Lambda).ToArray();
        double[] delays = [.. Model.Delays];
        foreach (var (s, (pole, unit, output)) in Layout.Shared.Index())
        {
            if (pole >= 0)
            {
                lambdas[pole] += step[s] * unit;
            }

            for (var o = 0; o < delays.Length && pole < 0; o++)
            {
                delays[o] += output < 0 || output == o ? step[s] : 0;
            }
        }

        var moved = Model with
        {
            Poles =
            [
                .. Model.Poles.Zip(lambdas, (pole, lambda) =>
                    pole with
                    {
                        Lambda = lambda,
                        Gains = [.. pole.Gains],
                        Starts = [.. pole.Starts],
                    }),
            ],
            Delays = delays,
            FeedThrough = [.. Model.FeedThrough],
            Edges = [.. Model.Edges],
        };
        for (var o = 0; o < Equations.Length; o++)
        {
            var changes = Equations[o].Coupling(ResidualRow).ToArray();
            for (var s = 0; s < Layout.SharedColumns; s++)
            {
                Vectors.AddMultiple(
                    changes, -step[Layout.SharedAt(s, o)], Equations[o].Coupling(Layout.Linear.Count + s));
            }

            Equations[o].Backward(changes);
            for (var c = 0; c < changes.Length; c++)
            {
                Layout.Linear[c].Add(moved, o, changes[c]);
            }
        }

        return moved;
    }

    /// <summary>How far a shared parameter can move before a linear prediction of the effect fails.</summary>
    public double Reach(int shared) =>
        Layout.Shared[shared].IsDelay ? 0.5 / Model.Data.High : Model.Reach(Model.Poles[Layout.Shared[shared].Pole]);

    /// <summary>
    /// A copy of the curvature that also charges <paramref name="cost"/> for moving a parameter by its reach.
    /// </summary>
    public double[] Restrained(double cost)
    {
        double[] curvature = [.. Curvature];
        for (var s = 0; s < Gradient.Length; s++)
        {
            ref var diagonal = ref curvature[s * Gradient.Length + s];
            diagonal = Math.Max(diagonal, 0) + cost / (Reach(s) * Reach(s));
        }

        return curvature;
    }
}
