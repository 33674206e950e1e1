using Rig.Identification;
using Rig.Records;
using Rig.Records.Roles;
using Rig.Records.Timing;

namespace Rig.Runs;

/// <summary>
/// Checks an input that was chosen only because it comes first. A sensor in its place would give a confident table of
/// the other sensors' antiresonances, so it is identified by itself, to see whether it rings as a structure does.
/// </summary>
internal static class MissingExcitation
{
    /// <summary>A fit means something from this many per cent, and a resonance is damped less than this.</summary>
    private const double LeastFit = 50, MostDamping = 0.1;

    /// <summary>A blow lasts under this share of its record, and a broad drive fills this many coarse lines.</summary>
    private const double LongestBlow = 0.005, FewestLines = 8;

    private const string Advice =
        "If the force was not measured, give --input none. Otherwise name the input with --input.";

    /// <summary>A warning if the input resonates, which a shaker's force may do too; else null.</summary>
    /// <exception cref="NoExcitationException">The input rings down, which no excitation does.</exception>
    public static Diagnosis? Check(Source file, CancellationToken cancellation)
    {
        if (file.Samples is not { InputChoice.Basis: InputBasis.Position, Inputs: [var input] }
            || LooksLikeADrive(input.Samples)
            || Alone(input.Samples, file.Samples, cancellation) is not { } own
            || own.Modes.Where(mode => mode.DampingRatio < MostDamping).MaxBy(mode => mode.Evidence) is not { } ringing)
        {
            return null;
        }

        return own.Kind == TestKind.Taps && own.FitPercent[0] > LeastFit
            ? throw new NoExcitationException($"{file.Path}: no channel looks like an excitation. The first signal, "
                + $"'{input.Name}', rings down at {ringing.FrequencyHz:G3} Hz as a sensor does. {Advice}")
            : new("no-input", $"No channel looks like an excitation. '{input.Name}' is taken as the input, but it "
                + $"resonates at {ringing.FrequencyHz:G3} Hz as a sensor does, and then these modes are false. "
                + Advice);
    }

    /// <summary>Refuses the result of an input that is in doubt, unless it explains the outputs after all.</summary>
    public static void Confirm(Source file, Diagnosis? doubt, IdentificationResult result)
    {
        if (doubt is not null && result.FitPercent.Average() < LeastFit)
        {
            throw new NoExcitationException($"{file.Path}: no channel looks like an excitation. The first signal, "
                + $"'{file.Inputs[0].Name}', resonates as a sensor does, and explains little of the others. {Advice}");
        }
    }

    private static bool LooksLikeADrive(double[] samples) =>
        samples.Length < CoarseSpectrum.LeastSamples
        || (Pulse.In(samples) is { } blow && blow.End - blow.Start < LongestBlow * samples.Length)
        || new CoarseSpectrum(samples) is { IsFlat: true, Width: > FewestLines };

    private static IdentificationResult? Alone(double[] samples, Selection clock, CancellationToken cancellation)
    {
        (samples, var periodSeconds) = clock.TimesSeconds is { } times
            ? (Resampling.Even(times, samples), Resampling.PeriodOf(times))
            : (samples, clock.PeriodSeconds);
        try
        {
            return Identifier.Identify([new Measurement([], [samples], periodSeconds)], null, cancellation);
        }
        catch (IdentificationException)
        {
            // What is wrong with the channel is for the real fit to say.
            return null;
        }
    }
}
