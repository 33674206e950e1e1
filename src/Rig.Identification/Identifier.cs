using Rig.Identification.Automatic;
using Rig.Identification.Checking;
using Rig.Identification.Diagnosing;
using Rig.Identification.Reading;
using Rig.Identification.Search;
using Rig.Identification.Spectra;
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
    public static IdentificationResult Identify(Measurement measurement, IdentificationOptions? options) => Identify([measurement], options, CancellationToken.None);

    /// <summary>Fits several experiments on one structure together. They must share their channels and sample period.</summary>
    /// <param name="measurements">The experiments.</param>
    /// <param name="options">What is known; the rest is chosen from the data.</param>
    /// <param name="cancellation">Stops the work between iterations.</param>
    /// <exception cref="IdentificationException">The samples or the options cannot be used.</exception>
    public static IdentificationResult Identify(IReadOnlyList<Measurement> measurements, IdentificationOptions? options, CancellationToken cancellation)
    {
        options ??= new();
        Requirements.Check(measurements, options);
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = options.Threads ?? Environment.ProcessorCount };
        var additive = options.Structure is not null || options.Method != Method.BlockDescent;
        Requirements.Require(!additive || measurements.Count == 1, "A chosen method or structure fits one record at a time. Leave them out to fit several together.");
        var uneven = measurements.Any(measurement => measurement.TimesSeconds is not null) ? new UnevenEstimator(measurements) : null;
        var experiment = new Experiment(uneven?.Interpolated() ?? measurements, new(measurements), new(parallel));
        var prepared = Preparation.Of(experiment, options.Band, mayRepeat: uneven is null);
        var judge = new Judge(options);
        var result = additive ? AdditiveReader.Identify(measurements[0], prepared, options, cancellation)
            : uneven is null ? ResultReader.Read(ModalEstimator.Run(Finding.Of(prepared, judge), judge, prepared.Band), prepared, options)
            : ResultReader.Read(uneven.Run(prepared, options with { Hold = Hold.ZeroOrder }), prepared, options);
        Requirements.CheckSound(result);
        return result with
        {
            Warnings =
            [
                .. SignalDiagnosis.Of(measurements, result.Hold),
                .. ResultDiagnosis.Of(result, prepared.Whole, prepared.Excited),
                .. result.Warnings,
            ],
        };
    }
}
