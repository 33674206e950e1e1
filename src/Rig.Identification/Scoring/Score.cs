using Rig.Identification.Modelling;
using Rig.Identification.Numerics;

namespace Rig.Identification.Scoring;

/// <summary>
/// The one score that judges every proposal: S = V / ν + Σ charges. V is the weighted cost, and ν is how much more the
/// residual scatters than the noise model says, which makes it a quasi-likelihood. Each term of a model is charged the
/// χ² that chance alone would seldom gain with as many coefficients. The lower score wins.
/// </summary>
internal static class Score
{
    /// <summary>A search tries some ten thousand places for a pole, so chance alone reaches about 4.3 σ.</summary>
    public const double SigmasForAPole = 5;

    /// <summary>A pole is called a mode only if it would also pay this charge.</summary>
    public const double SigmasForAMode = 6;

    /// <summary>
    /// A term that is tried only once stays if chance would gain as much less than once in a thousand.
    /// </summary>
    public const double SigmasForATerm = 3.1;

    /// <summary>Mains frequencies, how many of their harmonics count, and how far a grid strays from them.</summary>
    private const double MostHarmonic = 7,
        MainsTolerance = 0.003;

    private static readonly double[] MainsHz = [50, 60];

    public static double TermCharge(double coefficients) => Statistics.ChiSquareLimit(coefficients, SigmasForATerm);

    /// <summary>The charge for a pole with some coefficients. Growth is one more thing that was searched for.</summary>
    public static double PoleCharge(Pole pole, double coefficients, double sigmas = SigmasForAPole) =>
        Statistics.ChiSquareLimit(coefficients + 1, sigmas) + (pole.Grows ? Statistics.ChiSquareLimit(1, sigmas) : 0);

    /// <summary>The charge for giving some modes' gains phases.</summary>
    public static double PhasesCharge(int gains) => TermCharge(gains) + TermCharge(1);

    public static double DelayCharge(DelayFit moves, int outputs) =>
        (moves == DelayFit.Fixed ? 0 : TermCharge(1)) + (moves == DelayFit.PerOutput ? TermCharge(outputs) : 0);

    public static bool IsMains(double frequencyHz) =>
        MainsHz
            .Select(mains => frequencyHz / mains)
            .Any(ratio =>
                ratio is > 0.5 and < MostHarmonic + 0.5 && Math.Abs(ratio / Math.Round(ratio) - 1) < MainsTolerance);

    /// <summary>Everything that a model is charged for.</summary>
    /// <param name="model">The model.</param>
    /// <param name="statedDelay">The delay that is free of charge, in samples.</param>
    public static double Charge(Model model, double statedDelay)
    {
        var data = model.Data;
        int gains = data.Outputs * data.Inputs,
            starts = data.Outputs * data.Records.Length;
        var charge = model.Poles.Where(pole => pole.Moves)
            .Sum(pole =>
                PoleCharge(pole, (pole.IsPair ? 2 : 1) * (pole.HasGains ? gains : starts))
                + TermCharge(IsUnlikely(pole, model) ? 2 : 0));
        var driven = model.Poles.Count(pole => pole.Kind == PoleKind.Driven);
        var resonances = model.Resonances.Count();
        charge += model.Resonances.Any(pole => pole.RealGain) || resonances == 0 ? 0 : PhasesCharge(resonances * gains);
        charge += TermCharge(model.Transient == Transient.Free ? 2 * driven * starts : 0);
        charge += TermCharge(model.EdgeTerms * starts) + TermCharge(model.HasFeedThrough ? gains : 0);
        charge += TermCharge(2 * gains * model.Poles.Count(pole => pole.Kind == PoleKind.Far));
        charge += TermCharge(2 * gains * model.Poles.Count(pole => pole.Kind == PoleKind.Rigid));
        charge += TermCharge(2 * starts * model.Poles.Count(pole => pole.Kind is PoleKind.Rigid or PoleKind.Drift));
        var moves =
            model.HasOwnDelays ? DelayFit.PerOutput
            : model.Delay != statedDelay ? DelayFit.Common
            : model.DelayFit;
        charge += DelayCharge(moves, data.Outputs);

        // Most measured inputs are band-limited, and a held input seldom acts before it is applied.
        var held =
            model.Hold == Hold.BandLimited ? 0
            : model.Delay < Math.Min(statedDelay, 0) ? 2
            : 1;
        return charge + held * TermCharge(1);
    }

    /// <summary>
    /// Where the data cannot tell a tone from an undamped mode, it is a tone: a steady input would have shown a mode's
    /// skirts. After a hit the two are the same motion, and it is a mode unless it lies at a mains frequency.
    /// </summary>
    private static bool IsUnlikely(Pole pole, Model model) =>
        (model.Data.IsImpact && !IsMains(model.Data.ToHz(pole.Frequency))) == (pole.Kind == PoleKind.Disturbance);
}
