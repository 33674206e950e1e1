using Rig.Identification.Checking;
using Rig.Identification.Curves;
using Rig.Identification.Numerics;

namespace Rig.Identification.Responses;

/// <summary>Finds the modes in frequency responses that an analyser measured.</summary>
internal static class ResponseEstimator
{
    public static IdentificationResult Run(
        IReadOnlyList<ResponseCurve> curves, IdentificationOptions options, Workload workload)
    {
        var set = CommonLines.Of(curves);
        Requirements.CheckForResponses(options, set.Span.HighHz);

        // The curves of one file and one reference share their hits, and so their errors.
        var hits = curves.Select(curve => (curve.Name, curve.Input)).Distinct().ToList();
        var result = new CurveFit(set, options, workload)
            .Read(options.Roving, c => hits.Count > 1 ? hits.IndexOf((curves[c].Name, curves[c].Input)) : c);

        // A law explains why a peak is misshapen, but a response does not say at what amplitudes it was measured.
        return result with
        {
            Kind = TestKind.FrequencyResponses,
            Modes = [.. result.Modes.Select(mode => mode with { AmplitudeDependence = null })],
            Doubtful = [.. result.Doubtful.Select(mode => mode with { AmplitudeDependence = null })],
        };
    }
}
