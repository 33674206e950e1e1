using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Modelling;

/// <summary>
/// What a hold and a delay make of 1/(p − λ). A held input gives the modified z-transform, rational in x = e^(jω) − 1,
/// after whole samples of delay; a band-limited one leaves it rational in x = jω.
/// </summary>
internal readonly struct Sampling
{
    private readonly Hold hold;

    public Sampling(Hold hold, double delay)
    {
        this.hold = hold;
        Turn = hold == Hold.BandLimited ? delay : Math.Ceiling(delay - 1e-9);
        Advance = Math.Max(Turn - delay, 0);
    }

    private Sampling(Hold hold, double turn, double advance) => (this.hold, Turn, Advance) = (hold, turn, advance);

    /// <summary>The part of the delay that is a plain turn of phase.</summary>
    public double Turn { get; }

    /// <summary>The part of a sample by which <see cref="Turn"/> overstates the delay.</summary>
    public double Advance { get; }

    public bool IsSampled => hold != Hold.BandLimited;

    /// <summary>The direct slope that goes with a unit feed-through.</summary>
    public double FeedThroughSlope => hold == Hold.Linear ? Advance : 0;

    /// <summary>A little more delay inside the same sample.</summary>
    public Sampling Later(double step) => new(hold, Turn, Advance - step);

    /// <summary>Where a pole, or a point jω on the frequency axis, lies in x.</summary>
    public Complex Place(Complex lambda) => IsSampled ? lambda * Phi1(lambda) : lambda;

    /// <summary>The pole that lies at a place.</summary>
    public Complex PoleAt(Complex place) => IsSampled ? Complex.Log(1 + place) : place;

    /// <summary>The derivative of <see cref="Place"/>.</summary>
    public Complex PlaceRate(Complex lambda) => IsSampled ? Complex.Exp(lambda) : 1;

    /// <summary>The sampled form Residue / (x − Place) + Direct + DirectSlope · x.</summary>
    public (Complex Residue, Complex Direct, Complex DirectSlope) Of(Complex lambda)
    {
        if (!IsSampled)
        {
            return (1, 0, 0);
        }

        Complex part = lambda * Advance,
            carried = Complex.Exp(part),
            step = Phi1(lambda),
            held = Advance * Phi1(part);
        return hold == Hold.ZeroOrder
            ? (carried * step, held, 0)
            : (carried * step * step, carried * Phi2(lambda) + held, Advance * Advance * Phi2(part));
    }

    /// <summary>The factor by which hold and delay scale and turn a sharp peak.</summary>
    public Complex PeakFactor(Complex lambda) => Of(lambda).Residue / PlaceRate(lambda) * Complex.Exp(-lambda * Turn);

    /// <summary>The factor by which a hold scales and turns a sine, at a frequency in radians per sample.</summary>
    public static Complex HoldResponse(Hold hold, double frequency) => hold switch
    {
        Hold.ZeroOrder => Phi1(new(0, -frequency)),
        Hold.Linear => Phi1(new(0, frequency)).Power(),
        _ => 1,
    };

    /// <summary>(e^z − 1) / z.</summary>
    public static Complex Phi1(Complex z) => 1 + z * Phi2(z);

    /// <summary>(e^z − 1 − z) / z².</summary>
    private static Complex Phi2(Complex z)
    {
        if (Math.Abs(z.Real) + Math.Abs(z.Imaginary) > 0.25)
        {
            return (Complex.Exp(z) - 1 - z) / (z * z);
        }

        Complex sum = 1;
        for (var n = 13; n > 2; n--)
        {
            sum = 1 + z * sum * (1.0 / n);
        }

        return sum * 0.5;
    }
}
