using System.Globalization;
using Rig.Identification;

namespace Rig.Results;

/// <summary>
/// What a result was made from, what was chosen and by whom, and how well it fits, in the words of the terminal and the
/// report.
/// </summary>
internal static class ResultFacts
{
    /// <summary>More would bury the other facts; the JSON has them all.</summary>
    private const int MostAccidentsListed = 8, MostNamed = 24;

    public static IEnumerable<(string Name, string Value)> Of(ResultDocument result)
    {
        var sources = result.Sources;
        var hasInput = result.Inputs.Count > 0;
        yield return ("Data", $"{Some([.. result.FittedRecords.Select(record => record.Name)])}: {Size(result)}");
        if (Test(result) is { } test)
        {
            yield return ("Test", test);
        }

        yield return ("Channels", hasInput ? $"{Names(result.Inputs)} → {Names(result.Outputs)}"
            : Names(result.Outputs));
        if (result.InputChoice is { Source: not (SettingSources.Given or SettingSources.Record) } choice)
        {
            yield return ("Input", $"chosen because {choice.Reason}; --input overrules that");
        }

        if (result.References is { } references)
        {
            yield return ("Reference", Names(references));
        }

        if (result.Geometry is { } geometry)
        {
            yield return ("Geometry", Geometry(geometry));
        }

        if (result.InputPeriodSeconds is { } period)
        {
            yield return ("Period", $"the input repeats every {Digits.Plain(period, 6)} s");
        }

        yield return ("Modes", $"{result.Modes.Count}{(result.ComplexResidues ? ", with complex residues" : "")} {Source(sources.ModeCount)}");
        if (result.Edits is { } edits)
        {
            yield return ("Edits", Edits(edits));
        }

        yield return ("Band", $"{Digits.Plain(result.Band.LowHz)} to {Digits.Plain(result.Band.HighHz)} Hz {Source(sources.Band)}");
        if (hasInput)
        {
            yield return ("Sensor", $"{result.Sensor} {Source(sources.Sensor)}");
            if (result.RateHz > 0)
            {
                yield return ("Hold", $"{result.Hold} {Source(sources.Hold)}");
            }

            yield return ("Delay", $"{Delay(result)} {Source(sources.Delay)}");
        }

        var method = hasInput ? result.Method : result.Taps is null ? "Whittle's likelihood" : "free motion";
        yield return ("Method", $"{method}, {(result.Converged ? "converged" : "did not converge")}");
        if (result.FitPercent.Count > 0)
        {
            yield return ("Fit", result.Outputs.Count > MostNamed
                ? $"{result.FitPercent.Min():F1} to {result.FitPercent.Max():F1} %"
                : ByOutput(result, output => $"{result.FitPercent[output]:F1} %"));
        }

        if (result.Modes.Select(Mass).OfType<string>().ToList() is [_, ..] masses)
        {
            yield return ("Mass", $"{string.Join("; ", masses)}; in kg if the channels are in SI units");
        }

        if (result.NoiseRms is { } noise)
        {
            yield return ("Noise", $"{Levels(result, noise)} in the band");
        }

        if (result.DistortionRms is { } distortion)
        {
            yield return ("Nonlinear", $"{Levels(result, distortion)} of distortion in the band");
        }

        if (result.Modes.Select(Change).OfType<string>().ToList() is [_, ..] changes)
        {
            yield return ("Amplitude", string.Join("; ", changes));
        }

        if (result.Accidents is [_, ..] accidents)
        {
            var listed = string.Join(", ", accidents.Take(MostAccidentsListed).Select(one => Accident(result, one)));
            var more =
                accidents.Count > MostAccidentsListed ? $" and {accidents.Count - MostAccidentsListed} more" : "";
            yield return ("Accidents", $"the fit left out {listed}{more}");
        }

        if (result.ClockUncertainty is > 0 and var clock)
        {
            yield return ("Clock", Clock(result, clock));
        }
    }

    private static string Size(ResultDocument result) => result.RateHz == 0
        ? $"{result.Records.Max(record => record.Samples)} lines"
        : $"{result.FittedRecords.Sum(record => (long)record.Samples)} samples at {Digits.Plain(result.RateHz, 7)} Hz"
            + (result.AssumesSeconds ? " (time taken as seconds)" : "");

    private static string? Test(ResultDocument result) => Words.Kinds.Find(result.Kind ?? "") switch
    {
        TestKind.Taps => $"free motion from {Some([.. result.Taps!.Select(tap => Digits.Plain(tap.TimeSeconds))])} s, "
            + $"for {Digits.Plain(result.Taps![0].DurationSeconds, 3)} s; with no input there are no gains",
        TestKind.Ambient => "ambient motion; with no input there are no gains",
        TestKind.FrequencyResponses => "frequency responses",
        _ => result.Roving is null ? null : $"roving {result.Roving}, over {result.ShapeChannels.Count} points",
    };

    private static string Geometry(GeometryEntry geometry) =>
        $"{geometry.Source}: {geometry.Measured.DistinctBy(one => one.Point).Count()} of its {geometry.Points.Count} "
        + $"points measured, matched by {geometry.MatchedBy}"
        + (geometry.Measured.FirstOrDefault(one => one.Assumed) is { } assumed
            ? $"; taken along {"XYZ"[assumed.Direction.ToList().IndexOf(1)]} where no direction is stated"
            : "");

    private static string? Mass(ModeEntry mode, int index) =>
        mode.ModalMass is { } modal ? $"mode {index + 1}, {Digits.PlusMinus(modal.Mass, modal.MassStd)}" : null;

    private static string Some(List<string> names) => names.Count > MostNamed
        ? $"{names[0]}, {names[1]}, … {names[^1]} ({names.Count} in all)"
        : string.Join(", ", names);

    private static string Levels(ResultDocument result, IReadOnlyList<double> rms) =>
        ByOutput(result, output => $"{Digits.Plain(rms[output], 2)} {result.Outputs[output].Unit}".TrimEnd() + " rms");

    private static string Edits(EditsEntry edits)
    {
        static string? At(string verb, IReadOnlyList<double> frequencies) => frequencies.Count == 0
            ? null
            : $"{verb} at {string.Join(", ", frequencies.Select(hz => Digits.Plain(hz, 6)))} Hz";
        return string.Join("; ", new[] { At("added", edits.AddedHz), At("struck", edits.StruckHz) }.OfType<string>());
    }

    private static string? Change(ModeEntry mode, int index) => mode.AmplitudeDependence is { } change
        ? $"at {Digits.Plain(change.AmplitudeRatio, 2)} times the amplitude, mode {index + 1} moves by "
            + $"{Digits.PlusMinus(change.FrequencyChangeHz, change.FrequencyChangeStdHz)} Hz and its damping by "
            + $"{Digits.PlusMinus(100 * change.DampingChange, 100 * change.DampingChangeStd)} % of critical"
        : null;

    private static string Accident(ResultDocument result, AccidentEntry accident)
    {
        // As many places as tell one sample from the next.
        var time = accident.TimeSeconds.ToString(
            $"F{Math.Max(0, (int)Math.Ceiling(Math.Log10(result.RateHz) - 1e-6))}", CultureInfo.InvariantCulture);
        return (accident.Kind == AccidentEntry.Knock ? "a knock" : "a wild sample")
            + (accident.Output is { } output && result.Outputs.Count > 1 ? $" in {result.Outputs[output].Name}" : "")
            + $" at {time} s{(result.Records.Count > 1 ? $" of {result.Records[accident.Record].Name}" : "")}";
    }

    private static string Clock(ResultDocument result, double share)
    {
        var example = result.Modes is [var first, ..]
            ? $" (± {Digits.Plain(share * first.FrequencyHz, 2)} Hz at {Digits.Plain(first.FrequencyHz)} Hz)"
            : "";
        return $"known to ± {Digits.Plain(100 * share, 2)} %, so all frequencies may be off together by that share"
            + $"{example}. The error bars are statistical, and leave this out.";
    }

    private static string Names(IEnumerable<ChannelEntry> channels) =>
        Some([.. channels.Select(channel => channel.Label())]);

    private static string ByOutput(ResultDocument result, Func<int, string> value) =>
        result.Outputs.Count == 1 ? value(0) : string.Join(", ", result.Outputs.Select((output, index) => $"{output.Name} {value(index)}"));

    private static string Delay(ResultDocument result) =>
        result.OutputDelaysSeconds is { } own ? ByOutput(result, output => $"{Digits.Plain(1000 * own[output], 3)} ms")
        : result.DelaySeconds == 0 ? "none"
        : $"{Digits.PlusMinus(1000 * result.DelaySeconds, 1000 * (result.DelayStdSeconds ?? 0))} ms";

    private static string Source(string source) => source switch
    {
        SettingSources.Given => "(given)",
        SettingSources.Record => "(from the record)",
        SettingSources.Assumed => "(assumed)",
        _ => "(from the data)",
    };
}
