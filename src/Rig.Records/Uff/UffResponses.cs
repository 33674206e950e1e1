using Rig.Records.Binary;
using Rig.Records.Responses;

namespace Rig.Records.Uff;

/// <summary>Reads the frequency responses of a Universal File, each with its points and its coherence.</summary>
internal static class UffResponses
{
    /// <summary>Single precision, or six digits, leave the same line this far apart in two functions.</summary>
    private const double SameLine = 1e-5;

    /// <summary>The responses, or null if the file has none and the user has not said that it has.</summary>
    public static ResponseSet? Read(Stream stream, ResponseRequest request)
    {
        stream.Position = 0;
        var datasets = new UffDatasets(
            stream, header => IsCoherence(header) || Rank(header, request) > 0, new Tally(countsChannels: false));
        datasets.ReadAll();
        var curves = datasets.Functions.Select(function => new Function(function.Header, function.Columns)).ToList();
        var best = curves.Select(curve => Rank(curve.Header, request)).DefaultIfEmpty().Max();
        if (best == 0)
        {
            return request.IsStated
                ? throw new RecordException("it is a Universal File with no frequency response. Export them as "
                    + "dataset 58, function type 4, with real and imaginary parts. For time records, drop --frf.")
                : null;
        }

        var coherences = curves.FindAll(curve => IsCoherence(curve.Header));
        curves = curves.FindAll(curve => Rank(curve.Header, request) == best);
        if (curves.FindAll(curve => !ColumnWords.IsModelled(curve.Header.Name ?? "")) is [_, ..] measured)
        {
            curves = measured;
        }

        Limits.Check(curves.Count, 0);
        List<string> notes = curves[0].Header.Function == UffFunction.Transmissibility
            ? ["The functions are transmissibilities. Their peaks are modes only if the reference channel measures the "
                + "motion of the base that drives the structure."]
            : [];
        var hasCoherence = coherences.Count > 0;
        var responses = curves.ConvertAll(curve => ToResponse(curve, TakeCoherence(curve, coherences)));
        if (hasCoherence && responses.Count(response => response.Coherence is null) is > 0 and var lacking)
        {
            notes.Add($"{lacking} of the {responses.Count} responses have no coherence function with the same points "
                + "and frequencies, so their noise is estimated without one.");
        }

        return new(responses, notes);
    }

    /// <summary>Of the kinds of function in a file, only the highest is used. Zero is never.</summary>
    private static int Rank(FunctionHeader header, ResponseRequest request) => header.Function switch
    {
        _ when !header.IsComplex => 0,
        UffFunction.FrequencyResponse => 5,
        UffFunction.Transmissibility => 4,
        UffFunction.General when header.IsAgainstFrequency => 3,
        UffFunction.Spectrum when request.IsStated => 2,
        UffFunction.CrossSpectrum when request.IsStated => 1,
        _ => 0,
    };

    private static bool IsCoherence(FunctionHeader header) =>
        header.Function is UffFunction.Coherence or UffFunction.MultipleCoherence;

    /// <summary>
    /// With several references at once, only the multiple coherence tells of the noise, and it serves them all. An
    /// ordinary one serves one curve, so that repeats get theirs in order.
    /// </summary>
    private static double[]? TakeCoherence(Function curve, List<Function> coherences)
    {
        var own = coherences.FindAll(
            other => other.Header.Response == curve.Header.Response && other.HasLinesOf(curve));
        if (own.Find(other => other.Header.Function == UffFunction.MultipleCoherence) is { } multiple)
        {
            return multiple.Real;
        }

        if (own.Find(other => other.Header.Reference == curve.Header.Reference) is { } ordinary)
        {
            coherences.Remove(ordinary);
            return ordinary.Real;
        }

        return own.Find(other => other.Header.Reference is null)?.Real;
    }

    private static Response ToResponse(Function curve, double[]? coherence)
    {
        var header = curve.Header;
        var isOverForce = header.ReferenceQuantity is UffQuantity.ExcitationForce or UffQuantity.ReactionForce;
        var values = PairForm.Rectangular.Join(curve.Real, curve.Columns[^1], curve.Real.Length);
        return new Response(header.Name ?? "", curve.Hertz, values)
        {
            Output = header.Response,
            Input = header.Reference,
            OutputUnit = header.Unit,
            InputUnit = header.ReferenceUnit,
            Coherence = coherence,
            Derivative = header.Quantity switch
            {
                _ when !isOverForce => null,
                UffQuantity.Displacement => 0,
                UffQuantity.Velocity => 1,
                UffQuantity.Acceleration => 2,
                _ => null,
            },
        }.Checked(line => $"its line {line + 1}");
    }

    private sealed class Function(FunctionHeader header, double[][] columns)
    {
        public FunctionHeader Header => header;

        public double[][] Columns => columns;

        public double[] Real => columns[header.IsEven ? 0 : 1];

        public double[] Hertz { get; } = Lines(header, columns[0]);

        public bool HasLinesOf(Function other) => Hertz.Length == other.Hertz.Length
            && Hertz.Zip(other.Hertz)
                .All(pair => Math.Abs(pair.First - pair.Second) <= SameLine * Math.Abs(pair.First));

        private static double[] Lines(FunctionHeader header, double[] first)
        {
            var hertz = header.HertzPerUnit;
            return [.. first.Select((value, k) => hertz * (header.IsEven ? header.Start + k * header.Step : value))];
        }
    }
}
