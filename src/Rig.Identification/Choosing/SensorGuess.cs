using Rig.Identification.Modelling;
using Rig.Identification.Spectra;

namespace Rig.Identification.Choosing;

/// <summary>Guesses the sensor where complex gains would fit with any. It only sets the units of the gains.</summary>
internal static class SensorGuess
{
    /// <summary>The slope is read from this share of the lowest mode's frequency, over two octaves below it.</summary>
    private const double BelowTheMode = 0.7,
        Span = 4;

    public static Sensor Of(Model model, GainPhases phases)
    {
        if (phases.Modes.Count == 0)
        {
            return Sensor.Displacement;
        }

        if (phases.Misfit(Sensor.Velocity, model.Delays) < phases.Misfit(Sensor.Displacement, model.Delays))
        {
            return Sensor.Velocity;
        }

        // Below its lowest mode a displacement's response is flat, and an acceleration's rises as the square of
        // frequency.
        var top = BelowTheMode * phases.Modes.Min(mode => mode.Pole.Frequency);
        var bottom = Math.Max(model.Data.Low, top / Span);
        var middle = Math.Sqrt(top * bottom);
        var rise = Level(model.Data.Longest, middle, top) / Level(model.Data.Longest, bottom, middle);
        return bottom < 0.9 * top && rise > 2 * top / bottom ? Sensor.Acceleration : Sensor.Displacement;
    }

    private static double Level(RecordSpectrum record, double low, double high)
    {
        var (first, end) = record.Lines.Within(low, high);
        var lines = Enumerable.Range(first, Math.Max(end - first, 0)).ToList();
        return lines.Sum(k => record.Outputs.Sum(output => output.Power(k))) / lines.Sum(record.Inputs.Power);
    }
}
