using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Measuring;

/// <summary>
/// The noise of a periodic test, from the scatter between its periods. Distortion repeats with the input and so is left
/// out (Pintelon and Schoukens, System Identification: A Frequency Domain Approach).
/// </summary>
/// <param name="Periods">The periods.</param>
/// <param name="Mean">The mean period, on all its lines.</param>
/// <param name="Tones">The bins that the input excites.</param>
/// <param name="Noise">
/// The noise power of one period by [output][line], in the units of <paramref name="Mean"/>.
/// </param>
/// <param name="InputNoise">The same for all the inputs together, by [line].</param>
internal sealed record PeriodScatter(
    Periods Periods,
    RecordSpectrum Mean,
    int[] Tones,
    double[][] Noise,
    double[] InputNoise)
{
    /// <summary>The share of the inputs' power that does not repeat.</summary>
    public double InputNoiseShare => InputNoise.Sum() / Enumerable.Range(0, Mean.Lines.Count).Sum(Mean.Inputs.Power);

    /// <summary>The scatter of each measurement, or null unless all of them repeat.</summary>
    public static PeriodScatter[]? Of(Experiment experiment)
    {
        var all =
            experiment.IsImpact || experiment.IsDrift
                ? []
                : experiment.Measurements.Select(Periods.Of).TakeWhile(one => one is not null).ToList();
        if (all.Count < experiment.Measurements.Count)
        {
            return null;
        }

        var whole = experiment with
        {
            Fitted = (0, Math.PI),
            Averaged =
            [
                .. all.Select(periods => (periods!, LineGrid.Between(periods!.Length, 0, Math.PI).Bins.ToArray())),
            ],
        };
        PeriodScatter[] scatters =
        [
            .. whole
                .Transform()
                .Records.Select((mean, m) => Of(experiment.Measurements[m], experiment.Scales, all[m]!, mean)),
        ];
        return scatters.All(one => one.Tones.Length > 0) ? scatters : null;
    }

    /// <summary>One output's noise power in the mean period, summed over some bins.</summary>
    public double NoiseOfMean(int output, ReadOnlySpan<int> bins)
    {
        var sum = 0.0;
        foreach (var bin in bins)
        {
            sum += Noise[output][bin - 1];
        }

        return sum / Periods.Count;
    }

    private static PeriodScatter Of(Measurement measurement, ChannelScales scales, Periods periods, RecordSpectrum mean)
    {
        var fft = new Fft(periods.Length);
        var noise = Array.ConvertAll(mean.Outputs, _ => new double[mean.Lines.Count]);
        var inputNoise = new double[mean.Lines.Count];
        for (var p = 0; p < periods.Count; p++)
        {
            var start = periods.Start + p * periods.Length;
            var spectra = fft.Real(
                [
                    .. measurement.Outputs.Concat(measurement.Inputs)
                        .Zip(scales.Outputs.Concat(scales.Inputs), (samples, size) =>
                            (new ArraySegment<double>(samples, start, periods.Length), 1 / size)),
                ],
                mean.Lines.Bins);
            for (var k = 0; k < mean.Lines.Count; k++)
            {
                for (var o = 0; o < noise.Length; o++)
                {
                    noise[o][k] += (spectra[o][k] - mean.Outputs[o][k]).Power() / (periods.Count - 1);
                }

                for (var i = 0; i < measurement.Inputs.Count; i++)
                {
                    inputNoise[k] += (spectra[noise.Length + i][k] - mean.Inputs[i][k]).Power() / (periods.Count - 1);
                }
            }
        }

        return new(periods, mean, ExcitedBand.Tones(mean), noise, inputNoise);
    }
}
