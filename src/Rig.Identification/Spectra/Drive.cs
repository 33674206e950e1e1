using System.Collections.Concurrent;
using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>One input in time, which says where it leaves a structure that started at rest.</summary>
/// <param name="Samples">The samples.</param>
/// <param name="Scale">The factor that gives them unit variance.</param>
/// <param name="Baseline">The reading that means no force.</param>
internal sealed record Drive(ArraySegment<double> Samples, double Scale, double Baseline)
{
    /// <summary>After this many time constants an input has left no trace in double precision.</summary>
    private const double Memory = 36;

    /// <summary>Most poles stay where they are from one pass to the next.</summary>
    private readonly ConcurrentDictionary<Complex, (Complex, Complex)> endStates = [];

    /// <summary>The state Σ e^(λ(N−1−n)) u[n] after the last sample, and its derivative by λ.</summary>
    public (Complex State, Complex Slope) EndState(Complex pole, int vectorWidth) =>
        endStates.TryGetValue(pole, out var known) ? known : endStates[pole] = vectorWidth switch
        {
            8 => Filter<Lanes512>(pole),
            4 => Filter<Lanes256>(pole),
            _ => Filter<Lanes128>(pole),
        };

    private (Complex State, Complex Slope) Filter<T>(Complex pole)
        where T : struct, ILanes<T>
    {
        var samples = Samples.Array!;
        var width = T.Count;
        var count = (int)Math.Min(Samples.Count, Math.Ceiling(Memory / Math.Max(-pole.Real, 1e-300) / width) * width);
        int end = Samples.Offset + Samples.Count,
            start = end - count / width * width;

        // Each lane takes every width-th sample, so the recursion steps by e^(λ·width). The slope weighs a sample by
        // its age.
        Span<double> parts = stackalloc double[4 * width];
        for (var lane = 0; lane < width; lane++)
        {
            parts[lane] = end - 1 - start - lane;
        }

        var step = ComplexLanes<T>.Broadcast(Complex.Exp(pole * width));
        T age = T.Load(ref parts[0], 0),
            baseline = T.Broadcast(Baseline),
            ageStep = T.Broadcast(width),
            tiny = T.Broadcast(1e-100);
        ComplexLanes<T> states = default,
            slopes = default;
        for (var n = start; n < end; n += width)
        {
            // The tiny input keeps a ring-down clear of denormal numbers.
            var input = Lane.Load<T>(samples, n) - baseline + tiny;
            states = states * step + new ComplexLanes<T>(input, default);
            slopes = slopes * step + new ComplexLanes<T>(input * age, default);
            age -= ageStep;
        }

        T.Store(states.Re, ref parts[0], 0);
        T.Store(states.Im, ref parts[width], 0);
        T.Store(slopes.Re, ref parts[2 * width], 0);
        T.Store(slopes.Im, ref parts[3 * width], 0);
        Complex state = 0,
            slope = 0,
            decay = Complex.Exp(pole);
        for (var lane = 0; lane < width; lane++)
        {
            state = state * decay + new Complex(parts[lane], parts[width + lane]);
            slope = slope * decay + new Complex(parts[2 * width + lane], parts[3 * width + lane]);
        }

        for (var n = end - count; n < start; n++)
        {
            var trace = Complex.Exp(pole * (end - 1 - n)) * (samples[n] - Baseline);
            (state, slope) = (state + trace, slope + (end - 1 - n) * trace);
        }

        return (state * Scale, slope * Scale);
    }
}
