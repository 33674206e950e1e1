using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Scoring;

/// <summary>A fit with its residual, and the evidence for each pole that it places.</summary>
internal sealed class Assessment
{
    public Assessment(Fit fit)
    {
        (Fit, Model, Wald) = (fit, fit.Settled(), new(fit));
        Residual = Objective.Residual(fit.Objective.Data, Model);
        Envelope = new(fit.Objective, Model, Residual);
        int[] moving = [.. fit.Layout.Poles.Where(p => Model.Poles[p].Moves)];
        var near = Data.Source.Workload.ForEach(
            moving.Length,
            Data.LineCount * Data.Outputs / 8,
            n => new Neighbourhood(fit.Objective, Model, Residual, Model.Poles[moving[n]]));
        Evidence = Nonlinearity.Judge([
            .. moving.Select(
                (p, n) =>
                {
                    // A mode must answer to the input. After a hit its answer and its free motion look alike, so there
                    // both count.
                    var role = Model.Poles[p].HasGains ? Role.Gain : Role.Start;
                    var columns = fit.Layout.Columns(c => c.Pole == p && (Data.IsImpact || c.Role == role));
                    var (scatter, freedoms) = Scoring.Scatter.ForEvidence(near[n]);
                    return new Evidence(
                        p,
                        near[n],
                        Wald.Cost(columns, p),
                        columns.Length * Data.Outputs,
                        Math.Max(scatter, Envelope.During(Model.Poles[p])),
                        Math.Min(freedoms, fit.Freedoms) * Data.Outputs);
                }),
        ]);
        var strength = Evidence.Sum(one => one.Loss / one.Scatter);
        Scatter = Math.Max(fit.Excess, strength > 0 ? Evidence.Sum(one => one.Loss) / strength : 1);
    }

    public Fit Fit { get; }

    public Objective Objective => Fit.Objective;

    /// <summary>The fit's model with its linear coefficients solved for.</summary>
    public Model Model { get; }

    public SpectralData Data => Model.Data;

    /// <summary>By [record][output], with the model's delay turned out.</summary>
    public SplitComplex[][] Residual { get; }

    public WaldTest Wald { get; }

    public NoiseEnvelope Envelope { get; }

    public List<Evidence> Evidence { get; }

    /// <summary>The score's ν for a change to the whole model: that of its poles, each counted by its loss.</summary>
    public double Scatter { get; }

    /// <summary>Whether some mode follows its amplitude.</summary>
    public bool IsNonlinear => Evidence.Exists(one => one.Law is not null);

    /// <summary>Whittle's −2 log-likelihood. Unlike the cost, it compares fits whose weights differ.</summary>
    public double Deviance() =>
        Fit.SettledCost
        - 2
            * Data.Records.Select(
                    (record, r) =>
                        Objective.Weights[r].Sum((double[] weights) => weights.Take(record.Lines.Count).Sum(Math.Log)))
                .Sum();
}
