using System.Numerics;
using Rig.Identification;

namespace Rig.Results;

/// <summary>
/// What the plots need. Responses are by [output][input], and the rest by [output]; each then has one value for each
/// frequency. Densities are one-sided, in units² per Hz.
/// </summary>
internal sealed record ResponseDocument(
    IReadOnlyList<double> FrequenciesHz,
    IReadOnlyList<IReadOnlyList<ComplexList>> Measured,
    IReadOnlyList<IReadOnlyList<ComplexList>> Modelled,
    IReadOnlyList<IReadOnlyList<double>> Coherence,
    IReadOnlyList<IReadOnlyList<double>> OutputDensity,
    IReadOnlyList<IReadOnlyList<double>> ResidualDensity,
    IReadOnlyList<TermEntry> ModeTerms,
    IReadOnlyList<IReadOnlyList<double>>? NoiseDensity = null,
    IReadOnlyList<IReadOnlyList<double>>? DistortionDensity = null,
    IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>>? MeasuredStd = null)
{
    public static ResponseDocument Of(IdentificationResult result)
    {
        var response = result.Response;
        return new(
            response.FrequenciesHz,
            [.. response.Measured.Select(ComplexList.OfEach)],
            [.. response.Modelled.Select(ComplexList.OfEach)],
            response.Coherence,
            response.OutputDensity,
            response.ResidualDensity,
            [.. result.Modes.Select(mode => new TermEntry(mode.Term.Pole.Real, mode.Term.Pole.Imaginary, ComplexList.OfEach(mode.Term.Residues)))],
            response.NoiseDensity,
            response.DistortionDensity,
            response.MeasuredStd);
    }
}

/// <summary>
/// One mode's part of the response: r / (p − λ) plus its conjugate, with λ in rad/s and r by [output][input].
/// </summary>
internal sealed record TermEntry(double PoleReal, double PoleImaginary, IReadOnlyList<ComplexList> Residues);

/// <summary>Complex numbers as two lists, which every JSON reader turns into arrays.</summary>
internal sealed record ComplexList(IReadOnlyList<double> Real, IReadOnlyList<double> Imaginary)
{
    public static ComplexList Of(IReadOnlyList<Complex> values) =>
        new([.. values.Select(value => value.Real)], [.. values.Select(value => value.Imaginary)]);

    public Complex[] ToComplex() => [.. Real.Zip(Imaginary, (real, imaginary) => new Complex(real, imaginary))];

    public static IReadOnlyList<ComplexList> OfEach(IReadOnlyList<IReadOnlyList<Complex>> rows) => [.. rows.Select(Of)];
}
