using System.Numerics;
using System.Runtime.CompilerServices;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Fitting;

/// <summary>The one pass over every line: what a model does not explain of one output of one record.</summary>
internal static class ResidualPass
{
    /// <summary>Writes the residual, with the model's delay turned out of it.</summary>
    public static void Run<T>(
        Objective objective,
        Model model,
        SampledPole[] poles,
        int output,
        int recordIndex,
        SplitComplex residual)
        where T : struct, ILanes<T>
    {
        var data = objective.Data;
        var record = data.Records[recordIndex];
        var sampling = model.SamplingOf(output, recordIndex);

        // Carrier 0 is the transient's, which is 1; the others are the inputs. A sweep takes two, in registers.
        var carriers = (data.Inputs + 2) & -2;
        var terms = new Term[carriers / 2][];
        var directs = new (double Level, double Slope)[carriers];
        Span<Fraction> fractions = new Fraction[carriers];
        for (var p = 0; p < poles.Length; p++)
        {
            poles[p].Fractions(model, model.Poles[p], output, recordIndex, fractions);
            for (var c = 0; c < carriers; c++)
            {
                directs[c] = (directs[c].Level + fractions[c].Direct, directs[c].Slope + fractions[c].DirectSlope);
            }

            for (var c = 0; c < carriers; c += 2)
            {
                (terms[c / 2] ??= new Term[poles.Length])[p] = new(
                    poles[p].Place.Real,
                    poles[p].Place.Imaginary,
                    fractions[c].Slope,
                    fractions[c].Level,
                    fractions[c + 1].Slope,
                    fractions[c + 1].Level);
            }
        }

        for (var i = 0; i < data.Inputs && model.HasFeedThrough; i++)
        {
            var direct = model.FeedThrough[output * data.Inputs + i];
            directs[i + 1] = (directs[i + 1].Level + direct, directs[i + 1].Slope + direct * sampling.FeedThroughSlope);
        }

        var edges = model.Edges.AsSpan(
            (output * data.Records.Length + recordIndex) * Model.MostEdgeTerms,
            model.EdgeTerms);
        var variable = record.Lines.Variable(model.Hold);
        Begin<T>(
            record.Lines,
            record.Outputs[output],
            residual,
            variable,
            objective.IsTurned ? 0 : sampling.Turn,
            edges);
        for (var c = 0; c < carriers; c += 2)
        {
            Sweep<T>(record, residual, variable, terms[c / 2] ?? [], c, directs[c], directs[c + 1]);
        }

        // Sums run a whole vector past the last line with no weight, so what lies there must be finite.
        residual.Re.AsSpan(record.Lines.Count, SplitComplex.WidestVector).Clear();
        residual.Im.AsSpan(record.Lines.Count, SplitComplex.WidestVector).Clear();
    }

    /// <summary>
    /// Starts the residual as the output with its delay turned out, less the polynomial for the record's ends.
    /// </summary>
    private static void Begin<T>(
        LineGrid lines,
        SplitComplex measured,
        SplitComplex residual,
        SplitComplex variable,
        double delay,
        ReadOnlySpan<double> edges)
        where T : struct, ILanes<T>
    {
        // On evenly spaced lines each vector of turns follows from the one before.
        var listed = lines.HasGaps && delay != 0;
        var turns = SplitComplex.Of(listed ? lines.Count : T.Count, k =>
            Complex.FromPolarCoordinates(1, delay * (listed ? lines[k] : lines[0] + k * lines.Spacing)));
        var turn = turns.Load<T>(0);
        var step = ComplexLanes<T>.Broadcast(Complex.FromPolarCoordinates(1, T.Count * lines.Spacing * delay));
        for (int k = 0, end = lines.Count; k < end; k += T.Count)
        {
            var value = measured.Load<T>(k);
            if (delay != 0)
            {
                value *= listed ? turns.Load<T>(k) : turn;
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

    private static void Sweep<T>(
        RecordSpectrum record,
        SplitComplex residual,
        SplitComplex variable,
        Term[] terms,
        int carrier,
        (double Level, double Slope) first,
        (double Level, double Slope) second)
        where T : struct, ILanes<T>
    {
        // Past the last input the fractions are zero, so any spectrum will do.
        SplitComplex firstInput = record.Inputs[Math.Max(carrier - 1, 0)],
            secondInput = record.Inputs[Math.Min(carrier, record.Inputs.Channels.Length - 1)];
        var end = record.Lines.Count;
        for (var k = 0; k < end; k += T.Count)
        {
            var x = variable.Load<T>(k);
            T aRe = T.Broadcast(first.Slope),
                aIm = default,
                bRe = T.Broadcast(first.Level),
                bIm = default;
            T cRe = T.Broadcast(second.Slope),
                cIm = default,
                dRe = T.Broadcast(second.Level),
                dIm = default;
            foreach (ref readonly var term in terms.AsSpan())
            {
                var resonance = x.Resonance(term.Re, term.Im);
                Accumulate(ref aRe, ref aIm, term.FirstSlope, resonance);
                Accumulate(ref bRe, ref bIm, term.FirstLevel, resonance);
                Accumulate(ref cRe, ref cIm, term.SecondSlope, resonance);
                Accumulate(ref dRe, ref dIm, term.SecondLevel, resonance);
            }

            var one = new ComplexLanes<T>(aRe, aIm) * x + new ComplexLanes<T>(bRe, bIm);
            var other = new ComplexLanes<T>(cRe, cIm) * x + new ComplexLanes<T>(dRe, dIm);
            if (carrier > 0)
            {
                one *= firstInput.Load<T>(k);
            }

            residual.Store(k, residual.Load<T>(k) - one - other * secondInput.Load<T>(k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate<T>(ref T re, ref T im, double factor, ComplexLanes<T> value)
        where T : struct, ILanes<T>
    {
        var scale = T.Broadcast(factor);
        re = T.MultiplyAdd(scale, value.Re, re);
        im = T.MultiplyAdd(scale, value.Im, im);
    }

    private readonly record struct Term(
        double Re,
        double Im,
        double FirstSlope,
        double FirstLevel,
        double SecondSlope,
        double SecondLevel);
}
