using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Scoring;

/// <summary>
/// The rival of a second pole: one pole that follows its own amplitude, dz/dt = (λ + μ(|z|))·z + g·u. On the lines
/// around it that reads (x − q)·Z = g·U + Σ μᵢ · F{|z|^pᵢ · z}, which is linear in the μᵢ for a known motion z. So the
/// regression and the motion that it gives are renewed in turn, as in nonlinear identification through feedback of the
/// outputs (Adams and Allemang, 2000).
/// </summary>
/// <param name="Imitable">
/// The share of the mode's χ² that a second pole would gain if this law were the whole truth.
/// </param>
/// <param name="AmplitudeRatio">The ratio of a large amplitude in the record to a small one.</param>
/// <param name="Change">How far the pole's place moves from the small amplitude to the large.</param>
/// <param name="ChangeStd">The standard deviation of either part of that.</param>
/// <param name="Residual">What the law leaves of each stretch that it was fitted to.</param>
internal sealed record AmplitudeLaw(
    double Imitable,
    double AmplitudeRatio,
    Complex Change,
    double ChangeStd,
    IReadOnlyDictionary<Stretch, Complex[]> Residual)
{
    /// <summary>The shares of the energy that lie below the small and the large amplitude.</summary>
    private const double SmallShare = 0.05,
        LargeShare = 0.9;

    /// <summary>What two poles leave of a ring-down is smooth, and holds about this many independent values.</summary>
    private const double MisfitFreedoms = 12;

    private const int MotionRenewals = 8;

    /// <summary>
    /// The powers pᵢ, the commonest first: drag, a cubic spring, and two that let a joint's slip be followed.
    /// </summary>
    private static readonly double[] Exponents = [1, 2, 0.5, 1.5];

    /// <summary>
    /// Whether the change is known. A law may also earn its place on a neighbour's misfit, and then it says nothing.
    /// </summary>
    public bool IsMeasured => AmplitudeRatio > 1 && Change.Power() > Score.TermCharge(2) * ChangeStd * ChangeStd;

    /// <summary>The law, if it scores better than one pole and than two; else null.</summary>
    public static AmplitudeLaw? Of(LocalMotion local)
    {
        var (host, target) = (local.Near, local.Target);
        if (!local.HasRoom)
        {
            return null;
        }

        var one = local.OnePole(target).Misfit;
        var law = Fit(local, local.HasPartner ? one : null);
        var noise = Math.Max(1, law.Misfit / (2.0 * target.Length));
        var score = law.Misfit / noise + Score.TermCharge(2 * law.Order);
        if (score >= Math.Min(one, law.LinearMisfit) / noise)
        {
            return null;
        }

        var two = local.TwoPoles(target).Misfit;
        var scatter = Math.Max(noise, host.Data.IsImpact ? (two - 2 * target.Length) / MisfitFreedoms : 0);
        if (score * noise >= two + scatter * Score.PoleCharge(host.Pole, 2 * local.Carriers.Count))
        {
            return null;
        }

        var fitted = ComplexRegression.Combine(law.Columns, law.Coefficients);
        var imitable = local.OnePole(fitted).Misfit - local.TwoPoles(fitted).Misfit;
        var shares = new Complex[law.Coefficients.Length];
        for (var term = 0; term < law.Order; term++)
        {
            shares[^(law.Order - term)] = Math.Pow(law.Large, Exponents[term]) - Math.Pow(law.Small, Exponents[term]);
        }

        return new(
            Math.Max(imitable, 0) / local.Stretches.Sum(stretch => stretch.Energy),
            law.Large / law.Small,
            shares.Zip(law.Coefficients, Complex.Multiply).Aggregate(Complex.Add),
            Math.Sqrt(noise * law.Regression.Variance(shares)),
            local.Left(fitted));
    }

    /// <summary>The best of the renewals, each with as many terms as pay their charge.</summary>
    private static Trial Fit(LocalMotion local, double? onePole)
    {
        var (carriers, offsets, motion, target) = (local.Carriers, local.Offsets, local.Motion, local.Target);

        // The other modes' skirts and their errors are smooth here, and are no part of this motion.
        List<Complex[]> smooth =
        [
            .. carriers,
            .. carriers.Select(carrier => carrier.Zip(offsets, Complex.Multiply).ToArray()),
        ];
        Trial? best = null;
        for (var renewal = 0; renewal < MotionRenewals; renewal++)
        {
            var (forces, small, large) = Forces(local, motion);
            List<Complex[]> columns =
            [
                .. smooth,
                .. carriers
                    .Concat(forces.Prepend(motion).Select(local.Whitened))
                    .Select(force => force.Zip(offsets, Complex.Divide).ToArray()),
            ];
            var regression = ComplexRegression.Of(columns, target);
            var linear = columns.Count - Exponents.Length;
            var noise = Math.Max(1, regression.Misfit(columns.Count) / (2.0 * target.Length));
            var order = Enumerable
                .Range(1, Exponents.Length)
                .MinBy(n => regression.Misfit(linear + n) / noise + Score.TermCharge(2 * n));
            var trial = new Trial(
                columns,
                regression,
                regression.Solve(linear + order),
                order,
                regression.Misfit(linear + order),
                best?.LinearMisfit ?? onePole ?? regression.Misfit(linear),
                small,
                large);
            var gain = (best?.Misfit ?? trial.LinearMisfit) - trial.Misfit;
            best = best is null || gain > 0 ? trial : best;
            if (gain < noise * Score.TermCharge(2) && (renewal > 1 || onePole is null))
            {
                break;
            }

            motion = local.Unwhitened(ComplexRegression.Combine(columns, trial.Coefficients, smooth.Count));
        }

        return best!;
    }

    /// <summary>
    /// F{|z|^p · z} for each exponent, and a small and a large amplitude, all with the largest amplitude as 1.
    /// </summary>
    private static (List<Complex[]> Forces, double Small, double Large) Forces(LocalMotion local, Complex[] motion)
    {
        var parts = local.Split(motion);

        // Twice the span keeps the products from folding back onto the lines. Time runs backwards, which does not
        // matter.
        var envelopes = Array.ConvertAll(local.Stretches, stretch =>
        {
            var bins = stretch.Record.Lines.Bins.Slice(stretch.First, stretch.Own.Length).ToArray();
            var spectrum = new Complex[BitOperations.RoundUpToPowerOf2(2 * (uint)(bins[^1] - bins[0] + 1))];
            for (var k = 0; k < bins.Length; k++)
            {
                spectrum[bins[k] - bins[0]] = parts[stretch][k] / stretch.Record.Length;
            }

            var fft = new Fft(spectrum.Length);
            return (
                Bins: bins,
                Fft: fft,
                Samples: fft.Of(spectrum),
                Scale: (double)stretch.Record.Length / spectrum.Length);
        });
        var amplitudes = envelopes
            .SelectMany(one => one.Samples.Select(z => (Size: Math.Sqrt(z.Power()), Energy: z.Power() * one.Scale)))
            .OrderBy(sample => sample.Size)
            .ToList();
        var (largest, energy) = (amplitudes[^1].Size + 1e-300, amplitudes.Sum(sample => sample.Energy));
        return ([.. Exponents.Select(Force)], Quantile(SmallShare), Quantile(LargeShare));

        Complex[] Force(double exponent) => [.. envelopes.SelectMany(one =>
        {
            var force = Array.ConvertAll(one.Samples, z => Math.Pow(z.Power() / (largest * largest), exponent / 2) * z);
            one.Fft.Transform(force);
            return one.Bins.Select(bin => one.Scale * force[(one.Bins[0] - bin + force.Length) % force.Length]);
        })];

        double Quantile(double share)
        {
            var sum = 0.0;
            return Math.Max(amplitudes.Find(sample => (sum += sample.Energy) >= share * energy).Size / largest, 1e-9);
        }
    }

    private sealed record Trial(
        List<Complex[]> Columns,
        ComplexRegression Regression,
        Complex[] Coefficients,
        int Order,
        double Misfit,
        double LinearMisfit,
        double Small,
        double Large);
}
