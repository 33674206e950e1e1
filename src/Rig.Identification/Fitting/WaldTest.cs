using Rig.Identification.Numerics;

namespace Rig.Identification.Fitting;

/// <summary>
/// Wald's test: how much the cost would rise without some coefficients, while all the other parameters adjust.
/// </summary>
internal sealed class WaldTest(Fit fit)
{
    private readonly Dictionary<int, Sensitivity[]> known = [];

    /// <summary>The rise in χ² when these columns are zero for every output.</summary>
    /// <param name="columns">Indices of linear coefficients.</param>
    /// <param name="vanishing">Poles that are being removed, and so cannot move to hide it.</param>
    public double Cost(IReadOnlyList<int> columns, params int[] vanishing)
    {
        int count = fit.Gradient.Length,
            size = columns.Count;
        var curvature = fit.Restrained(2);
        var pull = new double[count];
        var cost = 0.0;
        for (var o = 0; o < fit.Equations.Length; o++)
        {
            var sensitivities = columns.Select(column => Of(column)[o]).ToArray();
            var covariance = new double[size * size];
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    covariance[i * size + j] = Cholesky.Dot(sensitivities[i].Root, sensitivities[j].Root);
                }
            }

            var whiten = new Cholesky(covariance, size);
            var values = whiten.Forward([.. sensitivities.Select(sensitivity => sensitivity.Value)]);
            var slopes = new double[count][];
            cost += Cholesky.Dot(values, values);
            for (var s = 0; s < count; s++)
            {
                slopes[s] = new double[size];
                if (!vanishing.Contains(fit.Layout.Shared[s].Pole))
                {
                    for (var i = 0; i < size; i++)
                    {
                        slopes[s][i] = sensitivities[i].Slopes[s];
                    }
                }

                pull[s] += Cholesky.Dot(whiten.Forward(slopes[s]), values);
                for (var t = 0; t <= s; t++)
                {
                    curvature[s * count + t] += Cholesky.Dot(slopes[s], slopes[t]);
                }
            }
        }

        for (var s = 0; s < count; s++)
        {
            curvature[s * count + s] *= vanishing.Contains(fit.Layout.Shared[s].Pole) ? 1e12 : 1;
        }

        new Cholesky(curvature, count).Forward(pull);
        return Math.Max(cost - Cholesky.Dot(pull, pull), 0);
    }

    /// <summary>How one coefficient depends on the data and on the shared parameters, for each output.</summary>
    public Sensitivity[] Of(int column)
    {
        if (!known.TryGetValue(column, out var sensitivities))
        {
            known[column] = sensitivities = [
                .. fit.Equations.Select(
                    (equations, o) =>
                    {
                        var root = equations.InverseRoot(column);
                        var value =
                            fit.Layout.Linear[column].ValueIn(fit.Model, o)
                            + Cholesky.Dot(root, equations.Coupling(fit.ResidualRow));
                        var slopes = new double[fit.Gradient.Length];
                        for (var s = 0; s < fit.Layout.SharedColumns; s++)
                        {
                            slopes[fit.Layout.SharedAt(s, o)] = Cholesky.Dot(
                                root,
                                equations.Coupling(fit.Layout.Linear.Count + s));
                        }

                        return new Sensitivity(value, root, slopes);
                    }),
            ];
        }

        return sensitivities;
    }

    /// <param name="Value">The coefficient's best value.</param>
    /// <param name="Root">Its square is the variance with the shared parameters fixed.</param>
    /// <param name="Slopes">How fast it falls as each shared parameter rises.</param>
    internal sealed record Sensitivity(double Value, double[] Root, double[] Slopes)
    {
        public double Variance => Cholesky.Dot(Root, Root);
    }
}
