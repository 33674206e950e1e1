using System.Numerics;
using System.Runtime.InteropServices;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>
/// The input and the outputs on neighbouring lines of one transform. Frequencies are in radians a tick.
/// </summary>
internal sealed class LineSpectra
{
    private readonly int firstBin;
    private readonly Column axis;
    private readonly Column[] channels;
    private readonly Column[] residuals;

    /// <param name="length">The transform's length.</param>
    /// <param name="firstBin">The bin of the first line.</param>
    /// <param name="count">How many lines there are.</param>
    /// <param name="spectra">The input's lines, and then each output's.</param>
    /// <param name="inflation">How many times larger a variance is than independent lines would make it.</param>
    public LineSpectra(int length, int firstBin, int count, SplitComplex[] spectra, double inflation)
    {
        (this.firstBin, Count, Spacing, Inflation) = (firstBin, count, Math.Tau / length, inflation);
        axis = Column.Of(count, line => Complex.FromPolarCoordinates(1, Frequency(line)));
        channels = Array.ConvertAll(spectra, spectrum => Column.Of(count, line => spectrum[line]));
        residuals = Array.ConvertAll(spectra[1..], _ => new Column(count));
    }

    public int Count { get; }

    public int Outputs => residuals.Length;

    public double Spacing { get; }

    public double Inflation { get; }

    public double Frequency(double line) => (firstBin + line) * Spacing;

    /// <summary>Where a frequency lies among the lines, which may be beyond them.</summary>
    public double LineAt(double frequency) => frequency / Spacing - firstBin;

    public Complex Input(int line) => channels[0][line];

    /// <summary>As <see cref="Subtract"/> last left it.</summary>
    public Complex Residual(int output, int line) => residuals[output][line];

    /// <summary>
    /// Finds Y − Σ (R·U + C)/(z − p) on some lines, each mode with its conjugate. This is the one pass that visits
    /// every line for every mode, so a pair of fractions is taken as (αz + β)/(z² − 2·Re p·z + |p|²), in vectors.
    /// </summary>
    public void Subtract(IReadOnlyList<TrackedMode> modes, int first, int end)
    {
        const int PerOutput = 4;
        var coefficients = modes.SelectMany(Coefficients).ToArray();
        Span<Vector<double>> sums = stackalloc Vector<double>[PerOutput * Outputs];
        for (var v = first / Vector<double>.Count; v * Vector<double>.Count < end; v++)
        {
            sums.Clear();
            Vector<double> zRe = axis.Reals[v], zIm = axis.Imaginaries[v];
            for (var at = 0; at < coefficients.Length;)
            {
                // The denominator over z is (1 + |p|²)·cos ω − 2·Re p + j(1 − |p|²)·sin ω.
                var re = zRe * coefficients[at] - new Vector<double>(coefficients[at + 1]);
                var im = zIm * coefficients[at + 2];
                var scale = Vector<double>.One / (re * re + im * im);
                Vector<double> aRe = re * scale, aIm = -im * scale;
                Vector<double> bRe = aRe * zRe + aIm * zIm, bIm = aIm * zRe - aRe * zIm;
                at += 3;
                for (var k = 0; k < sums.Length; k += 2, at += 2)
                {
                    sums[k] += aRe * coefficients[at] + bRe * coefficients[at + 1];
                    sums[k + 1] += aIm * coefficients[at] + bIm * coefficients[at + 1];
                }
            }

            Vector<double> uRe = channels[0].Reals[v], uIm = channels[0].Imaginaries[v];
            for (var o = 0; o < residuals.Length; o++)
            {
                var own = sums[(PerOutput * o)..];
                residuals[o].Reals[v] = channels[o + 1].Reals[v] - (own[0] * uRe - own[1] * uIm) - own[2];
                residuals[o].Imaginaries[v] = channels[o + 1].Imaginaries[v] - (own[0] * uIm + own[1] * uRe) - own[3];
            }
        }
    }

    private static IEnumerable<double> Coefficients(TrackedMode mode)
    {
        var p = Complex.Exp(mode.Pole);
        double[] Numerator(Complex residue) => [2 * residue.Real, -2 * (residue * Complex.Conjugate(p)).Real];
        return
        [
            1 + p.Power(),
            2 * p.Real,
            1 - p.Power(),
            .. mode.Residues.Zip(mode.Transients).SelectMany(one => Numerator(one.First).Concat(Numerator(one.Second))),
        ];
    }

    /// <summary>Complex values with their parts apart, padded to whole vectors.</summary>
    private readonly struct Column(int count)
    {
        private readonly double[] reals = new double[count + Vector<double>.Count];
        private readonly double[] imaginaries = new double[count + Vector<double>.Count];

        public Span<Vector<double>> Reals => MemoryMarshal.Cast<double, Vector<double>>(reals.AsSpan());

        public Span<Vector<double>> Imaginaries => MemoryMarshal.Cast<double, Vector<double>>(imaginaries.AsSpan());

        public Complex this[int line] => new(reals[line], imaginaries[line]);

        public static Column Of(int count, Func<int, Complex> value)
        {
            var column = new Column(count);
            for (var line = 0; line < count; line++)
            {
                var one = value(line);
                (column.reals[line], column.imaginaries[line]) = (one.Real, one.Imaginary);
            }

            return column;
        }
    }
}
