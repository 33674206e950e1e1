using Rig.Records.Responses;

namespace Rig.Records;

/// <summary>
/// What a user says about an ambiguous file, as typed. Whatever is left null is found from the content.
/// </summary>
internal sealed record ReadOptions
{
    /// <summary>The decimal mark: point or comma.</summary>
    public string? Decimal { get; init; }

    /// <summary>What parts the columns: comma, semicolon, tab, space or bar.</summary>
    public string? Separator { get; init; }

    /// <summary>The name of a text encoding, such as windows-1251.</summary>
    public string? Encoding { get; init; }

    /// <summary>The time channel, by name or number, or "none".</summary>
    public string? Time { get; init; }

    /// <summary>The unit of the time channel.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>What becomes of a few lost rows: bridge or keep.</summary>
    public string? Gaps { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>Null where frequency responses are of no use, and are not looked for.</summary>
    public ResponseRequest? Responses { get; init; }
}
