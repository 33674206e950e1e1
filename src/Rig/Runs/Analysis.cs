using Rig.Identification;
using Rig.Records.Native;
using Rig.Reports;
using Rig.Results;

namespace Rig.Runs;

/// <summary>
/// What a replay gives: the estimator's result, and the same as a document with the files' own warnings.
/// </summary>
/// <param name="Result">The modes and the whole model.</param>
/// <param name="Document">What is printed and stored.</param>
/// <param name="Header">What the record says of its run; null for other files, and for several.</param>
internal sealed record Analysis(IdentificationResult Result, ResultDocument Document, RecordHeader? Header)
{
    public void WriteReport(string path, string? title = null, string notes = "")
    {
        title ??= string.Join(", ", Document.Records.Select(record => record.Name));
        var content = new ReportContent(title, Result, Document);
        Report.Write(path, content with { Notes = notes, Recorded = Header?.StartTime, Settings = Header?.Settings });
    }

    /// <summary>Leaves the report and the result in a run's folder, the result last: who finds it finds both.</summary>
    public void Store(RunFolder folder, string? title = null, string notes = "")
    {
        WriteReport(folder.ReportPath, title ?? folder.Name, notes);
        folder.WriteResult(Document);
    }
}
