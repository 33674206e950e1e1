using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Choosing;

/// <summary>
/// The phases of the modes' free gains. The right sensor and delay turn them all real, and a delay turns each in
/// proportion to its frequency, so they show which assumptions are worth a fit. A gain g in its standard deviations
/// that is turned by φ costs Im(g·e^(jφ))² = (|g|² − Re(g²·e^(2jφ))) / 2 to make real.
/// </summary>
internal sealed class GainPhases
{
    /// <summary>
    /// That cost is a rough guide, so only this many charges and this share of the gains' size rule anything out.
    /// </summary>
    private const double RoughCharges = 10,
        RoughShare = 0.02;

    /// <summary>
    /// Delays are tried this many samples either way, in steps that turn the highest mode by this many radians.
    /// </summary>
    private const double LeastReach = 32,
        MostReach = 64,
        StepRadians = 0.1;

    /// <summary>No phase is taken to be known better than 3 mrad, which the search for a delay can resolve.</summary>
    private const double MostWeight = 1e5;

    private readonly List<(Complex Lambda, int Output, double Weight, Complex Squares)> gains = [];
    private readonly Model model;

    public GainPhases(Assessment state)
    {
        model = state.Model;

        // A pole that is barely there, or that stands for whatever lies beyond the band, has no reason to be real.
        Modes = state.Evidence.FindAll(one =>
            one.IsMode && one.Pole.Frequency >= model.Data.Low && one.Pole.Frequency <= model.Data.High);
        foreach (var one in Modes)
        {
            var (weights, squares) = (new double[model.Data.Outputs], new Complex[model.Data.Outputs]);
            foreach (var pair in state.Fit.Layout.Columns(c => c.Pole == one.Index && c.Role == Role.Gain).Chunk(2))
            {
                foreach (var (o, (re, im)) in state.Wald.Of(pair[0]).Zip(state.Wald.Of(pair[1])).Index())
                {
                    var gain = new Complex(re.Value, im.Value) / Math.Sqrt(re.Variance + im.Variance);
                    (weights[o], squares[o]) = (weights[o] + gain.Power(), squares[o] + gain * gain);
                }
            }

            // A mode that leans on a neighbour has a less certain phase than its variance with the poles fixed says.
            var scale = Math.Min(1 / state.Scatter, Math.Min(one.Strength, MostWeight) / weights.Sum());
            gains.AddRange(weights.Select((weight, o) => (one.Pole.Lambda, o, weight * scale, squares[o] * scale)));
        }
    }

    /// <summary>The poles whose gains may be real.</summary>
    public List<Evidence> Modes { get; }

    /// <summary>What the score charges for the gains' phases.</summary>
    public double Charge => Score.PhasesCharge(gains.Count * model.Data.Inputs);

    public bool IsPlausible(Sensor sensor, double[] delays) =>
        Modes.Count > 0
        && delays.Zip(model.Delays).All(one => Math.Abs(one.First - one.Second) <= MostReach + 1)
        && Misfit(sensor, delays) <= RoughCharges * Charge + RoughShare * gains.Sum(gain => gain.Weight);

    /// <summary>Roughly the χ² that real gains would cost, in one output or in all.</summary>
    public double Misfit(Sensor sensor, double[] delays, int? output = null) => Misfit(sensor, o => delays[o], output);

    /// <summary>
    /// The delays near the model's at which the gains of one output, or of all, are most nearly real, the best first.
    /// </summary>
    public IEnumerable<double> Delays(Sensor sensor, int? output = null)
    {
        if (Modes.Count == 0)
        {
            return [];
        }

        var (highest, centre) = (
            Modes.Max(one => one.Pole.Lambda.Imaginary),
            output is { } o ? model.Delays[o] : model.Delay);
        var step = Math.Min(StepRadians / highest, 1);
        var steps = (int)(Math.Clamp(4 / highest, LeastReach, MostReach) / step);
        var misfits = Misfits(sensor, output, centre - steps * step, step, 2 * steps + 1);

        // Each least value is placed by the parabola through its neighbours. Of two that are as good, the nearer is
        // likelier.
        return Enumerable.Range(1, 2 * steps - 1)
            .Where(n => misfits[n] < misfits[n - 1] && misfits[n] <= misfits[n + 1])
            .Select(n => centre + step * (n - steps + Vertex(misfits[n - 1], misfits[n], misfits[n + 1])))
            .OrderBy(delay => Misfit(sensor, _ => delay, output) + Math.Abs(delay - centre));

        static double Vertex(double left, double middle, double right) =>
            (left - right) / (2 * (left + right - 2 * middle));
    }

    /// <summary>The misfit at evenly spaced delays, where each gain's turn follows from the one before.</summary>
    private double[] Misfits(Sensor sensor, int? output, double first, double step, int count)
    {
        var misfits = new double[count];
        foreach (var (lambda, o, weight, squares) in gains.Where(gain => gain.Output == (output ?? gain.Output)))
        {
            var turned = squares * Complex.FromPolarCoordinates(1, 2 * Turn(lambda, o, sensor, first));
            var next = Complex.FromPolarCoordinates(1, 2 * lambda.Imaginary * step);
            for (var n = 0; n < count; n++, turned *= next)
            {
                misfits[n] += (weight - turned.Real) / 2;
            }
        }

        return misfits;
    }

    private double Turn(Complex lambda, int output, Sensor sensor, double delay) =>
        lambda.Imaginary * (delay - model.Delays[output]) - (sensor - model.Sensor) * lambda.Phase;

    private double Misfit(Sensor sensor, Func<int, double> delay, int? output)
    {
        var sum = 0.0;
        foreach (var (lambda, o, weight, squares) in gains)
        {
            if (o == (output ?? o))
            {
                var turn = Turn(lambda, o, sensor, delay(o));
                sum += (weight - (squares * Complex.FromPolarCoordinates(1, 2 * turn)).Real) / 2;
            }
        }

        return sum;
    }
}
