using System.Numerics;
using Rig.Identification.Automatic;
using Rig.Identification.Checking;
using Rig.Identification.Curves;
using Rig.Identification.Numerics;
using Rig.Identification.Reading;
using Rig.Identification.Search;
using Rig.Identification.Spectra;

namespace Rig.Identification.Taps;

/// <summary>
/// Free motion is y[n] = Σ r·e^(λn), which is exactly a held system's response to a unit impulse. So each sensor's
/// stretch after each tap is one output of such an impulse: the poles are shared, and the residues are its own.
/// </summary>
internal static class TapEstimator
{
    /// <summary>
    /// A weak mode rings on under the noise, so a stretch may last this many times the audible ringing.
    /// </summary>
    private const int RingingFactor = 16;

    /// <summary>More outputs than this add little but time, so the first taps stand for the rest.</summary>
    private const int MostOutputs = 96;

    public static IdentificationResult Run(
        IReadOnlyList<Measurement> measurements, List<Decay> decays, IdentificationOptions options, Workload workload)
    {
        var (first, sensors) = (measurements[0], measurements[0].Outputs.Count);
        var (taps, length) = Choose(decays, Math.Max(MostOutputs / sensors, 1));
        var stretches = Stretches(measurements, taps, length);
        var experiment = new Experiment([stretches], new([stretches]), workload) { IsImpulseResponse = true };
        var prepared = Preparation.Of(experiment, options.Band, mayRepeat: false);
        options = options with { Hold = Hold.ZeroOrder, DelaySeconds = 0 };
        var (judge, sensor) = (new Judge(options), options.Sensor ?? Sensor.Displacement);
        var found = Finding.Of(prepared, judge);
        var fit =
            FreeFinish.Run(found with { State = SteadyTones.Apart(found.State) }, judge, prepared.Band, sensor, true);
        (fit, var drift) = taps.Count > 1 ? DriftingPoles.Merge(fit, judge, prepared.Band) : (fit, []);
        var result = ResultReader.Read(fit, prepared, options);
        Requirements.CheckSound(result);
        result = RepeatScatter.Widen(result, fit.Final, output => output / sensors);

        var modes = result.Modes.Select(mode => WithoutGains(mode, first)).ToList();
        return result with
        {
            Kind = TestKind.Taps,
            Taps = [.. taps.Select(tap =>
                new Tap(tap.Record, tap.First * first.SamplePeriodSeconds, length * first.SamplePeriodSeconds))],
            Modes = modes,
            Doubtful = [.. result.Doubtful.Select(mode => WithoutGains(mode, first))],
            Mac = Shapes.MacTable([.. modes.Select(one => one.Shape)]),
            Hold = Hold.BandLimited,
            ComplexResidues = false,
            StartedAtRest = false,
            Accidents = [.. result.Accidents.Where(accident => accident.Output is not null || taps.Count == 1)
                .Select(accident => OnTheRecord(accident, taps, first))],
            FitPercent = BySensor(outputs => outputs.Average(o => result.FitPercent[o])),
            Model = new([], [], 0),
            Response = new()
            {
                FrequenciesHz = result.Response.FrequenciesHz,
                OutputDensity = Mean(result.Response.OutputDensity),
                ResidualDensity = Mean(result.Response.ResidualDensity),
            },
            Warnings = [.. TapDiagnosis.Of(result, fit.Final, prepared, decays.Count - taps.Count), .. drift],
        };

        TValue[] BySensor<TValue>(Func<IEnumerable<int>, TValue> value) =>
            [.. Enumerable.Range(0, sensors).Select(s => value(taps.Select((_, tap) => tap * sensors + s)))];

        double[][] Mean(IReadOnlyList<IReadOnlyList<double>> densities) =>
            BySensor(outputs => densities[0].Select((_, k) => outputs.Average(o => densities[o][k])).ToArray());
    }

    /// <summary>
    /// The stretches need one length. This takes the one that keeps the most ringing, and the taps that last it.
    /// </summary>
    private static (List<Decay> Taps, int Length) Choose(List<Decay> decays, int most)
    {
        var least = decays.Select(decay => decay.Length).MaxBy(length =>
            decays.Where(decay => decay.Length >= length).Take(most)
                .Sum(decay => (long)Math.Min(2 * decay.Ringing, length)));
        var taps = decays.Where(decay => decay.Length >= least).Take(most).ToList();
        var common = (int)Math.Min(least, Math.Max((long)RingingFactor * taps.Max(tap => tap.Ringing), 1024));
        return (taps, Fft.LongestSmooth(common));
    }

    private static Measurement Stretches(IReadOnlyList<Measurement> measurements, List<Decay> taps, int length)
    {
        var impulse = new double[length];
        impulse[0] = 1;
        double[][] outputs = [.. taps.SelectMany(tap =>
            measurements[tap.Record].Outputs.Select(samples => samples[tap.First..(tap.First + length)]))];
        var dead = Array.FindIndex(outputs, samples => samples.Min() == samples.Max());
        if (dead >= 0)
        {
            var (tap, sensor) = Math.DivRem(dead, measurements[0].Outputs.Count);
            throw new IdentificationException($"{Phrases.Capital(Phrases.Output(measurements[0], sensor))} is constant "
                + $"after tap {tap + 1}, so it shows no response. Check the sensor, or leave the channel out.");
        }

        return new([impulse], outputs, measurements[0].SamplePeriodSeconds);
    }

    /// <summary>
    /// Every tap's residues are the shape times a factor of its own, so they are turned alike and summed.
    /// </summary>
    private static Mode WithoutGains(Mode mode, Measurement measurement)
    {
        var taps = mode.Term.Residues.Select(row => row[0]).Chunk(measurement.Outputs.Count).ToList();
        var strongest = taps.MaxBy(tap => tap.Sum(residue => residue.Power()))!;
        var shape = new Complex[strongest.Length];
        foreach (var tap in taps)
        {
            var factor = tap.Zip(strongest, (own, other) => Complex.Conjugate(own) * other).Aggregate(Complex.Add);
            for (var o = 0; o < shape.Length; o++)
            {
                shape[o] += factor * tap[o] * Complex.Exp(-mode.Term.Pole * (measurement.OutputLagsSeconds?[o] ?? 0));
            }
        }

        return mode with
        {
            Gains = [],
            GainStds = [],
            GainPhasesDegrees = [],
            Shape = Shapes.Normalised(shape),
            Term = new(mode.Term.Pole, []),
        };
    }

    /// <summary>A knock cuts every stretch at once, so only a wild sample says which tap it followed.</summary>
    private static Accident OnTheRecord(Accident accident, List<Decay> taps, Measurement first)
    {
        var tap = taps[(accident.Output ?? 0) / first.Outputs.Count];
        return new(
            accident.Kind,
            tap.Record,
            accident.Output % first.Outputs.Count,
            accident.Seconds + tap.First * first.SamplePeriodSeconds);
    }
}
