using System.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Modelling;

internal enum PoleKind
{
    /// <summary>A pole of the structure or of its electronics, placed by the fit.</summary>
    Driven,

    /// <summary>A tone or a decay in the outputs that the inputs do not cause, such as mains hum.</summary>
    Disturbance,

    /// <summary>Fixed next to zero: rigid-body motion, and modes below the band.</summary>
    Rigid,

    /// <summary>Fixed next to zero and not driven: the sensors' drift.</summary>
    Drift,

    /// <summary>Fixed beyond the band, standing for the modes there.</summary>
    Far,
}

/// <summary>
/// One block of the additive model: a real pole or a conjugate pair, and its coefficients for every channel.
/// </summary>
/// <param name="Kind">What it stands for.</param>
/// <param name="Lambda">The pole in radians per sample, with no negative imaginary part.</param>
/// <param name="Gains">Multiples of <see cref="Direction"/>, at [output · inputs + input].</param>
/// <param name="Starts">The residues of the free motion, at [output · records + record].</param>
internal sealed record Pole(PoleKind Kind, Complex Lambda, Complex[] Gains, Complex[] Starts)
{
    /// <summary>A pair that is damped more than this makes no peak, and is not called a mode.</summary>
    public const double MostModeDamping = 0.7;

    /// <summary>Whether the numerator has one coefficient rather than two.</summary>
    public bool RealGain { get; init; }

    /// <summary>Whether the fit may take it into the right half-plane.</summary>
    public bool MayGrow { get; init; }

    /// <summary>Whether the user asked for it, so that it stays whatever its evidence.</summary>
    public bool IsPinned { get; init; }

    /// <summary>Whether the user named it, so that it is listed too.</summary>
    public bool IsAdded { get; init; }

    /// <summary>If set, the place that the pole must stay near.</summary>
    public Complex? Home { get; init; }

    public bool IsPair => Lambda.Imaginary > 0;

    public bool Moves => Kind is PoleKind.Driven or PoleKind.Disturbance;

    public bool HasGains => Kind is PoleKind.Driven or PoleKind.Rigid or PoleKind.Far;

    public bool Grows => Lambda.Real > 0;

    /// <summary>Half the width of its peak at half power.</summary>
    public double Width => Math.Abs(Lambda.Real);

    public double Frequency => Lambda.Magnitude;

    public double Damping => -Lambda.Real / Frequency;

    public bool IsResonance => Kind == PoleKind.Driven && Math.Abs(Damping) < MostModeDamping;

    /// <summary>
    /// Whether it dies within a few cycles and some tens of samples, as poles that stand in for a delay do.
    /// </summary>
    public bool IsBroad => Kind == PoleKind.Driven && Math.Abs(Damping) > 0.08 && Width > 0.02;

    /// <summary>A pole with every coefficient zero.</summary>
    public static Pole At(PoleKind kind, Complex lambda, SpectralData data) =>
        new(kind, lambda, new Complex[data.Outputs * data.Inputs], new Complex[data.Outputs * data.Records.Length])
        {
            MayGrow = lambda.Real > 0,
        };

    /// <summary>The squared correlation of two resonances' responses to a white input.</summary>
    public static double Likeness(Complex one, Complex other) =>
        4
        * Math.Abs(one.Real * other.Real)
        / (Math.Pow(Math.Abs(one.Real) + Math.Abs(other.Real), 2) + Math.Pow(one.Imaginary - other.Imaginary, 2));

    /// <summary>The residue and the feed-through of a unit gain, were the pole at <paramref name="at"/>.</summary>
    public (Complex Residue, double FeedThrough) Direction(Complex at, Sensor sensor)
    {
        if (Kind != PoleKind.Driven || !IsPair)
        {
            return (1, 0);
        }

        var square = at.Real * at.Real + at.Imaginary * at.Imaginary;
        var residue = new Complex(0, -square / (2 * at.Imaginary));
        return sensor switch
        {
            Sensor.Displacement => (residue, 0),
            Sensor.Velocity => (residue * at, 0),
            _ => (residue * at * at, square),
        };
    }

    /// <summary>Whether the two peaks lie within some multiple of their widths of each other.</summary>
    public bool Overlaps(Pole other, double widths, double spacing) =>
        Math.Abs(Lambda.Imaginary - other.Lambda.Imaginary) < widths * (Width + other.Width + spacing);

    /// <summary>The same pole as motion that the input does not drive.</summary>
    public Pole AsTone() => this with { Kind = PoleKind.Disturbance, Gains = new Complex[Gains.Length] };

    public Pole WithRealGains() =>
        this with { RealGain = true, Gains = [.. Gains.Select(gain => new Complex(gain.Real, 0))] };
}
