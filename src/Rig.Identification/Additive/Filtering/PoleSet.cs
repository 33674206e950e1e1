using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Rig.Identification.Additive.Filtering;

/// <summary>
/// The poles of a real filter, with a conjugate pair listed once, by its upper pole. Filtering gives one real column
/// for a real pole, and two, Re z and Im z, for a pair; "coefficients" are the weights of those columns.
/// </summary>
internal sealed class PoleSet(IEnumerable<Complex> poles)
{
    public Complex[] Values { get; } = [.. poles];

    /// <summary>The degree of the denominator, and so the number of columns.</summary>
    public int Order => Values.Sum(Width);

    public IEnumerable<Complex> WithConjugates => Values.Concat(Values.Where(IsPair).Select(Complex.Conjugate));

    /// <summary>The geometric mean of the poles' sizes.</summary>
    public double TypicalSize => Math.Exp(WithConjugates.Average(pole => Math.Log(pole.Magnitude)));

    public Complex this[int index] => Values[index];

    public static bool IsPair(Complex pole) => pole.Imaginary > 0;

    public static int Width(Complex pole) => IsPair(pole) ? 2 : 1;

    public static PoleSet Join(IEnumerable<PoleSet> sets) => new(sets.SelectMany(set => set.Values));

    public int FirstColumn(int index) => Values.Take(index).Sum(Width);

    /// <summary>
    /// The row whose product with the coefficients is Σ residue · value over all poles, conjugates included.
    /// </summary>
    public double[] Row(Func<int, Complex> value) =>
        [.. Values.SelectMany((pole, i) => IsPair(pole) ? new[] { value(i).Real, value(i).Imaginary } : [value(i).Real])];

    public Complex[] Residues(ReadOnlySpan<double> coefficients)
    {
        var residues = new Complex[Values.Length];
        for (int i = 0, column = 0; i < residues.Length; column += Width(Values[i++]))
        {
            residues[i] = IsPair(Values[i]) ? new Complex(coefficients[column], -coefficients[column + 1]) / 2 : coefficients[column];
        }

        return residues;
    }

    /// <summary>
    /// The zeros of 1 + Σ θ/(p − λ): the poles of the denominator that a step's coefficients θ stand for.
    /// </summary>
    public PoleSet Relocated(double[] theta) => new(Zeros(Values, Row(_ => 1), theta) ?? Values);

    /// <summary>
    /// The same for a step taken in discrete time, converted back. A negative discrete pole has no continuous
    /// counterpart, and becomes the real pole that decays as fast.
    /// </summary>
    public PoleSet RelocatedInDiscreteTime(double[] theta) =>
        new(Zeros([.. Values.Select(Complex.Exp)], Row(i => (Complex.Exp(Values[i]) - 1) / Values[i]), theta)
            ?.Select(zero => IsPair(zero) ? Complex.Log(zero) : Math.Log(Math.Max(zero.Magnitude, double.Epsilon))) ?? Values);

    // As in vector fitting (Gustavsen and Semlyen, 1999), the zeros are the eigenvalues of diag(λ) − b·θᵀ.
    private IEnumerable<Complex>? Zeros(Complex[] diagonal, double[] drive, double[] theta)
    {
        if (!theta.All(double.IsFinite))
        {
            return null;
        }

        var matrix = Matrix<double>.Build.Dense(drive.Length, drive.Length, (row, column) => -drive[row] * theta[column]);
        for (int i = 0, at = 0; i < diagonal.Length; at += Width(Values[i++]))
        {
            matrix[at, at] += diagonal[i].Real;
            if (IsPair(Values[i]))
            {
                matrix[at + 1, at + 1] += diagonal[i].Real;
                matrix[at, at + 1] -= diagonal[i].Imaginary;
                matrix[at + 1, at] += diagonal[i].Imaginary;
            }
        }

        try
        {
            return matrix.Evd(Symmetricity.Asymmetric).EigenValues.Where(zero => zero.Imaginary >= 0);
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }
}
