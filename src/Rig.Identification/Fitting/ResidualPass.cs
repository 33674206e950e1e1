using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Fitting;

/// <summary>
/// The one pass over every line: what a model does not explain of one output of one record. That is
/// E = Y·e^(jω·delay) − edges(x) − Σ C·(d + d′x + Σ (a·x + b) / ((x − q)(x − q̄))), over the carriers C and the poles
/// q. Carrier 0 is the transient's, which is 1, and the others are the inputs.
/// </summary>
internal static class ResidualPass
{
    /// <summary>The lines are taken this many at once, which stay in the cache and are worth a thread.</summary>
    public const int StretchLines = 8192;

    /// <summary>Writes the residual with the model's delay turned out, and gives its cost under any weights.</summary>
    public static double Run<T>(
        Objective objective, Model model, SampledPole[] poles, int output, int recordIndex, SplitComplex residual)
        where T : struct, ILanes<T>
    {
        var (data, record) = (objective.Data, objective.Data.Records[recordIndex]);
        var pairs = Pairs(model, poles, output, recordIndex);
        var firstEdge = (output * data.Records.Length + recordIndex) * Model.MostEdgeTerms;
        var (variable, count) = (record.Lines.Variable(model.Hold), record.Lines.Count);
        var delay = objective.IsTurned ? 0 : model.SamplingOf(output, recordIndex).Turn;

        // Several outputs have the threads busy already.
        var (stretches, shared) = ((count - 1) / StretchLines + 1, data.Outputs == 1 ? StretchLines : 0);
        return data.Source.Workload.ForEach(stretches, shared, stretch =>
        {
            var lines = (stretch * StretchLines)..Math.Min((stretch + 1) * StretchLines, count);
            var edges = model.Edges.AsSpan(firstEdge, model.EdgeTerms);
            Begin<T>(record.Lines, lines, variable, record.Outputs[output], delay, edges, residual);
            for (var n = 0; n < pairs.Length; n++)
            {
                // Past the last input the fractions are zero, so any spectrum will do.
                var second = record.Inputs[Math.Min(2 * n, data.Inputs - 1)];
                Sweep<T>(lines, variable, pairs[n], n == 0 ? null : record.Inputs[2 * n - 1], second, residual);
            }

            if (lines.End.Value == count)
            {
                // Sums run a whole vector past the last line with no weight, so what lies there must be finite.
                residual.Re.AsSpan(count, SplitComplex.WidestVector).Clear();
                residual.Im.AsSpan(count, SplitComplex.WidestVector).Clear();
            }

            return objective.Weights.Length == 0 ? 0 : CellSums.Product<T>(
                objective.Weights[recordIndex][output], residual, residual, lines.Start.Value, lines.End.Value).Real;
        }).Sum();
    }

    /// <summary>Takes two carriers' responses off the residual. Their eight sums stay in registers.</summary>
    /// <param name="lines">The lines.</param>
    /// <param name="variable">The model's variable x.</param>
    /// <param name="pair">The carriers' fractions.</param>
    /// <param name="first">The first carrier, or null if it is the transient's.</param>
    /// <param name="second">The second.</param>
    /// <param name="residual">The residual.</param>
    public static void Sweep<T>(
        Range lines, SplitComplex variable, Pair pair, SplitComplex? first, SplitComplex second, SplitComplex residual)
        where T : struct, ILanes<T>
    {
        var (terms, direct) = pair;
        var (isInput, input) = (first.HasValue, first.GetValueOrDefault());
        for (int k = lines.Start.Value, end = lines.End.Value; k < end; k += T.Count)
        {
            var x = variable.Load<T>(k);
            T aRe = T.Broadcast(direct.FirstSlope), aIm = default, bRe = T.Broadcast(direct.FirstLevel), bIm = default;
            T cRe = T.Broadcast(direct.SecondSlope), cIm = default;
            T dRe = T.Broadcast(direct.SecondLevel), dIm = default;
            T one = T.Broadcast(1), twice = x.Im + x.Im, twiceSquared = twice * twice;
            foreach (ref readonly var term in terms.AsSpan())
            {
                // The denominator is re − j·across·2·Im x. That last factor is common to all terms, and comes after.
                T across = T.Spread(term.Re) - x.Re, up = T.Spread(term.Im), squared = across * across;
                var re = T.MultiplyAdd(up - x.Im, up + x.Im, squared);
                var scale = one / T.MultiplyAdd(squared, twiceSquared, re * re);
                (re, across) = (re * scale, across * scale);
                aRe = T.MultiplyAdd(re, T.Spread(term.Numerators.FirstSlope), aRe);
                aIm = T.MultiplyAdd(across, T.Spread(term.Numerators.FirstSlope), aIm);
                bRe = T.MultiplyAdd(re, T.Spread(term.Numerators.FirstLevel), bRe);
                bIm = T.MultiplyAdd(across, T.Spread(term.Numerators.FirstLevel), bIm);
                cRe = T.MultiplyAdd(re, T.Spread(term.Numerators.SecondSlope), cRe);
                cIm = T.MultiplyAdd(across, T.Spread(term.Numerators.SecondSlope), cIm);
                dRe = T.MultiplyAdd(re, T.Spread(term.Numerators.SecondLevel), dRe);
                dIm = T.MultiplyAdd(across, T.Spread(term.Numerators.SecondLevel), dIm);
            }

            var forFirst = new ComplexLanes<T>(aRe, aIm * twice) * x + new ComplexLanes<T>(bRe, bIm * twice);
            var forSecond = new ComplexLanes<T>(cRe, cIm * twice) * x + new ComplexLanes<T>(dRe, dIm * twice);
            if (isInput)
            {
                forFirst *= input.Load<T>(k);
            }

            residual.Store(k, residual.Load<T>(k) - forFirst - forSecond * second.Load<T>(k));
        }
    }

    private static Pair[] Pairs(Model model, SampledPole[] poles, int output, int record)
    {
        var inputs = model.Data.Inputs;
        var carriers = (inputs + 2) & -2;
        var terms = new Term[carriers / 2][];
        Span<Fraction> fractions = stackalloc Fraction[carriers];
        Span<double> levels = stackalloc double[carriers], slopes = stackalloc double[carriers];
        for (var p = 0; p < poles.Length; p++)
        {
            poles[p].Fractions(model, model.Poles[p], output, record, fractions);
            for (var c = 0; c < carriers; c++)
            {
                levels[c] += fractions[c].Direct;
                slopes[c] += fractions[c].DirectSlope;
            }

            for (var c = 0; c < carriers; c += 2)
            {
                var (first, second, place) = (fractions[c], fractions[c + 1], poles[p].Place);
                (terms[c / 2] ??= new Term[poles.Length])[p] =
                    new(place.Real, place.Imaginary, new(first.Slope, first.Level, second.Slope, second.Level));
            }
        }

        for (var i = 0; i < inputs && model.HasFeedThrough; i++)
        {
            var direct = model.FeedThrough[output * inputs + i];
            levels[i + 1] += direct;
            slopes[i + 1] += direct * model.SamplingOf(output, record).FeedThroughSlope;
        }

        var pairs = new Pair[terms.Length];
        for (var c = 0; c < carriers; c += 2)
        {
            pairs[c / 2] = new(terms[c / 2] ?? [], new(slopes[c], levels[c], slopes[c + 1], levels[c + 1]));
        }

        return pairs;
    }

    /// <summary>
    /// Starts the residual as the output with its delay turned out, less the polynomial for the record's ends.
    /// </summary>
    private static void Begin<T>(
        LineGrid grid,
        Range lines,
        SplitComplex variable,
        SplitComplex measured,
        double delay,
        ReadOnlySpan<double> edges,
        SplitComplex residual)
        where T : struct, ILanes<T>
    {
        // On evenly spaced lines each vector of turns follows from the one before.
        var (first, end, listed) = (lines.Start.Value, lines.End.Value, grid.HasGaps);
        var turns = SplitComplex.Of(delay == 0 ? 0 : listed ? end - first : T.Count, k =>
            Complex.FromPolarCoordinates(1, delay * (listed ? grid[first + k] : grid[first] + k * grid.Spacing)));
        var turn = turns.Load<T>(0);
        var step = ComplexLanes<T>.Broadcast(Complex.FromPolarCoordinates(1, T.Count * grid.Spacing * delay));
        for (var k = first; k < end; k += T.Count)
        {
            var value = measured.Load<T>(k);
            if (delay != 0)
            {
                value *= listed ? turns.Load<T>(k - first) : turn;
                turn *= step;
            }

            if (!edges.IsEmpty)
            {
                ComplexLanes<T> x = variable.Load<T>(k), edge = new(T.Broadcast(edges[^1]), default);
                for (var power = edges.Length - 2; power >= 0; power--)
                {
                    edge *= x;
                    edge = new(edge.Re + T.Broadcast(edges[power]), edge.Im);
                }

                value -= edge;
            }

            residual.Store(k, value);
        }
    }

    /// <summary>Slope · x + Level, for each of two carriers.</summary>
    internal readonly struct Linears(double firstSlope, double firstLevel, double secondSlope, double secondLevel)
    {
        // Fields, so that the sweep can read them in place.
        public readonly double FirstSlope = firstSlope, FirstLevel = firstLevel;
        public readonly double SecondSlope = secondSlope, SecondLevel = secondLevel;
    }

    /// <summary>A pole's place q, and its numerators.</summary>
    internal readonly struct Term(double re, double im, Linears numerators)
    {
        public readonly double Re = re, Im = im;
        public readonly Linears Numerators = numerators;
    }

    /// <summary>The fractions of two carriers, and their direct terms.</summary>
    internal readonly record struct Pair(Term[] Terms, Linears Direct);
}
