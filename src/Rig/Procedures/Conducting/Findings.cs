using Rig.Identification;
using Rig.Results;
using Rig.Runs;

namespace Rig.Procedures.Conducting;

/// <summary>Adds what a procedure found to a result, and writes its numbers.</summary>
internal static class Findings
{
    public static Analysis With(
        this Analysis analysis, Func<ProcedureEntry, ProcedureEntry> change, params string[] said)
    {
        var entry = change(analysis.Document.Procedure ?? new("single", [], []));
        entry = entry with { Findings = [.. entry.Findings, .. said] };
        return analysis with { Document = analysis.Document with { Procedure = entry } };
    }

    public static Analysis Warned(this Analysis analysis, Diagnosis? warning) =>
        warning is null
            ? analysis
            : analysis with { Document = analysis.Document.Warned(warning.Code, warning.Message) };

    public static Analysis WithoutWarning(this Analysis analysis, string code)
    {
        var document = analysis.Document;
        var kept = document.Warnings.Zip(document.WarningCodes).Where(warning => warning.Second != code).ToList();
        return analysis with
        {
            Document = document with
            {
                Warnings = kept.ConvertAll(warning => warning.First),
                WarningCodes = kept.ConvertAll(warning => warning.Second),
            },
        };
    }

    /// <summary>A share as a percentage in two digits.</summary>
    public static string Percent(double share) => $"{Digits.Plain(100 * share, 2)} %";

    public static string Hz(double frequency) => $"{Digits.Plain(frequency)} Hz";

    public static string Volts(double volts) => $"{Digits.Plain(volts, 3)} V";

    public static string Seconds(double seconds) => $"{Digits.Plain(seconds, 3)} s";
}
