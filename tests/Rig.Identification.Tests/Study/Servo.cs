using System.Numerics;

namespace Rig.Identification.Tests.Study;

/// <summary>
/// A stage of unit mass, 1 / (s² − p²) plus a frame's modes, under a sampled PD controller. The test signal is added to
/// the controller's output, and so the input carries the disturbance and the sensor's noise.
/// </summary>
/// <param name="Frame">The flexible modes. The loop damps those below a quarter of the rate, and so stays
/// stable.</param>
/// <param name="UnstablePole">The pole p in rad/s with which it falls over when left alone; zero for a free
/// mass.</param>
internal sealed record Servo(Frame Frame, double UnstablePole)
{
    private const double Period = 1 / Specimen.Rate;

    /// <summary>The loop's crossover in rad/s: below the modes, and well above the unstable pole.</summary>
    private const double Crossover = 2 * Math.PI * 10;

    /// <summary>The loop has settled after this many samples.</summary>
    private const int Lead = 1000;

    /// <summary>The force that nobody measures, as a share of the test signal.</summary>
    public double Disturbance { get; init; } = 0.3;

    /// <summary>About 1 % of what the test signal moves the stage by at the highest mode.</summary>
    public double SensorNoise { get; init; } = 5e-9;

    public static Servo Drawn(Random random, bool unstable) =>
        new(Frame.Drawn(random, 3, highHz: 220), unstable ? 2 * Math.PI * random.Between(2, 4) : 0);

    public BenchTrial Test(Random random, int length)
    {
        var total = Lead + length;
        double[] injected = random.White(total), pushes = random.White(total), noise = random.White(total);
        double[] input = new double[total], output = new double[total];
        var poles = Array.ConvertAll(
            Frame.Modes, mode => mode.Omega * new Complex(-mode.Damping, Math.Sqrt(1 - mode.Damping * mode.Damping)));
        var states = new Complex[poles.Length];
        double position = 0, velocity = 0, last = 0;
        for (var n = 0; n < total; n++)
        {
            output[n] = position + SensorNoise * noise[n] + Frame.Modes.Select((mode, m) =>
                Math.Pow(mode.Shape[Frame.DrivePoint], 2) * states[m].Imaginary / poles[m].Imaginary).Sum();
            input[n] = injected[n] - Crossover * (Crossover / 2 * output[n] + (output[n] - last) / Period);
            last = output[n];

            var force = input[n] + Disturbance * pushes[n];
            (position, velocity) = Moved(position, velocity, force);
            for (var m = 0; m < poles.Length; m++)
            {
                states[m] = (states[m] + force / poles[m]) * Complex.Exp(poles[m] * Period) - force / poles[m];
            }
        }

        var measurement = new Measurement(input[Lead..], output[Lead..], Period) { References = [injected[Lead..]] };
        return new(measurement, Frame.Truth(Frame.DrivePoint))
        {
            Options = new() { Sensor = Sensor.Displacement, Hold = Hold.ZeroOrder, Band = Frame.Band },
        };
    }

    /// <summary>Solves x'' = p²·x + force over one period.</summary>
    private (double Position, double Velocity) Moved(double position, double velocity, double force)
    {
        double Reach(double time) => UnstablePole == 0 ? time : Math.Sinh(UnstablePole * time) / UnstablePole;
        var acceleration = UnstablePole * UnstablePole * position + force;
        return (
            position + Reach(Period) * velocity + 2 * Math.Pow(Reach(Period / 2), 2) * acceleration,
            Math.Cosh(UnstablePole * Period) * velocity + Reach(Period) * acceleration);
    }
}
