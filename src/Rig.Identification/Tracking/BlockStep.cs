using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>
/// One step of block descent on one mode (González, Rojas, Pan and Welsh, 2023), on the lines around its peak:
/// <code>
/// Y − Σ other modes = (R·U + C)/(z − e^λ) + (b₀ + b₁x + b₂x²)·U + t₀ + t₁x
/// </code>
/// The polynomials in frequency x take up whatever is smooth there: far modes, filters, the hold and a short delay. All
/// but λ is linear and is solved for, and λ takes a Gauss-Newton step. Modes on the same lines are left free as well,
/// so that the error bar allows for them. The noise is what the fit leaves on these lines, and the variance is the
/// larger of the usual one and the sandwich estimate (MacKinnon and White's HC2, 1985), which sees noise that peaks at
/// the mode.
/// </summary>
internal sealed class BlockStep
{
    private const int ResponseTerms = 3, TransientTerms = 2, MostNeighbours = 4;

    /// <summary>
    /// A step goes at most this many half-widths, or lines, since the model is linear in λ only so far.
    /// </summary>
    private const double LongestStep = 0.7;

    /// <summary>With fewer cells than this to spare, the noise cannot be measured.</summary>
    private const int FewestFreedoms = 12;

    private const double MostLeverage = 0.9;

    private readonly Cells cells;
    private readonly Complex[] axis;
    private readonly Basis linear = new();

    private BlockStep(Cells cells) =>
        (this.cells, axis) = (cells, Array.ConvertAll(cells.Frequencies, w => Complex.FromPolarCoordinates(1, w)));

    /// <summary>The mode after the step.</summary>
    public static TrackedMode Take(LineSpectra lines, IReadOnlyList<TrackedMode> modes, int index)
    {
        var own = modes[index];
        var cells = new Cells(lines, modes, own);
        var neighbours = modes.Where((mode, m) => m != index && cells.Holds(mode))
            .OrderBy(mode => Math.Abs(mode.Pole.Imaginary - own.Pole.Imaginary)).Take(MostNeighbours).ToList();
        var freedoms = cells.Count - ResponseTerms - TransientTerms - 3 * (neighbours.Count + 1);
        return (freedoms < FewestFreedoms ? null : new BlockStep(cells).Fit(lines, own, neighbours, freedoms))
            ?? own with { Information = 0, Gain = 0, LastStep = 0, ResidueVariances = [] };
    }

    /// <summary>Null if the input does not reach the mode, or the outputs say nothing of it.</summary>
    private TrackedMode? Fit(LineSpectra lines, TrackedMode own, List<TrackedMode> neighbours, int freedoms)
    {
        AddBackground(neighbours);
        var transient = linear.Add(Fraction(own, cells.Units))[^1].Real;
        var forced = linear.Add(Fraction(own, cells.Inputs));
        var length = forced[^1].Real;
        if (!(length > 0))
        {
            return null;
        }

        // The mode's columns came last, so its two coefficients are the first that back substitution gives.
        var along = Array.ConvertAll(cells.Residuals, linear.Remove);
        own = own with
        {
            Residues = [.. own.Residues.Zip(along, (residue, one) => residue + one[^1] / length)],
            Transients =
            [
                .. own.Transients.Zip(along, (start, one) =>
                    transient > 0 ? start + (one[^2] - forced[^2] * one[^1] / length) / transient : 0),
            ],
        };
        var noises = Array.ConvertAll(
            cells.Residuals, residual => Math.Sqrt(Basis.Product(residual, residual).Real / freedoms) + 1e-100);
        Complex[] errors = [.. cells.Residuals.SelectMany((residual, o) => residual.Select(one => one / noises[o]))];

        var poles = new Basis();
        neighbours.ForEach(neighbour => poles.Add(Slope(neighbour, noises).Left));
        var (slope, couplings) = Slope(own, noises);
        poles.Remove(slope);
        poles.Remove(errors);
        var curvature = Basis.Product(slope, slope).Real;
        if (!(curvature > 0 && double.IsFinite(curvature)))
        {
            return null;
        }

        var step = Basis.Product(slope, errors) / curvature;
        Basis.Subtract(errors, step, slope);
        var roughness = Math.Max(Sandwich(slope, errors) / curvature, 1);
        var scale = roughness * lines.Inflation;
        var distinct = OwnShare(neighbours);
        own = own with
        {
            Information = curvature / scale,
            Roughness = roughness,
            Gain = 2 * distinct / scale
                * own.Residues.Zip(noises, (residue, noise) => (residue * length / noise).Power()).Sum(),
            ResidueVariances =
                [.. noises.Zip(couplings, (noise, coupling) =>
                    scale * (noise * noise + coupling.Power() / curvature) / (length * length))],
        };
        return Moved(own, step, LongestStep * Math.Max(own.Width, lines.Spacing));
    }

    private static TrackedMode Moved(TrackedMode mode, Complex step, double longest)
    {
        if (mode.Earlier is { } prior)
        {
            step = (mode.Information * step + prior.Information * (prior.Pole - mode.Pole))
                / (mode.Information + prior.Information);
        }

        return mode with
        {
            Pole = mode.Pole + step * Math.Min(1, longest / step.Magnitude),
            LastStep = step.Magnitude / mode.PoleStd,
        };
    }

    private void AddBackground(List<TrackedMode> neighbours)
    {
        Complex[] Power(Complex[] factors, int power) =>
        [
            .. factors.Zip(cells.Frequencies, (factor, w) =>
                factor * Math.Pow((2 * w - cells.Low - cells.High) / (cells.High - cells.Low), power)),
        ];
        Complex[][] columns =
        [
            .. Enumerable.Range(0, ResponseTerms).Select(power => Power(cells.Inputs, power)),
            .. Enumerable.Range(0, TransientTerms).Select(power => Power(cells.Units, power)),
            .. neighbours.Select(mode => Fraction(mode, cells.Inputs)),
            .. neighbours.Select(mode => Fraction(mode, cells.Units)),
        ];
        foreach (var column in columns)
        {
            linear.Add(column);
        }
    }

    /// <summary>
    /// The share of the mode's own column that its neighbours could not make up by moving. Without it, two poles that
    /// share one peak between them would each seem needed.
    /// </summary>
    private double OwnShare(List<TrackedMode> neighbours)
    {
        var (own, moves) = (linear.Last, new Basis());
        foreach (var move in neighbours.Select(mode => Fraction(mode, Fraction(mode, cells.Inputs))))
        {
            Basis.Subtract(move, -linear.Remove(move)[^1], own);
            moves.Add(move);
        }

        moves.Remove(own);
        return Basis.Product(own, own).Real;
    }

    private Complex[] Fraction(TrackedMode mode, Complex[] factors)
    {
        var p = Complex.Exp(mode.Pole);
        return [.. factors.Zip(axis, (factor, z) => factor / (z - p))];
    }

    /// <summary>
    /// The derivative by λ in units of the noise, output after output, less what the linear terms can give; and for
    /// each output, how much of it lay along the last of those.
    /// </summary>
    private (Complex[] Left, Complex[] Couplings) Slope(TrackedMode mode, double[] noises)
    {
        var p = Complex.Exp(mode.Pole);
        Complex[] forced = Fraction(mode, Fraction(mode, cells.Inputs));
        Complex[] free = Fraction(mode, Fraction(mode, cells.Units));
        Complex alongForced = linear.Remove(forced)[^1], alongFree = linear.Remove(free)[^1];
        var (left, couplings) = (new Complex[noises.Length * cells.Count], new Complex[noises.Length]);
        for (var o = 0; o < noises.Length; o++)
        {
            Complex residue = p * mode.Residues[o], start = p * mode.Transients[o];
            couplings[o] = residue * alongForced + start * alongFree;
            for (var cell = 0; cell < cells.Count; cell++)
            {
                left[o * cells.Count + cell] = (residue * forced[cell] + start * free[cell]) / noises[o];
            }
        }

        return (left, couplings);
    }

    /// <summary>
    /// The outputs are summed before squaring, so that noise which they share is not counted as several.
    /// </summary>
    private double Sandwich(Complex[] slope, Complex[] errors)
    {
        var sum = 0.0;
        for (var cell = 0; cell < cells.Count; cell++)
        {
            var score = Complex.Zero;
            for (var k = cell; k < slope.Length; k += cells.Count)
            {
                score += Complex.Conjugate(slope[k]) * errors[k];
            }

            sum += score.Power() / (1 - Math.Min(linear.Leverage(cell), MostLeverage));
        }

        return sum;
    }
}
