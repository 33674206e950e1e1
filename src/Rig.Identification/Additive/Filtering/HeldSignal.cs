using System.Numerics;

namespace Rig.Identification.Additive.Filtering;

/// <summary>
/// A sampled signal as a function of continuous time, in sample periods, and zero before its first sample. Between two
/// output ticks it is one or two polynomial pieces, whose coefficients are the channels. So 1/(p − λ) is exactly
/// z[k] = e^λ·z[k−1] + Σ weight(λ)·channel[k], whatever the hold and the delay.
/// </summary>
internal sealed class HeldSignal
{
    private readonly List<double[]> channels = [];
    private readonly List<(int Power, double Length, double Gap)> shapes = [];

    /// <summary>Holds the samples and delays them by a number of periods that is above −1.</summary>
    public HeldSignal(double[] samples, Hold hold, double delay = 0)
    {
        // An acceleration jumps as the delay passes a whole period, so rounding must not decide the side.
        delay = Math.Min(samples.Length, Math.Abs(delay - Math.Round(delay)) < 1e-9 ? Math.Round(delay) : delay);
        int whole = (int)Math.Floor(delay);
        double part = delay - whole;
        if (hold == Hold.BandLimited)
        {
            var coefficients = SincInterpolation.Polynomials(samples, whole, part);
            AtTicks = [.. coefficients[0]];
            foreach (double[] channel in coefficients)
            {
                channel.AsSpan(0, Math.Min(whole + 1, channel.Length)).Clear();
            }

            AddPiece(coefficients, 1, 0);
            return;
        }

        AddPiece(Piece(samples, hold, whole + 1, 0, 1 - part), 1 - part, 0);
        AtTicks = part > 0 ? channels[0] : Piece(samples, Hold.ZeroOrder, whole, 0, 0)[0];
        if (part > 0)
        {
            AddPiece(Piece(samples, hold, whole + 2, 1 - part, 1), part, 1 - part);
        }
    }

    /// <summary>The signal's value at each output tick, which is what a feed-through passes on.</summary>
    public double[] AtTicks { get; }

    public IReadOnlyList<double[]> Channels => channels;

    /// <summary>A pulse that ends at the first tick. Filtered, it is a pole's free decay.</summary>
    public static HeldSignal Pulse(int length)
    {
        var pulse = new HeldSignal(new double[length], Hold.ZeroOrder);
        pulse.channels[0][0] = 1;
        return pulse;
    }

    public Complex[] Weights(Complex pole) =>
        [.. shapes.Select(shape => shape.Length * Complex.Exp(pole * shape.Gap) * Moment(pole * shape.Length, shape.Power))];

    /// <summary>The weights' derivatives with respect to the pole.</summary>
    public Complex[] WeightSlopes(Complex pole) =>
        [.. shapes.Select(shape => shape.Length * Complex.Exp(pole * shape.Gap)
            * ((shape.Gap * Moment(pole * shape.Length, shape.Power)) + (shape.Length * Moment(pole * shape.Length, shape.Power + 1))))];

    /// <summary>
    /// The part from..to of the interval that starts at sample k − back, in powers of the share of it still to come.
    /// </summary>
    private static double[][] Piece(double[] samples, Hold hold, int back, double from, double to)
    {
        int count = samples.Length;
        double[] end = new double[count];
        if (hold == Hold.ZeroOrder)
        {
            samples.AsSpan(0, Math.Max(0, count - back)).CopyTo(end.AsSpan(Math.Min(back, count)));
            return [end];
        }

        double[] fall = new double[count];
        for (int k = back; k < count; k++)
        {
            double slope = samples[Math.Min(k - back + 1, count - 1)] - samples[k - back];
            end[k] = samples[k - back] + (to * slope);
            fall[k] = (from - to) * slope;
        }

        return [end, fall];
    }

    /// <summary>
    /// The integral of e^(x·s)·s^power from 0 to 1: by its series where integration by parts would cancel.
    /// </summary>
    private static Complex Moment(Complex x, int power)
    {
        if (x.Magnitude <= 3)
        {
            Complex sum = 0, term = 1;
            for (int n = 1; Math.Abs(term.Real) + Math.Abs(term.Imaginary) > 1e-18; n++)
            {
                sum += term / (n + power);
                term *= x / n;
            }

            return sum;
        }

        Complex growth = Complex.Exp(x), moment = (growth - 1) / x;
        for (int n = 1; n <= power; n++)
        {
            moment = (growth - (n * moment)) / x;
        }

        return moment;
    }

    /// <summary>Adds a piece that ends a gap before the output tick.</summary>
    private void AddPiece(double[][] coefficients, double length, double gap)
    {
        channels.AddRange(coefficients);
        shapes.AddRange(coefficients.Select((_, power) => (power, length, gap)));
    }
}
