using System.Globalization;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;

namespace Rig.Identification.Choosing;

/// <summary>
/// One set of assumptions about the hold, the sensor, the delay and the gains, fitted with every background term.
/// </summary>
/// <param name="Fit">The fit.</param>
/// <param name="Simplification">The background terms that it can do without.</param>
/// <param name="Score">Its score without them.</param>
internal sealed record Hypothesis(Fit Fit, Simplification Simplification, double Score)
{
    public Model Model => Fit.Model;

    public bool RealGains => Model.Poles.Any(pole => pole.RealGain);

    public string Description =>
        string.Create(
                CultureInfo.InvariantCulture,
                $"hold {Model.Hold}, {(RealGains ? $"real gains for {Model.Sensor}" : "complex gains")}, "
                    + $"{Model.DelayFit} delay of {Model.Delay:G4} samples")
            .ToLowerInvariant();
}
