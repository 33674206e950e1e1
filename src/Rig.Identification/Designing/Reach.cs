using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Designing;

/// <summary>How far a drive moves each sensor, as a share of the room that the sensor has.</summary>
internal sealed class Reach
{
    /// <summary>
    /// The response of a measured force to the drive is averaged over this many lines to either side.
    /// </summary>
    private const int Smoothing = 3;

    private readonly ModalModel model;
    private readonly double inputPerVolt;
    private readonly double[] outputRooms;
    private readonly (double Room, double LineHz, Complex[] PerVolt)? force;

    /// <summary>For a test whose input is the drive.</summary>
    /// <param name="model">The structure.</param>
    /// <param name="inputPerVolt">The drive's calibration.</param>
    /// <param name="outputRooms">How far each output may go from rest, in its unit.</param>
    public Reach(ModalModel model, double inputPerVolt, double[] outputRooms) =>
        (this.model, this.inputPerVolt, this.outputRooms) = (model, inputPerVolt, outputRooms);

    /// <summary>For a test whose input is a measured force, whose own response to the drive no model holds.</summary>
    /// <param name="model">The structure.</param>
    /// <param name="survey">The drive in volts and the force, in a record that excites the whole band.</param>
    /// <param name="forceRoom">How far the force may go from rest.</param>
    /// <param name="outputRooms">How far each output may.</param>
    public Reach(ModalModel model, Measurement survey, double forceRoom, double[] outputRooms)
        : this(model, 1, outputRooms)
    {
        var drive = EnergySpectrum.Transform(survey.Inputs[0]);
        var pushed = EnergySpectrum.Transform(survey.Outputs[0]);
        var perVolt = new Complex[drive.Length];
        for (var line = 0; line < perVolt.Length; line++)
        {
            var (product, power) = (Complex.Zero, double.Epsilon);
            for (var k = Math.Max(line - Smoothing, 0); k < Math.Min(line + Smoothing + 1, drive.Length); k++)
            {
                (product, power) = (product + pushed[k] * Complex.Conjugate(drive[k]), power + drive[k].Power());
            }

            perVolt[line] = product / power;
        }

        force = (forceRoom, 1 / (2 * drive.Length * survey.SamplePeriodSeconds), perVolt);
    }

    /// <summary>The power that a tone of unit power gives the sensor that it moves most, in rooms squared.</summary>
    public double PowerAt(double hz) => SharesAt(hz).Max(share => share.Power());

    /// <summary>The largest share that any sensor reaches in the steady state of a signal that repeats.</summary>
    /// <param name="period">One period, in volts.</param>
    /// <param name="bins">The tones that it holds.</param>
    /// <param name="periodSeconds">The time between ticks.</param>
    public double PeakOf(double[] period, int[] bins, double periodSeconds)
    {
        var tones = new Fft(period.Length).Real([(period, 2.0 / period.Length)], bins)[0];
        var shares = Array.ConvertAll(bins, bin => SharesAt(bin / (period.Length * periodSeconds)));
        return Enumerable.Range(0, shares[0].Length).Max(sensor =>
        {
            // The real part of a transform of the conjugates is the sum of the cosines.
            var lines = new Complex[bins[^1] + 1];
            for (var k = 0; k < bins.Length; k++)
            {
                lines[bins[k]] = Complex.Conjugate(tones[k] * shares[k][sensor]);
            }

            ReadOnlySpan<Complex> motion = new Fft(period.Length).Of(lines);
            return motion.ToArray().Max(sample => Math.Abs(sample.Real));
        });
    }

    private Complex[] SharesAt(double hz)
    {
        var input = force is var (_, lineHz, perVolt)
            ? perVolt[Math.Min((int)Math.Round(hz / lineHz), perVolt.Length - 1)]
            : inputPerVolt;
        var outputs = outputRooms.Select((room, o) => input * model.Response(hz, o, 0) / room);
        return force is { } measured ? [.. outputs, input / measured.Room] : [.. outputs];
    }
}
