using System.Numerics;

namespace Rig.Identification.Modelling;

/// <summary>A pole's fractions for one output, with the pole moved a little if a derivative is being taken.</summary>
internal readonly struct SampledPole
{
    private readonly Sampling sampling;
    private readonly Complex direction;
    private readonly double feedThrough;
    private readonly (Complex Residue, Complex Direct, Complex DirectSlope) unit;
    private readonly Complex shift;
    private readonly Complex decay;
    private readonly (Complex State, Complex Slope)[]? endStates;

    /// <param name="model">The model that holds the pole.</param>
    /// <param name="pole">The pole.</param>
    /// <param name="sampling">The output's hold and delay.</param>
    /// <param name="endStates">At [record · inputs + input], where the transient is tied to the gains.</param>
    /// <param name="shift">How far to move the pole.</param>
    public SampledPole(
        Model model,
        Pole pole,
        Sampling sampling,
        (Complex State, Complex Slope)[]? endStates,
        Complex shift = default)
    {
        var lambda = pole.Lambda + shift;
        (this.sampling, this.endStates, this.shift) = (sampling, endStates, shift);
        (direction, feedThrough) = pole.Direction(lambda, model.Sensor);
        unit = sampling.Of(lambda);
        decay = Complex.Exp(lambda);
        Place = sampling.Place(lambda);
    }

    public Complex Place { get; }

    /// <summary>
    /// Where each input leaves the pole at the end of each record, if that is what its transient is tied to.
    /// </summary>
    public static (Complex, Complex)[]? EndStates(Model model, Pole pole)
    {
        if (model.Transient != Transient.FromRest)
        {
            return null;
        }

        var data = model.Data;
        var states = new (Complex, Complex)[data.Records.Length * data.Inputs];
        for (var place = 0; place < states.Length; place++)
        {
            var (r, i) = Math.DivRem(place, data.Inputs);
            states[place] = model.HasTiedStart(pole, r)
                ? data.Records[r].Drives[i].EndState(pole.Lambda, data.Source.Workload.VectorWidth)
                : default;
        }

        return states;
    }

    /// <summary>What multiplies the input's transform.</summary>
    public Fraction Forced(Complex gain)
    {
        var residue = gain * direction;
        var direct = gain.Real * feedThrough;
        return Fraction.Of(
            residue * unit.Residue,
            Place,
            2 * (residue * unit.Direct).Real + direct,
            2 * (residue * unit.DirectSlope).Real + direct * sampling.FeedThroughSlope);
    }

    /// <summary>
    /// The transient that gains cause in a record that starts at rest: the motion cut off at its end.
    /// </summary>
    public Fraction Tied(ReadOnlySpan<Complex> gains, int firstState)
    {
        Complex state = 0;
        for (var i = 0; i < gains.Length; i++)
        {
            state += gains[i] * (endStates![firstState + i].State + shift * endStates[firstState + i].Slope);
        }

        state *= -direction * unit.Residue;
        return Fraction.Of(state * decay, Place, sampling.IsSampled ? 2 * state.Real : (state * decay).Real);
    }

    /// <summary>
    /// All that a pole adds to one output of one record: the transient first, then a fraction for each input.
    /// </summary>
    public void Fractions(Model model, Pole pole, int output, int record, Span<Fraction> fractions)
    {
        var inputs = model.Data.Inputs;
        var gains = pole.Gains.AsSpan(output * inputs, inputs);
        fractions[0] =
            model.HasStart(pole, record) ? Fraction.Of(pole.Starts[output * model.Data.Records.Length + record], Place)
            : model.HasTiedStart(pole, record) ? Tied(gains, record * inputs)
            : default;
        for (var i = 0; i < inputs; i++)
        {
            fractions[i + 1] = pole.HasGains ? Forced(gains[i]) : default;
        }
    }
}
