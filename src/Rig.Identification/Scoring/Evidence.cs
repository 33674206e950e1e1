using Rig.Identification.Modelling;

namespace Rig.Identification.Scoring;

/// <summary>What one pole earns in a fit, by the <see cref="Score"/>.</summary>
/// <param name="Index">The pole's place in the model.</param>
/// <param name="Near">The lines around it.</param>
/// <param name="Loss">The rise in χ² without it, after the other parameters have made up what they can.</param>
/// <param name="Freedoms">How many coefficients it has.</param>
/// <param name="Scatter">The score's ν around it.</param>
/// <param name="NoiseFreedoms">The freedoms from which that is known.</param>
internal sealed record Evidence(
    int Index,
    Neighbourhood Near,
    double Loss,
    int Freedoms,
    double Scatter,
    double NoiseFreedoms)
{
    /// <summary>
    /// Filters, delays and the modes beyond the band bend a response smoothly, and broad poles can follow them. A pole
    /// with the larger damping ratio is a mode only if it is as large as everything beneath it. That share falls as a
    /// cube, to nothing at the smaller.
    /// </summary>
    private const double SmoothDamping = 0.4,
        SharpDamping = 0.02;

    public Pole Pole => Near.Pole;

    /// <summary>How it follows its amplitude, where that scores better than a second pole.</summary>
    public AmplitudeLaw? Law { get; init; }

    /// <summary>The part of the loss that other modes' nonlinearity can account for.</summary>
    public double Distortion { get; init; }

    /// <summary>The part of the loss that a smooth error can account for.</summary>
    public double Smooth =>
        Math.Pow(Math.Max(Math.Abs(Pole.Damping) - SharpDamping, 0) / (SmoothDamping - SharpDamping), 3)
        * Near.Beneath.All;

    /// <summary>What the score loses without the pole, before its charge.</summary>
    public double Strength => Math.Max(Loss - Distortion, 0) / Scatter;

    public double Charge => ChargeAt(Score.SigmasForAPole);

    /// <summary>How much the score is lower with the pole than without.</summary>
    public double Margin => Strength - Charge;

    public bool IsMode => Pole.IsResonance && Strength - Smooth / Scatter >= ChargeAt(Score.SigmasForAMode);

    /// <summary>
    /// The likelihood ratio's limit, which is higher than χ²'s when few lines are left to show the noise.
    /// </summary>
    public double ChargeAt(double sigmas) =>
        NoiseFreedoms * double.ExpM1(Math.Min(Score.PoleCharge(Pole, Freedoms, sigmas) / NoiseFreedoms, 20));
}
