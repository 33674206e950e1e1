using Rig.Identification.Ambient;
using Rig.Identification.Automatic;
using Rig.Identification.Checking;
using Rig.Identification.Curves;
using Rig.Identification.Diagnosing;
using Rig.Identification.Numerics;
using Rig.Identification.Reading;
using Rig.Identification.Responses;
using Rig.Identification.RovingPoints;
using Rig.Identification.Search;
using Rig.Identification.Spectra;
using Rig.Identification.Taps;
using Rig.Identification.Uneven;

namespace Rig.Identification;

/// <summary>Finds the modes of a structure from samples of its inputs and outputs.</summary>
public static class Identifier
{
    /// <summary>Finds the modes in one experiment, choosing everything from the data.</summary>
    /// <param name="measurement">The experiment.</param>
    /// <exception cref="IdentificationException">The samples cannot be used.</exception>
    public static IdentificationResult Identify(Measurement measurement) => Identify(measurement, null);

    /// <summary>Finds the modes in one experiment.</summary>
    /// <param name="measurement">The experiment.</param>
    /// <param name="options">What is known; the rest is chosen from the data.</param>
    /// <exception cref="IdentificationException">The samples or the options cannot be used.</exception>
    public static IdentificationResult Identify(Measurement measurement, IdentificationOptions? options) =>
        Identify([measurement], options, CancellationToken.None);

    /// <summary>
    /// Fits several experiments on one structure together. They must share their channels and sample period.
    /// </summary>
    /// <param name="measurements">The experiments.</param>
    /// <param name="options">What is known; the rest is chosen from the data.</param>
    /// <param name="cancellation">Stops the work between iterations.</param>
    /// <exception cref="IdentificationException">The samples or the options cannot be used.</exception>
    public static IdentificationResult Identify(
        IReadOnlyList<Measurement> measurements, IdentificationOptions? options, CancellationToken cancellation)
    {
        options ??= new();
        Requirements.Require(measurements.Count > 0, "There is no experiment to identify.");
        var workload = WorkloadOf(options, cancellation);
        if ((options.Roving ?? PointNames.Moved(measurements)) is { } roving)
        {
            return RovingEstimator.Run(measurements, roving, options, workload);
        }

        Requirements.Check(measurements, options);
        var first = measurements[0];
        var result = first.Inputs.Count == 0 ? WithNoInput(measurements, options, workload, cancellation)
            : Driven(measurements, options, workload, cancellation);
        result = result with { InputPoints = first.InputPoints ?? [], OutputPoints = first.OutputPoints ?? [] };
        return ModalMasses.Add(result, result.Warnings.All(warning => warning.Code != "sensor-unclear"));
    }

    /// <summary>Finds the modes that some frequency responses of one structure share.</summary>
    /// <param name="curves">The responses. Their points, in the order of first use, are the rows and columns of the
    /// gains.</param>
    /// <param name="options">What is known; the rest is chosen from the data.</param>
    /// <param name="cancellation">Stops the work between iterations.</param>
    /// <exception cref="IdentificationException">The responses or the options cannot be used.</exception>
    public static IdentificationResult IdentifyResponses(
        IReadOnlyList<ResponseCurve> curves, IdentificationOptions? options, CancellationToken cancellation)
    {
        options ??= new();
        return ResponseEstimator.Run(curves, options, WorkloadOf(options, cancellation));
    }

    private static Workload WorkloadOf(IdentificationOptions options, CancellationToken cancellation) => new(new()
    {
        CancellationToken = cancellation,

        // A count under 1 is refused with the other options.
        MaxDegreeOfParallelism = Math.Max(options.Threads ?? Environment.ProcessorCount, 1),
    });

    private static IdentificationResult WithNoInput(
        IReadOnlyList<Measurement> measurements,
        IdentificationOptions options,
        Workload workload,
        CancellationToken cancellation)
    {
        Requirements.CheckForNoInput(measurements, options);
        var result = TapFinder.Find(measurements, options.Kind) is { Count: > 0 } decays
            ? TapEstimator.Run(measurements, decays, options, workload)
            : AmbientEstimator.Run(measurements, options, cancellation);
        return result with { Warnings = [.. SignalDiagnosis.Of(measurements, result.Hold), .. result.Warnings] };
    }

    private static IdentificationResult Driven(
        IReadOnlyList<Measurement> measurements,
        IdentificationOptions options,
        Workload workload,
        CancellationToken cancellation)
    {
        Requirements.Require(
            options.Kind is null or TestKind.Driven, "Taps and ambient motion have no input. Leave the input out.");
        var additive = options.Structure is not null || options.Method != Method.BlockDescent;
        Requirements.Require(!additive || measurements.Count == 1,
            "A chosen method or structure fits one record at a time. Leave them out to fit several together.");
        var uneven = measurements.Any(measurement => measurement.TimesSeconds is not null)
            ? new UnevenEstimator(measurements)
            : null;
        var experiment = new Experiment(uneven?.Interpolated() ?? measurements, new(measurements), workload);
        var prepared = Preparation.Of(experiment, options.Band, mayRepeat: uneven is null);
        var judge = new Judge(options);
        ModalFit Automatic() => uneven?.Run(prepared, options with { Hold = Hold.ZeroOrder })
            ?? ModalEstimator.Run(Finding.Of(prepared, judge), judge, prepared.Band);
        var result = additive
            ? AdditiveReader.Identify(measurements[0], prepared, options, cancellation)
            : ResultReader.Read(Automatic(), prepared, options);
        Requirements.CheckSound(result, measurements[0].References.Count > 0);
        return result with
        {
            Warnings =
            [
                .. SignalDiagnosis.Of(measurements, result.Hold, result.InputPeriodSeconds, result.Accidents),
                .. ResultDiagnosis.Of(result, prepared.Whole, prepared.Excited),
                .. result.Warnings,
            ],
        };
    }
}
