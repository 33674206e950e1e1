using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Reading;

/// <summary>Turns a fit into modes with error bars, in the channels' own units.</summary>
/// <param name="state">The fit.</param>
/// <param name="sensor">The sensor that the gains are stated for.</param>
internal sealed class ModalParameters(Assessment state, Sensor sensor)
{
    /// <summary>
    /// The share by which one careful hit differs from the next. A mode that follows its amplitude moves with it, so
    /// that is part of its error bars.
    /// </summary>
    private const double HitSpread = 0.03;

    /// <summary>The χ² charged for moving a parameter by its reach, which only keeps every error bar finite.</summary>
    private const double FaintRestraint = 1e-4;

    private readonly Cholesky information = new(state.Fit.Restrained(FaintRestraint), state.Fit.Gradient.Length);

    // By the pole's index, since a mode's parameters and its warnings both need them.
    private readonly Dictionary<int, (double Frequency, double Damping)> inflations = [];
    private readonly Dictionary<int, (LocalMotion Local, LocalRational Fit)?> localFits = [];

    private Model Model => state.Model;

    /// <summary>
    /// The delay's standard deviation in seconds, if it is estimated. Under a hold the fit confines it to one sample.
    /// </summary>
    public double? DelayStd
    {
        get
        {
            var variance = Variance(shared => !shared.IsDelay ? 0 : shared.Output < 0 ? 1 : 1.0 / Model.Data.Outputs);
            var most = Model.Hold == Hold.BandLimited ? double.MaxValue : 0.5;
            return Model.DelayFit == DelayFit.Fixed ? null
                : Model.Data.Period * Math.Min(Math.Sqrt(state.Scatter * variance), most);
        }
    }

    /// <summary>The factors on the variances of a pole's frequency and damping, for the residual around it.</summary>
    public (double Frequency, double Damping) Inflation(Evidence one)
    {
        if (inflations.TryGetValue(one.Index, out var known))
        {
            return known;
        }

        // What a law explains of a ring-down is the same after every such hit, and so is the smooth skirt of another
        // mode's misfit. Neither is scatter.
        var left =
            !Model.Data.IsImpact || !state.IsNonlinear
                ? null
                : one.Law?.Residual ?? (LocalFit(one) is var (local, fit) ? local.Left(fit.Fitted()) : null);
        var (frequency, damping) = Scatter.ForErrorBars(
            one.Near,
            stretch => left?.GetValueOrDefault(stretch) ?? stretch.Residual,
            Model.SamplingOf(0, 0).PlaceRate(one.Pole.Lambda) * one.Pole.Lambda / one.Pole.Frequency,
            isDistorted: state.IsNonlinear);
        var least = Model.Data.IsImpact && !state.IsNonlinear ? state.Envelope.DuringDerivative(one.Pole) : 0;
        return inflations[one.Index] = (Math.Max(frequency, least), Math.Max(damping, least));
    }

    public ModalModel WholeModel()
    {
        var driven = Model.Poles.Where(pole => pole.HasGains).ToList();
        var feedThrough = Table((place, scale) => scale * ((Model.HasFeedThrough ? Model.FeedThrough[place] : 0)
            + driven.Sum(pole => pole.Gains[place].Real * pole.Direction(pole.Lambda, Model.Sensor).FeedThrough)));
        return new(driven.ConvertAll(Term), feedThrough, Model.Delay * Model.Data.Period)
        {
            OutputDelaysSeconds = Model.HasOwnDelays
                ? [.. Model.Delays.Select(delay => delay * Model.Data.Period)]
                : null,
        };
    }

    public Mode Read(Evidence one)
    {
        var (pole, data, inflation) = (one.Pole, Model.Data, Inflation(one));
        var along = pole.Lambda / pole.Frequency;
        var factor =
            Math.Pow(data.Period, (int)sensor)
            * pole.Direction(pole.Lambda, Model.Sensor).Residue
            / pole.Direction(pole.Lambda, sensor).Residue;
        var gains = Table(
            (place, scale) => pole.Gains[place] * scale * (sensor == Model.Sensor ? factor.Real : factor));
        var strongest = Enumerable
            .Range(0, data.Inputs)
            .MaxBy(i => Enumerable.Range(0, data.Outputs).Sum(o => pole.Gains[o * data.Inputs + i].Power()));

        // The law's change, split into the part along the pole and the part across it.
        var change = one.Law is null ? 0 : one.Law.Change / Model.SamplingOf(0, 0).PlaceRate(pole.Lambda) / along;
        var perHit =
            data.IsImpact && one.Law is { IsMeasured: true, AmplitudeRatio: var ratio }
                ? change * HitSpread / Math.Log(ratio)
                : 0;

        // A fit to the lines around the mode alone knows nothing of the band or the background, and is as good a model.
        var apart =
            data.IsImpact && state.IsNonlinear && LocalFit(one) is var (local, fit)
                ? (local.Places(fit)[0] - one.Near.Place) / Model.SamplingOf(0, 0).PlaceRate(pole.Lambda) / along
                : 0;

        // No pole is the true one of a mode that follows its amplitude, so that fit is the one to state: another band
        // gives the same.
        var follows = one.Law?.IsMeasured == true && apart.Magnitude < Model.Reach(pole);
        var (stated, extra) = follows
            ? (pole with { Lambda = pole.Lambda + apart * along }, perHit)
            : (pole, perHit + apart);
        var toDamping = along.Imaginary / pole.Frequency;
        return new()
        {
            FrequencyHz = data.ToHz(stated.Frequency),
            FrequencyStdHz = data.ToHz(double.Hypot(Std(along, inflation.Frequency), extra.Real)),
            DampingRatio = stated.Damping,
            DampingStd =
                toDamping * double.Hypot(Std(along * Complex.ImaginaryOne, inflation.Damping), extra.Imaginary),
            Gains = ComplexGains.Sizes(gains),
            GainStds = Table((place, scale) => scale * factor.Magnitude
                * Math.Sqrt(Math.Max(inflation.Frequency, inflation.Damping) * GainVariance(one.Index, place))),
            GainPhasesDegrees = ComplexGains.PhasesDegrees(gains),
            Shape = Shapes.Normalised(Array.ConvertAll(gains, row => row[strongest])),
            Evidence = Math.Sqrt(Math.Max(one.Strength - one.Freedoms, 0)),
            AmplitudeDependence = one.Law is not { IsMeasured: true } law
                ? null
                : new(
                    law.AmplitudeRatio,
                    data.ToHz(change.Real),
                    data.ToHz(law.ChangeStd),
                    toDamping * change.Imaginary,
                    toDamping * law.ChangeStd),
            Term = Term(pole),
        };

        double Std(Complex direction, double by) => Math.Sqrt(
            by * Variance(shared => shared.Pole == one.Index ? (direction * Complex.Conjugate(shared.Unit)).Real : 0));
    }

    private (LocalMotion Local, LocalRational Fit)? LocalFit(Evidence one) =>
        localFits.TryGetValue(one.Index, out var known) ? known : localFits[one.Index] =
            one.Near.Stretches.Length > 0 && new LocalMotion(one.Near, null) is { HasRoom: true } local
                ? (local, local.OnePole(local.Target))
                : null;

    /// <summary>
    /// The variance of a weighted sum of the shared parameters, were the residual as the noise model says.
    /// </summary>
    private double Variance(Func<Shared, double> weight)
    {
        var whitened = information.Forward([.. state.Fit.Layout.Shared.Select(weight)]);
        return Cholesky.Dot(whitened, whitened);
    }

    private PoleTerm Term(Pole pole)
    {
        var residue = pole.Direction(pole.Lambda, Model.Sensor).Residue * (pole.IsPair ? 1 : 2) / Model.Data.Period;
        return new(
            pole.Lambda / Model.Data.Period,
            Table((place, scale) => (pole.IsPair ? pole.Gains[place] : pole.Gains[place].Real) * residue * scale));
    }

    /// <summary>The variance of a gain's size.</summary>
    private double GainVariance(int pole, int place)
    {
        var (output, input) = Math.DivRem(place, Model.Data.Inputs);
        var gain = Model.Poles[pole].Gains[place];
        var root = new double[state.Fit.Layout.Linear.Count];
        var slopes = new double[state.Fit.Gradient.Length];
        foreach (var column in state.Fit.Layout.Columns(c => c.Role == Role.Gain && c.Pole == pole && c.Index == input))
        {
            var share =
                gain == 0 ? 1 : (gain / gain.Magnitude * Complex.Conjugate(state.Fit.Layout.Linear[column].Unit)).Real;
            var sensitivity = state.Wald.Of(column)[output];
            Vectors.AddMultiple(root, share, sensitivity.Root);
            Vectors.AddMultiple(slopes, share, sensitivity.Slopes);
        }

        return Cholesky.Dot(root, root) + Cholesky.Dot(information.Forward(slopes), slopes);
    }

    /// <summary>
    /// A value for each [output][input], from its place in the model and the ratio of the channels' sizes.
    /// </summary>
    private TValue[][] Table<TValue>(Func<int, double, TValue> value) =>
        [.. Model.Data.Source.Scales.Outputs.Select((output, o) => Model.Data.Source.Scales.Inputs
            .Select((input, i) => value(o * Model.Data.Inputs + i, output / input)).ToArray())];
}
