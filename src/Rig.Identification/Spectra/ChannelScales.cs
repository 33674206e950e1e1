using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>
/// Each channel's standard deviation over all the experiments. Dividing by it makes the fit blind to units.
/// </summary>
internal sealed record ChannelScales(double[] Inputs, double[] Outputs, double[] References)
{
    public ChannelScales(IReadOnlyList<Measurement> all)
        : this(Of(all, one => one.Inputs), Of(all, one => one.Outputs), Of(all, one => one.References)) { }

    private static double[] Of(IReadOnlyList<Measurement> all, Func<Measurement, IReadOnlyList<double[]>> channels) =>
        [
            .. channels(all[0])
                .Select(
                    (_, c) =>
                        Math.Sqrt(
                            all.Select(channels)
                                .Average(samples => Statistics.MeanSquare(samples[c], Statistics.Mean(samples[c]))))),
        ];
}
