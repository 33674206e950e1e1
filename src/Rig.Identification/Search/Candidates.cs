using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>Chooses the peaks of a residual that could pay a pole's charge, so that few fits are wasted.</summary>
internal static class Candidates
{
    /// <summary>
    /// A fitted pole has taken most of what a second one under it would gain, so this lower charge is asked there.
    /// </summary>
    private const double SigmasUnderAPole = 3.5;

    /// <summary>A peak is under a pole of this likeness that stands this many charges high.</summary>
    private const double UnderLikeness = 0.3,
        HostCharges = 100;

    /// <summary>A peak must gain this many times what the skirt of a stronger one would give it.</summary>
    private const double SkirtFactor = 3;

    /// <summary>How many peaks are looked at for each that is wanted, and how many lines give a peak's gains.</summary>
    private const int LookedAt = 6,
        MostLines = 100;

    /// <summary>
    /// A crowd of growing poles can imitate any output that comes before its input. Flutter needs one or two.
    /// </summary>
    private const int MostGrowing = 2;

    /// <summary>The places, the best first.</summary>
    public static List<Complex> Of(Assessment state, int most, Func<Complex, bool> wasTried)
    {
        var freedoms = 2 * state.Data.Inputs * state.Data.Outputs;
        var charge = Statistics.ChiSquareLimit(freedoms, Score.SigmasForAPole);
        var lesser = Statistics.ChiSquareLimit(freedoms, SigmasUnderAPole);
        List<Peak> chosen = [],
            apart = [];
        foreach (var peak in PeakScan.Run(state, lesser).Where(peak => !wasTried(peak.Lambda)))
        {
            if (chosen.Count >= most || apart.Count >= LookedAt * most)
            {
                break;
            }

            var host = state.Evidence.Find(one =>
                one.Pole.IsResonance
                && one.Loss > HostCharges * charge
                && Pole.Likeness(peak.Lambda, one.Pole.Lambda) > UnderLikeness
                && Math.Abs(peak.Lambda.Real) > UnderLikeness * one.Pole.Width);
            var mayGrow =
                state.Model.Poles.Count(pole => pole.Grows && pole.IsPair) + chosen.Count(one => one.Lambda.Real > 0)
                < MostGrowing;
            if ((mayGrow || peak.Lambda.Real < 0)
                && (host is not null || peak.Gain > charge)
                && apart.All(stronger =>
                    peak.Gain - freedoms
                    > SkirtFactor * (stronger.Gain - freedoms) * Pole.Likeness(stronger.Lambda, peak.Lambda)))
            {
                apart.Add(peak);
                chosen.AddRange(CouldPay(peak, state, host is null ? charge : lesser) ? [peak] : []);
            }
        }

        return chosen.ConvertAll(peak => peak.Lambda);
    }

    /// <summary>
    /// The two poles that would fit better in place of each mode that leaves a peak in the residual. The noise model
    /// takes such a peak for noise, and so hides it from the scan; here it is judged against what two poles leave.
    /// </summary>
    public static IEnumerable<(Pole Host, Complex Moved, Complex Added)> Splits(Assessment state)
    {
        var sampling = state.Model.SamplingOf(0, 0);
        foreach (
            var one in state.Evidence.Where(one =>
                one.Law is null && one.Distortion < one.Loss / 2 && Nonlinearity.IsMisfitted(one)))
        {
            var local = new LocalMotion(one.Near, null);
            var two = local.HasRoom ? local.TwoPoles(local.Target) : null;
            if (two is not null
                && 2 * (local.OnePole(local.Target).Misfit - two.Misfit) / two.NoisePower
                    > Score.PoleCharge(one.Pole, 2 * local.Carriers.Count, SigmasUnderAPole))
            {
                var poles = local
                    .Places(two)
                    .Select(sampling.PoleAt)
                    .OrderBy(lambda => (lambda - one.Pole.Lambda).Magnitude)
                    .Select(lambda => new Complex(-Math.Abs(lambda.Real), lambda.Imaginary))
                    .ToList();
                if (poles.TrueForAll(lambda => Complex.IsFinite(lambda) && lambda.Imaginary > 0) && !one.Pole.Grows)
                {
                    yield return (one.Pole, poles[0], poles[1]);
                }
            }
        }
    }

    /// <summary>
    /// The peak is still in the residual and adds to its own ν, so the fitted poles' ν stands in where that is less.
    /// </summary>
    private static bool CouldPay(Peak peak, Assessment state, double charge)
    {
        if (state.Scatter <= 1 + charge / peak.Gain && !state.IsNonlinear)
        {
            return true;
        }

        var near = new Neighbourhood(state.Objective, state.Model, state.Residual, Matched(peak, state));
        return peak.Gain
            > charge
                * Math.Min(state.Scatter, Math.Max(Scatter.ForEvidence(near).Level, state.Envelope.During(near.Pole)))
                + Nonlinearity.Allowance(state.Evidence, near);
    }

    /// <summary>A pole at a peak, with the gains that best match the residual there.</summary>
    private static Pole Matched(Peak peak, Assessment state)
    {
        var data = state.Objective.Data;
        var pole = Pole.At(PoleKind.Driven, peak.Lambda, data);
        var (sums, powers) = (new Complex[pole.Gains.Length], new double[pole.Gains.Length]);
        foreach (var (r, record) in data.Records.Index())
        {
            var (first, end) = record.Lines.Within(
                peak.Lambda.Imaginary - 3 * pole.Width,
                peak.Lambda.Imaginary + 3 * pole.Width);
            for (int k = first, stride = (end - first) / MostLines | 1; k < end; k += stride)
            {
                var response = 1 / (new Complex(0, record.Lines[k]) - peak.Lambda);
                for (var place = 0; place < sums.Length; place++)
                {
                    var (o, i) = Math.DivRem(place, data.Inputs);
                    var (instrument, weight) = (response * record.Inputs[i][k], state.Objective.Weights[r][o][k]);
                    sums[place] += weight * Complex.Conjugate(instrument) * state.Residual[r][o][k];
                    powers[place] += weight * instrument.Power();
                }
            }
        }

        var direction = pole.Direction(pole.Lambda, state.Model.Sensor).Residue;
        return pole with { Gains = [.. sums.Zip(powers, (sum, power) => sum / (power + 1e-300) / direction)] };
    }
}
