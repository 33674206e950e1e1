using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Simulated;

/// <summary>A sum of modes x'' + 2ζωx' + ω²x = ω²u, from rest, moved exactly under a held input.</summary>
/// <param name="modes">The modes.</param>
/// <param name="sensor">What the sensors measure.</param>
/// <param name="ageSeconds">How long the modes have been drifting already.</param>
internal sealed class Structure(IReadOnlyList<SimulatedMode> modes, SensorKind sensor, double ageSeconds = 0)
    : IStructure
{
    private readonly Oscillator[] oscillators = [.. modes.Select(mode => new Oscillator(mode, ageSeconds))];

    public double Input { get; set; }

    public double Force => Input;

    public void Advance(double seconds)
    {
        foreach (var oscillator in oscillators)
        {
            oscillator.Advance(seconds, Input);
        }
    }

    public double Output(int index)
    {
        double sum = 0;
        foreach (var oscillator in oscillators)
        {
            sum += oscillator.Gains[index] * oscillator.Read(sensor, Input);
        }

        return sum;
    }

    private sealed class Oscillator(SimulatedMode mode, double age)
    {
        /// <summary>A mode drifts to no more than this many times its frequency, or one over this.</summary>
        private const double WidestDrift = 10;

        private double omega = mode.Omega;
        private double decay = mode.Omega * mode.DampingRatio;
        private double position;
        private double velocity;
        private double step;
        private double cosine = 1;
        private double sine;

        public double[] Gains { get; } = [.. mode.Gains];

        public void Advance(double seconds, double input)
        {
            bool drifts = mode.DriftHzPerSecond != 0;
            if (drifts)
            {
                age += seconds;
                omega = Math.Clamp(
                    mode.Omega + (Math.Tau * mode.DriftHzPerSecond * age),
                    mode.Omega / WidestDrift,
                    mode.Omega * WidestDrift);
                decay = omega * mode.DampingRatio;
            }

            if (drifts || seconds != step)
            {
                double ringing = Math.Sqrt((omega * omega) - (decay * decay));
                step = seconds;
                cosine = Math.Exp(-decay * step) * Math.Cos(ringing * step);
                sine = Math.Exp(-decay * step) * Math.Sin(ringing * step) / ringing;
            }

            double offset = position - input;
            position = input + (offset * (cosine + (decay * sine))) + (velocity * sine);
            velocity = (velocity * (cosine - (decay * sine))) - (offset * omega * omega * sine);
        }

        public double Read(SensorKind sensor, double input) => sensor switch
        {
            SensorKind.Displacement => position,
            SensorKind.Velocity => velocity,
            _ => (omega * omega * (input - position)) - (2 * decay * velocity),
        };
    }
}
