using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Scoring;

/// <summary>
/// The rival of a second pole: one pole that follows its own amplitude, dz/dt = (λ + μ(|z|))·z + g·u. On the lines around
/// it that reads (x − q)·Z = g·U + Σ μᵢ · F{|z|^pᵢ · z}, which is linear in the μᵢ for a known motion z. So the regression
/// and the motion that it gives are renewed in turn, as in nonlinear identification through feedback of the outputs
/// (Adams and Allemang, 2000).
/// </summary>
/// <param name="Imitable">The χ² that a second pole would gain if this law were the whole truth.</param>
/// <param name="AmplitudeRatio">The ratio of a large amplitude in the record to a small one.</param>
/// <param name="Change">How far the pole's place moves from the small amplitude to the large.</param>
/// <param name="ChangeStd">The standard deviation of either part of that.</param>
/// <param name="Residual">What the law leaves of each stretch.</param>
internal sealed record AmplitudeLaw(
    double Imitable, double AmplitudeRatio, Complex Change, double ChangeStd, IReadOnlyDictionary<Stretch, Complex[]> Residual)
{
    /// <summary>The shares of the energy that lie below the small and the large amplitude.</summary>
    private const double SmallShare = 0.05, LargeShare = 0.9;

    private const double MisfitFreedoms = 12;

    private const int MotionRenewals = 8, PoleIterations = 4;

    /// <summary>The powers pᵢ, the commonest first: drag, a cubic spring, and two that let a joint's slip be followed.</summary>
    private static readonly double[] Exponents = [1, 2, 0.5, 1.5];

    /// <summary>The law, if it scores better than one pole and than two; else null.</summary>
    /// <param name="host">The pole.</param>
    /// <param name="partner">A second pole of the model that the law would replace, if any.</param>
    public static AmplitudeLaw? Of(Neighbourhood host, Neighbourhood? partner)
    {
        var stretches = host.Stretches;
        var rows = new Rows(stretches);
        var motion = rows.Stack(s => partner is null ? s.Own : [.. s.Own.Zip(host.ResponseOf(partner, s), Complex.Add)]);
        Complex[] target = rows.Whitened([.. motion.Zip(rows.Stack(s => s.Residual), Complex.Add)]);
        var offsets = rows.Stack(s => s.Offsets);
        var carriers = rows.Carriers();
        if (target.Length < 2 * (LocalRational.Terms * carriers.Count + Exponents.Length))
        {
            return null;
        }

        var scale = offsets.Max(offset => offset.Magnitude);
        var x = Array.ConvertAll(offsets, offset => offset / scale);
        var width = Math.Max(host.Pole.Width, host.Data.Spacing / 2) / scale;
        var outward = offsets.MinBy(offset => offset.Magnitude);
        outward *= width / outward.Magnitude;
        Complex[] seconds = partner is null
            ? [-2 * outward, 3 * Complex.ImaginaryOne * outward, -3 * Complex.ImaginaryOne * outward]
            : [(partner.Place - host.Place) / scale];
        var one = LocalRational.From(x, carriers, target, [0], PoleIterations).Misfit;
        var law = Fit(rows, carriers, offsets, motion, target, partner is null ? null : one);
        var noise = Math.Max(1, law.Misfit / (2.0 * target.Length));
        var score = law.Misfit / noise + Score.TermCharge(2 * law.Order);
        if (score >= Math.Min(one, law.LinearMisfit) / noise)
        {
            return null;
        }

        // What two poles leave of a ring-down above the noise is smooth, and holds only a few independent values.
        var two = Two(target);
        var scatter = Math.Max(noise, host.Data.IsImpact ? (two - 2 * target.Length) / MisfitFreedoms : 0);
        if (score * noise >= two + scatter * Score.PoleCharge(host.Pole, 2 * carriers.Count))
        {
            return null;
        }

        var fitted = law.Regression.Combine(law.Coefficients);
        var imitable = LocalRational.From(x, carriers, fitted, [0], PoleIterations).Misfit - Two(fitted);
        var shares = new Complex[law.Coefficients.Length];
        for (var term = 0; term < law.Order; term++)
        {
            shares[^(law.Order - term)] = Math.Pow(law.Large, Exponents[term]) - Math.Pow(law.Small, Exponents[term]);
        }

        return new(
            Math.Max(imitable, 0),
            law.Large / law.Small,
            shares.Zip(law.Coefficients, Complex.Multiply).Aggregate(Complex.Add),
            Math.Sqrt(noise * law.Regression.Variance(shares)),
            rows.Split(rows.Unwhitened([.. target.Zip(fitted, Complex.Subtract)])));

        double Two(Complex[] signal) => seconds.Min(second => LocalRational.From(x, carriers, signal, [0, second], PoleIterations).Misfit);
    }

    /// <summary>The best of the renewals, each with as many terms as pay their charge.</summary>
    private static Trial Fit(Rows rows, List<Complex[]> carriers, Complex[] offsets, Complex[] motion, Complex[] target, double? onePole)
    {
        // The other modes' skirts and their errors are smooth here, and are no part of this motion.
        List<Complex[]> smooth = [.. carriers, .. carriers.Select(carrier => carrier.Zip(offsets, Complex.Multiply).ToArray())];
        Trial? best = null;
        for (var renewal = 0; renewal < MotionRenewals; renewal++)
        {
            var (forces, small, large) = rows.Forces(motion, Exponents);
            List<Complex[]> columns = [.. smooth, .. carriers.Concat(forces.Prepend(motion).Select(rows.Whitened))
                .Select(force => force.Zip(offsets, Complex.Divide).ToArray())];
            var regression = new ComplexRegression(columns, target);
            var linear = columns.Count - Exponents.Length;
            var noise = Math.Max(1, regression.Misfit(columns.Count) / (2.0 * target.Length));
            var order = Enumerable.Range(1, Exponents.Length).MinBy(n => regression.Misfit(linear + n) / noise + Score.TermCharge(2 * n));
            var trial = new Trial(
                regression, regression.Solve(linear + order), order, regression.Misfit(linear + order), best?.LinearMisfit ?? onePole ?? regression.Misfit(linear), small, large);
            var gain = (best?.Misfit ?? trial.LinearMisfit) - trial.Misfit;
            best = best is null || gain > 0 ? trial : best;
            if (gain < noise * Score.TermCharge(2) && (renewal > 1 || onePole is null))
            {
                break;
            }

            motion = rows.Unwhitened(regression.Combine(trial.Coefficients, smooth.Count));
        }

        return best!;
    }

    private sealed record Trial(
        ComplexRegression Regression, Complex[] Coefficients, int Order, double Misfit, double LinearMisfit, double Small, double Large);

    /// <summary>The stretches of all the records, one after another.</summary>
    private sealed class Rows(Stretch[] stretches)
    {
        private readonly double[] roots = [.. stretches.SelectMany(stretch => stretch.Roots)];

        public Complex[] Stack(Func<Stretch, Complex[]> values) => [.. stretches.SelectMany(values)];

        public Complex[] Whitened(Complex[] values) => [.. values.Zip(roots, (value, root) => value * root)];

        public Complex[] Unwhitened(Complex[] values) => [.. values.Zip(roots, (value, root) => value / root)];

        public Dictionary<Stretch, Complex[]> Split(Complex[] values)
        {
            var first = 0;
            return stretches.ToDictionary(stretch => stretch, stretch => values[first..(first += stretch.Own.Length)]);
        }

        /// <summary>Each input, and each record's transient, whitened.</summary>
        public List<Complex[]> Carriers() =>
        [
            .. stretches[0].Record.Inputs.Channels.Select((_, i) => Whitened(Stack(s => [.. s.Own.Select((_, k) => s.Record.Inputs[i][s.First + k])]))),
            .. stretches.Select(own => Whitened(Stack(s => Array.ConvertAll(s.Own, _ => (Complex)(ReferenceEquals(s, own) ? 1 : 0))))),
        ];

        /// <summary>F{|z|^p · z} for each exponent, and a small and a large amplitude, all with the largest amplitude as 1.</summary>
        public (List<Complex[]> Forces, double Small, double Large) Forces(Complex[] motion, double[] exponents)
        {
            var parts = Split(motion);

            // Twice the span keeps the products from folding back onto the lines. Time runs backwards, which does not matter.
            var envelopes = Array.ConvertAll(stretches, stretch =>
            {
                var bins = stretch.Record.Lines.Bins.Slice(stretch.First, stretch.Own.Length).ToArray();
                var spectrum = new Complex[BitOperations.RoundUpToPowerOf2(2 * (uint)(bins[^1] - bins[0] + 1))];
                for (var k = 0; k < bins.Length; k++)
                {
                    spectrum[bins[k] - bins[0]] = parts[stretch][k] / stretch.Record.Length;
                }

                var fft = new Fft(spectrum.Length);
                return (Bins: bins, Fft: fft, Samples: fft.Of(spectrum).ToArray(), Scale: (double)stretch.Record.Length / spectrum.Length);
            });
            var amplitudes = envelopes.SelectMany(one => one.Samples.Select(z => (Size: Math.Sqrt(z.Power()), Energy: z.Power() * one.Scale)))
                .OrderBy(sample => sample.Size).ToList();
            var (largest, energy) = (amplitudes[^1].Size + 1e-300, amplitudes.Sum(sample => sample.Energy));
            return ([.. exponents.Select(Force)], Quantile(SmallShare), Quantile(LargeShare));

            Complex[] Force(double exponent) => [.. envelopes.SelectMany(one =>
            {
                var force = one.Fft.Of(Array.ConvertAll(one.Samples, z => Math.Pow(z.Power() / (largest * largest), exponent / 2) * z)).ToArray();
                return one.Bins.Select(bin => one.Scale * force[(one.Bins[0] - bin + force.Length) % force.Length]);
            })];

            double Quantile(double share)
            {
                var sum = 0.0;
                return Math.Max(amplitudes.Find(sample => (sum += sample.Energy) >= share * energy).Size / largest, 1e-9);
            }
        }
    }
}
