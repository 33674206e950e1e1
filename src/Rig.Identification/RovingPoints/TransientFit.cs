using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Spectra;

namespace Rig.Identification.RovingPoints;

/// <summary>
/// Fits Y = G·U + T to each record by itself, with poles that they share. Each record's coefficients are eliminated in
/// its own equations, so Gauss-Newton's equations for the poles are simply the sum of the records'.
/// </summary>
internal sealed class TransientFit
{
    /// <summary>The χ² to which a first fit is settled, under weights that take the signal for noise.</summary>
    private const double FirstTolerance = 1e-5;

    /// <summary>The χ² charged for moving a pole by its reach, which only keeps the equations regular.</summary>
    private const double Restraint = 0.01;

    private readonly Fit[] fits;
    private readonly Cholesky information;

    /// <param name="records">The records, on the same lines.</param>
    /// <param name="found">A model of their responses, for its poles and its delay.</param>
    /// <param name="hold">The records' hold.</param>
    /// <param name="steps">How many steps the poles take.</param>
    public TransientFit(SpectralData[] records, Model found, Hold hold, int steps)
    {
        var ratio = records[0].Period / found.Data.Period;
        var poles = found.Poles.Where(pole => pole.Kind == PoleKind.Driven).Select(pole => pole.Lambda * ratio)
            .ToList();
        fits = Array.ConvertAll(records, data =>
        {
            var blank = Model.Background(data, hold).Delayed(found.Delay / ratio);
            return JointDescent.Settle(NoiseModel.White(blank), blank.Adding(poles), Fit.Fine, FirstTolerance);
        });
        information = Information();
        for (var turn = 0; turn < steps; turn++)
        {
            // The first turn only measures the noise.
            var step = information.Solve(Sum(fit => fit.Gradient));
            step = TrustStep.Confined(fits[0], [.. step.Select((value, s) =>
                turn == 0 || !double.IsFinite(value) ? 0 : Math.Clamp(value, -fits[0].Reach(s), fits[0].Reach(s)))]);
            fits = Array.ConvertAll(fits, fit =>
            {
                var model = fit.Moved(step);
                return JointDescent.Settle(NoiseModel.Weighted(model, fit), model, Fit.Fine);
            });
            information = Information();
        }
    }

    /// <summary>One record's outputs less their transient.</summary>
    public SplitComplex[] Steady(int record)
    {
        var model = fits[record].Settled();
        var data = model.Data;

        // After a hit the background's free motion is as good as its gains, and stays with them.
        var forced = data.IsImpact ? model with { Transient = Transient.None } : model.Starting(Transient.None);
        SplitComplex[] with = Objective.Residual(data, model)[0], without = Objective.Residual(data, forced)[0];
        return [.. data.Longest.Outputs.Select((output, o) => SplitComplex.Of(data.LineCount, k => output[k]
            - (without[o][k] - with[o][k])
            * Complex.FromPolarCoordinates(1, -model.SamplingOf(o, 0).Turn * data.Longest.Lines[k])))];
    }

    /// <summary>
    /// A fit to the steady outputs takes the transients as known. These error bars allow that they are not.
    /// </summary>
    public Mode Widened(Mode mode)
    {
        var (model, shared) = (fits[0].Model, fits[0].Layout.Shared);
        var (index, pole) = model.Poles.Index()
            .MinBy(one => (one.Item.Lambda / model.Data.Period - mode.Term.Pole).Magnitude);
        return !pole.Moves || !pole.IsPair ? mode : mode with
        {
            FrequencyStdHz = Math.Max(mode.FrequencyStdHz, model.Data.ToHz(Std(Complex.ImaginaryOne))),
            DampingStd = Math.Max(mode.DampingStd, Std(Complex.One) / pole.Frequency),
        };

        double Std(Complex unit) =>
            Math.Sqrt(information.InverseRoot(shared.IndexOf(new(index, unit))).Sum(root => root * root));
    }

    private Cholesky Information() => new(Sum(fit => fit.Restrained(Restraint)), fits[0].Gradient.Length);

    private double[] Sum(Func<Fit, double[]> values) =>
        fits.Select(values).Aggregate((sum, more) => [.. sum.Zip(more, (left, right) => left + right)]);
}
