using Rig.Identification;
using Rig.Results;

namespace Rig.Reports;

/// <summary>Everything that a report shows.</summary>
internal sealed record ReportContent(string Title, IdentificationResult Result, ResultDocument Document)
{
    /// <summary>What the user wrote about the run.</summary>
    public string Notes { get; init; } = "";

    /// <summary>When the experiment began, if the record says.</summary>
    public DateTimeOffset? Recorded { get; init; }

    /// <summary>The experiment's settings, if the record holds them.</summary>
    public string? Settings { get; init; }
}
