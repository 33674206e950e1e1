using System.Numerics;

namespace Rig.Identification;

/// <summary>
/// A <see cref="ModalModel"/> as real continuous-time matrices: dx/dt = A·x + B·u(t − delay), y = C·x + D·u(t − delay).
/// A is block diagonal with a block [σ ω; −ω σ] for each pair of poles σ ± jω, so no entry exceeds a pole's size, and
/// each block's rows of B are as large as its columns of C.
/// </summary>
public sealed class StateSpace
{
    // What elimination leaves of a residue below this share is rounding error.
    private const double RankTolerance = 1e-13;

    /// <summary>
    /// Realises a model. A pole is repeated once for each independent direction in its matrix of residues.
    /// </summary>
    /// <param name="model">The model.</param>
    public StateSpace(ModalModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        int outputs = model.FeedThrough.Count;
        int inputs = outputs == 0 ? 0 : model.FeedThrough[0].Count;
        var blocks = model.Terms.SelectMany(term => Blocks(term, outputs, inputs)).ToList();
        int states = blocks.Sum(block => block.Term.IsPair ? 2 : 1);
        double[][] a = Zeros(states, states), b = new double[states][], c = Zeros(outputs, states);

        int first = 0;
        foreach (var (term, toOutputs, fromInputs) in blocks)
        {
            a[first][first] = term.Pole.Real;
            b[first] = [.. fromInputs.Select(entry => entry.Real)];
            for (int output = 0; output < outputs; output++)
            {
                c[output][first] = toOutputs[output].Real;
            }

            if (term.IsPair)
            {
                // The two states are the real part and the negated imaginary part of dz/dt = λz + b·u.
                int second = first + 1;
                a[second][second] = term.Pole.Real;
                a[first][second] = term.Pole.Imaginary;
                a[second][first] = -term.Pole.Imaginary;
                b[second] = [.. fromInputs.Select(entry => -entry.Imaginary)];
                for (int output = 0; output < outputs; output++)
                {
                    c[output][second] = toOutputs[output].Imaginary;
                }
            }

            first += term.IsPair ? 2 : 1;
        }

        (A, B, C, D, DelaySeconds) = (a, b, c, model.FeedThrough, model.DelaySeconds);
        OutputDelaysSeconds = model.OutputDelaysSeconds;
    }

    /// <summary>The state matrix by [row][column], in rad/s.</summary>
    public IReadOnlyList<IReadOnlyList<double>> A { get; }

    /// <summary>The input matrix by [state][input].</summary>
    public IReadOnlyList<IReadOnlyList<double>> B { get; }

    /// <summary>The output matrix by [output][state].</summary>
    public IReadOnlyList<IReadOnlyList<double>> C { get; }

    /// <summary>The direct term by [output][input].</summary>
    public IReadOnlyList<IReadOnlyList<double>> D { get; }

    /// <summary>The delay from the inputs to the outputs, which the matrices leave out.</summary>
    public double DelaySeconds { get; }

    /// <summary>Each output's own delay; null where <see cref="DelaySeconds"/> serves them all.</summary>
    public IReadOnlyList<double>? OutputDelaysSeconds { get; }

    private static double[][] Zeros(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    /// <summary>Splits the residues into products of a column and a row, by elimination with full pivoting.</summary>
    private static IEnumerable<Block> Blocks(PoleTerm term, int outputs, int inputs)
    {
        // A pair responds with twice the real part of one of its poles.
        Complex[][] left = [.. term.Residues.Select(row => row.Select(residue => term.IsPair ? 2 * residue : residue.Real).ToArray())];
        for (int rank = 0; rank < Math.Min(outputs, inputs); rank++)
        {
            var pivotRow = left.MaxBy(Largest)!;
            double size = Largest(pivotRow);
            if (size == 0)
            {
                yield break;
            }

            int column = Array.FindIndex(pivotRow, entry => entry.Magnitude == size);
            double balance = Math.Sqrt(size);
            Complex[] toOutputs = [.. left.Select(row => row[column] / balance)];
            Complex[] fromInputs = [.. pivotRow.Select(entry => entry / pivotRow[column] * balance)];
            yield return new Block(term, toOutputs, fromInputs);

            for (int output = 0; output < outputs; output++)
            {
                for (int input = 0; input < inputs; input++)
                {
                    // Channels may differ in units by many decades, so each entry is judged against itself.
                    var rest = left[output][input] - toOutputs[output] * fromInputs[input];
                    left[output][input] = rest.Magnitude > RankTolerance * left[output][input].Magnitude ? rest : Complex.Zero;
                }
            }
        }
    }

    private static double Largest(Complex[] row) => row.Max(entry => entry.Magnitude);

    private sealed record Block(PoleTerm Term, Complex[] ToOutputs, Complex[] FromInputs);
}
