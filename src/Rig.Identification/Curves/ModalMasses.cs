using Rig.Identification.Checking;
using Rig.Identification.Reading;
using Rig.Identification.Scoring;

namespace Rig.Identification.Curves;

/// <summary>
/// Scales the shapes at a driving point. With unit modal mass a mode adds φᵢ·φⱼ / (p² + 2ζωp + ω²) to a receptance, so
/// φᵢ·φⱼ = gain·ω², and at a driving point d that gives φ_d² (Ewins, Modal Testing).
/// </summary>
internal static class ModalMasses
{
    /// <summary>A driving point's gain that is turned by more than this many degrees is not a normal mode's.</summary>
    private const double MostPhase = 30;

    public static IdentificationResult Add(IdentificationResult result, bool sensorIsClear)
    {
        var driving = result.OutputPoints.SelectMany((output, o) => result.InputPoints.Index()
            .Where(input => input.Item.Name == output.Name && Axis(input.Item) == Axis(output))
            .Select(input => (Output: o, Input: input.Index))).ToList();
        if (driving.Count == 0 || result.Modes.Count == 0)
        {
            return result;
        }

        // A displacement and an acceleration give masses that differ by ω², so a guess at the sensor will not do.
        List<Mode> modes = [.. result.Modes.Select(mode => sensorIsClear
            ? mode with { ModalMass = Of(mode, result, driving.MaxBy(at => Sigmas(mode, at))) }
            : mode)];
        var without = modes.Where(mode => mode.ModalMass is null).Select(mode => mode.FrequencyHz).ToList();
        return result with
        {
            Modes = modes,
            Warnings = without.Count == 0 ? result.Warnings : [.. result.Warnings, new(
                "no-modal-mass",
                $"There is no modal mass for {Phrases.Hertz(without)}. " + (sensorIsClear
                    ? "The driving point hardly moves there, or its response has the wrong phase. Check that the "
                        + "force and the sensor are at one point, or choose another."
                    : "It depends on whether the sensor measures displacement, velocity or acceleration. State the "
                        + "sensor."))],
        };
    }

    private static int Axis(TestPoint point) => Math.Abs((int)point.Direction);

    private static double Sigmas(Mode mode, (int Output, int Input) at) =>
        Math.Abs(mode.Gains[at.Output][at.Input]) / mode.GainStds[at.Output][at.Input];

    private static ModalMass? Of(Mode mode, IdentificationResult result, (int Output, int Input) at)
    {
        // Every gain at a driving point has one sign, which is negative if the sensor faces the force.
        var sign = Math.Sign(
            result.Modes.Sum(one => Math.Sign(one.Gains[at.Output][at.Input]) * Math.Log(1 + Sigmas(one, at))));
        var (gain, std) = (sign * mode.Gains[at.Output][at.Input], mode.GainStds[at.Output][at.Input]);
        if (!(gain > Score.SigmasForATerm * std) || Math.Abs(mode.GainPhasesDegrees[at.Output][at.Input]) > MostPhase)
        {
            return null;
        }

        var (overInputs, square) = (result.Roving == Roving.Input, Math.Pow(Math.Tau * mode.FrequencyHz, 2));
        var top = mode.Shape.Index().MaxBy(entry => entry.Item.Magnitude).Index;
        var (output, input) = overInputs ? (at.Output, top) : (top, at.Input);
        var (largest, largestStd) = (mode.Gains[output][input], mode.GainStds[output][input]);
        var mass = gain / (largest * largest * square);
        var share = (output, input) == at ? std / gain : double.Hypot(std / gain, 2 * largestStd / largest);
        return double.IsFinite(mass * share)
            ? new(mass, mass * share, [.. mode.Shape.Select(entry => ComplexGains.Signed(entry) / Math.Sqrt(mass))])
            : null;
    }
}
