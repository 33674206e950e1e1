using System.Numerics;
using System.Runtime.CompilerServices;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;

namespace Rig.Identification.Fitting;

/// <summary>
/// Builds one output's normal equations on the cells. The columns are the model's derivatives by the linear
/// coefficients and by the shared parameters, then the residual, then for SRIVC the residual filtered by each pole.
/// </summary>
internal sealed class Instruments<T>
    where T : struct, ILanes<T>
{
    /// <summary>The relative step of the difference quotients of a fraction's smooth coefficients.</summary>
    private const double Step = 1e-7;

    private readonly Model model;
    private readonly Cells cells;
    private readonly CellSums sums;
    private readonly int output;
    private readonly Sampling[] samplings;
    private readonly (Complex, Complex)[]?[] endStates;
    private readonly int carriers;
    private readonly int stride;

    // Working space, which is borrowed while the equations are built. The columns begin at the origin.
    private SplitComplex resonance;
    private SplitComplex values;
    private double[] columns = [];
    private int origin;

    public Instruments(Model model, Cells cells, CellSums sums, int output, (Complex, Complex)[]?[] endStates)
    {
        (this.model, this.cells, this.output, this.endStates) = (model, cells, output, endStates);
        this.sums = sums;
        samplings = [.. model.Data.Records.Select((_, r) => model.SamplingOf(output, r))];
        carriers = model.Data.Inputs + 1;

        // The spare vector keeps the columns from mapping to the same cache sets.
        stride = 2 * carriers * cells.Count + SplitComplex.WidestVector;
    }

    private int Records => model.Data.Records.Length;

    /// <summary>The columns' products, with the linear coefficients eliminated.</summary>
    public Cholesky Equations(Layout layout, SampledPole[][] poles, bool srivc)
    {
        int linear = layout.Linear.Count,
            residual = linear + layout.SharedColumns;
        var count = residual + 1 + (srivc ? layout.SharedColumns : 0);
        var lengths = new int[Gram.Padded(count)];
        for (var c = 0; c < lengths.Length; c++)
        {
            // R is triangular, so a column of one carrier has no rows for the later ones.
            var rows = c >= linear ? carriers
                : layout.Linear[c].Role is Role.Start or Role.Edge ? 1
                : layout.Linear[c].Index + 2;
            lengths[c] = 2 * cells.Count * rows;
        }

        using Scratch matrix = new(lengths.Length * stride), products = new(lengths.Length * lengths.Length);
        (columns, origin) = (matrix.Array, Gram.AlignedStart(matrix.Array));
        (resonance, values) = (SplitComplex.Rent(cells.Count), SplitComplex.Rent(cells.Count));
        for (var c = 0; c < lengths.Length; c++)
        {
            Array.Clear(columns, At(c, 0), lengths[Math.Min(c + Gram.Overreach, lengths.Length - 1)]);
        }

        FillPoleless(layout);
        foreach (var p in layout.Poles)
        {
            FillPole(layout, p, Array.ConvertAll(poles, record => record[p]), srivc);
        }

        for (var row = 0; row < carriers; row++)
        {
            Array.Copy(sums.Residual(row).Re, 0, columns, At(residual, row), cells.Count);
            Array.Copy(sums.Residual(row).Im, 0, columns, At(residual, row) + cells.Count, cells.Count);
        }

        resonance.Return();
        values.Return();
        products.Values.Clear();
        Gram.Lower<T>(columns.AsSpan(origin), stride, lengths, products.Values);
        return new(products.Values, lengths.Length, linear, count);
    }

    /// <summary>Where the real parts of one row of R begin in a column. The imaginary parts follow them.</summary>
    private int At(int column, int row) => origin + column * stride + 2 * row * cells.Count;

    private void FillPoleless(Layout layout)
    {
        Array.Clear(resonance.Re, 0, cells.Count);
        Array.Clear(resonance.Im, 0, cells.Count);
        var delay = layout.Shared.FindIndex(shared => shared.IsDelay);
        for (var c = 0; c < layout.Linear.Count; c++)
        {
            var (role, _, index, power) = layout.Linear[c];
            if (role == Role.Edge)
            {
                for (var cell = cells.Offsets[index]; cell < cells.Offsets[index + 1]; cell += T.Count)
                {
                    // The powers are laid out in rising order, so the last is still at hand.
                    values.Store(
                        cell,
                        power == 0 ? ComplexLanes<T>.Broadcast(1) : values.Load<T>(cell) * cells.Variable.Load<T>(cell)
                    );
                }

                AddValues(c, 0, index);
            }

            for (var r = 0; r < Records && role == Role.FeedThrough; r++)
            {
                Add(c, index + 1, r, new(0, 0, 1, samplings[r].FeedThroughSlope));
                if (delay >= 0 && model.Hold != Hold.ZeroOrder)
                {
                    Add(
                        layout.Linear.Count + delay,
                        index + 1,
                        r,
                        new(0, 0, 0, -layout.Linear[c].ValueIn(model, output)));
                }
            }
        }
    }

    private void FillPole(Layout layout, int p, SampledPole[] sampled, bool srivc)
    {
        var (pole, place) = (model.Poles[p], sampled[0].Place);
        for (var cell = 0; cell < cells.Count; cell += T.Count)
        {
            resonance.Store(cell, cells.Variable.Load<T>(cell).Resonance(place.Real, place.Imaginary));
        }

        for (var c = 0; c < layout.Linear.Count; c++)
        {
            var coefficient = layout.Linear[c];
            if (coefficient.Pole == p && coefficient.Role == Role.Start)
            {
                Add(c, 0, coefficient.Index, Fraction.Of(coefficient.Unit, place));
            }

            for (var r = 0; r < Records && coefficient.Pole == p && coefficient.Role == Role.Gain; r++)
            {
                Add(c, coefficient.Index + 1, r, sampled[r].Forced(coefficient.Unit));
                if (model.HasTiedStart(pole, r))
                {
                    Add(c, 0, r, sampled[r].Tied([coefficient.Unit], r * model.Data.Inputs + coefficient.Index));
                }
            }
        }

        for (var s = 0; s < layout.SharedColumns; s++)
        {
            var (column, shared) = (layout.Linear.Count + s, layout.Shared[s]);
            if (shared.IsDelay)
            {
                var later = Array.ConvertAll(samplings, one => new SampledPole(
                    model,
                    pole,
                    one.Later(Step),
                    endStates[p]));
                AddRate(column, pole, sampled, later, Step, default, isTurn: !samplings[0].IsSampled);
            }
            else if (shared.Pole == p)
            {
                var step = Step * pole.Frequency;
                var pull = Fraction.Of(shared.Unit * samplings[0].PlaceRate(pole.Lambda), place);
                var moved = Array.ConvertAll(samplings, one => new SampledPole(
                    model,
                    pole,
                    one,
                    endStates[p],
                    step * shared.Unit));
                AddRate(column, pole, sampled, moved, step, pull, isTurn: false);
                if (srivc)
                {
                    FilterResidual(column + layout.SharedColumns + 1, pull, pole.IsPair ? 1 : 0.5);
                }
            }
        }
    }

    /// <summary>
    /// Adds the rate at which a pole's fractions change. <paramref name="pull"/> is the denominator's relative rate of
    /// fall.
    /// </summary>
    private void AddRate(
        int column,
        Pole pole,
        SampledPole[] here,
        SampledPole[] there,
        double step,
        Fraction pull,
        bool isTurn)
    {
        Span<Fraction> before = stackalloc Fraction[carriers],
            after = stackalloc Fraction[carriers];
        for (var r = 0; r < Records; r++)
        {
            here[r].Fractions(model, pole, output, r, before);
            there[r].Fractions(model, pole, output, r, after);
            for (var carrier = 0; carrier < (pole.HasGains ? carriers : 1); carrier++)
            {
                Fraction now = before[carrier],
                    rate = after[carrier].RateFrom(now, step);
                for (var cell = cells.Offsets[r]; cell < cells.Offsets[r + 1]; cell += T.Count)
                {
                    ComplexLanes<T> x = cells.Variable.Load<T>(cell),
                        peak = resonance.Load<T>(cell);
                    var proper = x.Line(now.Slope, now.Level) * peak;
                    values.Store(
                        cell,
                        isTurn
                            ? (proper + x.Line(now.DirectSlope, now.Direct)) * x.Line(-1, 0)
                            : (x.Line(rate.Slope, rate.Level) + proper * x.Line(pull.Slope, pull.Level)) * peak
                                + x.Line(rate.DirectSlope, rate.Direct));
                }

                AddValues(column, carrier, r);
            }
        }
    }

    private void FilterResidual(int column, Fraction filter, double scale)
    {
        for (var row = 0; row < carriers; row++)
        {
            var residual = sums.Residual(row);
            for (var cell = 0; cell < cells.Count; cell += T.Count)
            {
                var response =
                    cells.Variable.Load<T>(cell).Line(scale * filter.Slope, scale * filter.Level)
                    * resonance.Load<T>(cell);
                Accumulate(At(column, row) + cell, response * residual.Load<T>(cell));
            }
        }
    }

    private void Add(int column, int carrier, int record, Fraction fraction)
    {
        for (var cell = cells.Offsets[record]; cell < cells.Offsets[record + 1]; cell += T.Count)
        {
            var x = cells.Variable.Load<T>(cell);
            values.Store(
                cell,
                x.Line(fraction.Slope, fraction.Level) * resonance.Load<T>(cell)
                    + x.Line(fraction.DirectSlope, fraction.Direct));
        }

        AddValues(column, carrier, record);
    }

    private void AddValues(int column, int carrier, int record)
    {
        int first = cells.Offsets[record],
            end = cells.Offsets[record + 1];
        for (var row = 0; row <= carrier; row++)
        {
            var root = sums.Root(row, carrier);
            var start = At(column, row);
            for (var cell = first; cell < end; cell += T.Count)
            {
                Accumulate(start + cell, root.Load<T>(cell) * values.Load<T>(cell));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accumulate(int index, ComplexLanes<T> value)
    {
        Lane.Store(Lane.Load<T>(columns, index) + value.Re, columns, index);
        Lane.Store(Lane.Load<T>(columns, index + cells.Count) + value.Im, columns, index + cells.Count);
    }
}
