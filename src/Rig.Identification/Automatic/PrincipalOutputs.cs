using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Automatic;

/// <summary>
/// Mixes many outputs into the few that hold most of their power. A mixture has the same poles, and is quicker to
/// search.
/// </summary>
internal static class PrincipalOutputs
{
    /// <summary>The mixtures give about this many responses to the inputs, and there are at least two.</summary>
    private const int Responses = 4, FewestMixtures = 2;

    /// <summary>Whether there are enough outputs to gain by it.</summary>
    public static bool Suit(SpectralData data) => data.Outputs >= 2 * Responses && !data.IsResponses;

    /// <summary>The mixtures, on the same lines. The outputs' lags only turn their gains, and are left out.</summary>
    public static SpectralData Of(SpectralData data)
    {
        var (source, count) = (data.Source, Math.Max(FewestMixtures, Responses / data.Inputs));
        var products = Matrix<double>.Build.Dense(data.Outputs, data.Outputs, (a, b) =>
            data.Records.Sum(record =>
                Cholesky.Dot(record.Outputs[a].Re, record.Outputs[b].Re)
                + Cholesky.Dot(record.Outputs[a].Im, record.Outputs[b].Im)));

        // The eigenvalues of a symmetric matrix come in rising order.
        var directions = products.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns().TakeLast(count).ToList();
        Measurement[] mixed =
        [
            .. source.Measurements.Select(one => new Measurement(
                one.Inputs,
                directions.ConvertAll(direction => Mix(one, direction)),
                one.SamplePeriodSeconds)
            {
                References = one.References,
            }),
        ];
        return (
            source with
            {
                Measurements = mixed,
                Scales = source.Scales with { Outputs = new ChannelScales(mixed).Outputs },
                Shifts = source.Shifts[..count],
            }).Transform();

        double[] Mix(Measurement measurement, Vector<double> direction)
        {
            var mixture = new double[measurement.Length];
            for (var o = 0; o < data.Outputs; o++)
            {
                var (share, output) = (direction[o] / source.Scales.Outputs[o], measurement.Outputs[o]);
                for (var n = 0; n < mixture.Length; n++)
                {
                    mixture[n] += share * output[n];
                }
            }

            return mixture;
        }
    }
}
