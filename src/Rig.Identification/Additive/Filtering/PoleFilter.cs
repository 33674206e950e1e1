using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rig.Identification.Additive.Filtering;

/// <summary>
/// Runs gain/(p − λ) over a held signal, one stretch after another, for where the samples themselves are needed.
/// </summary>
internal sealed class PoleFilter(HeldSignal signal, Complex pole, Complex gain)
{
    public const int Stretch = CorrelationPass.FlushInterval;

    private readonly Complex decay = Complex.Exp(pole);
    private readonly Complex[] weights = [.. signal.Weights(pole).Select(weight => gain * weight)];
    private Complex[]? weightSlopes;
    private Complex state;
    private Complex slope;

    /// <summary>
    /// Adds the response of partial fractions, with their poles in radians per sample, to the output.
    /// </summary>
    public static void AddResponse(double[] output, HeldSignal signal, PoleSet poles, Complex[] residues)
    {
        double[] re = new double[Stretch], im = new double[Stretch];
        for (int i = 0; i < residues.Length; i++)
        {
            var filter = new PoleFilter(signal, poles[i], PoleSet.Width(poles[i]) * residues[i]);
            for (int start = 0; start < output.Length; start += Stretch)
            {
                int count = Math.Min(Stretch, output.Length - start);
                filter.Next(start, re.AsSpan(0, count), im.AsSpan(0, count));
                Signals.Add(output.AsSpan(start, count), 1, re);
            }
        }
    }

    public void Next(int start, Span<double> re, Span<double> im)
    {
        Drive(weights, start, re, im);
        Recur(ref state, re, im);
    }

    /// <summary>The next stretch, and its derivative with respect to the pole.</summary>
    public void Next(int start, Span<double> re, Span<double> im, Span<double> slopeRe, Span<double> slopeIm)
    {
        Complex carried = decay * state;
        Next(start, re, im);
        Drive(weightSlopes ??= [.. signal.WeightSlopes(pole).Select(weight => gain * weight)], start, slopeRe, slopeIm);
        slopeRe[0] += carried.Real;
        slopeIm[0] += carried.Imaginary;
        Signals.Add(slopeRe[1..], decay.Real, re);
        Signals.Add(slopeRe[1..], -decay.Imaginary, im);
        Signals.Add(slopeIm[1..], decay.Real, im);
        Signals.Add(slopeIm[1..], decay.Imaginary, re);
        Recur(ref slope, slopeRe, slopeIm);
    }

    private void Drive(Complex[] channelWeights, int start, Span<double> re, Span<double> im)
    {
        re.Clear();
        im.Clear();
        for (int channel = 0; channel < channelWeights.Length; channel++)
        {
            Signals.Add(re, channelWeights[channel].Real, signal.Channels[channel].AsSpan(start));
            Signals.Add(im, channelWeights[channel].Imaginary, signal.Channels[channel].AsSpan(start));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recur(ref Complex last, Span<double> re, Span<double> im)
    {
        double a = decay.Real, b = decay.Imaginary, x = last.Real, y = last.Imaginary;
        for (int k = 0; k < re.Length; k++)
        {
            (x, y) = (double.MultiplyAddEstimate(a, x, double.MultiplyAddEstimate(-b, y, re[k])), double.MultiplyAddEstimate(b, x, double.MultiplyAddEstimate(a, y, im[k])));
            re[k] = x;
            im[k] = y;
        }

        var flush = new Complex(CorrelationPass.FlushLevel, CorrelationPass.FlushLevel);
        last = new Complex(x, y) + flush - flush;
    }
}
