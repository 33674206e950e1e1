using Rig.Records.Arrays;
using Rig.Records.Native;
using Rig.Records.Responses;

namespace Rig.Records;

/// <summary>The channels of one file, whichever program wrote it, and what the file says about them.</summary>
/// <param name="Format">The format's name, for people.</param>
/// <param name="Channels">Every channel in the file's order, time columns included.</param>
internal sealed record Recording(string Format, IReadOnlyList<Channel> Channels)
{
    /// <summary>Anything suspicious that was seen while reading.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What Rig's own record says about its run.</summary>
    public RecordHeader? Header { get; init; }

    /// <summary>How the run in Rig's own record ended.</summary>
    public RunEnd? End { get; init; }

    /// <summary>
    /// For a text file, the samples that do not sit on the row after the one before, with their rows.
    /// </summary>
    public IReadOnlyList<(int Sample, int Row)> RowJumps { get; init; } = [];

    /// <summary>Samples that may not follow the one before in time, unless a time column shows that they do.</summary>
    public IReadOnlyList<(int Sample, string Cause)> Breaks { get; init; } = [];

    /// <summary>The lines above a text table.</summary>
    public IReadOnlyList<string> Preamble { get; init; } = [];

    /// <summary>The complex arrays, if responses were looked for.</summary>
    public IReadOnlyList<ComplexArray> ComplexArrays { get; init; } = [];

    /// <summary>The frequency responses, if they were looked for and the file is no time record.</summary>
    public ResponseSet? Responses { get; init; }

    public bool IsTable => RowJumps.Count > 0;

    /// <summary>The same samples at a rate that the user gives.</summary>
    public Recording AtRate(double hz) => this with
    {
        Channels = [.. Channels.Select(channel => channel with { RateHz = hz })],
        Notes = Channels.FirstOrDefault(channel => hz / channel.RateHz is < 0.99 or > 1.01) is { } other
            ? [.. Notes, $"--rate {hz:G6} is used in place of the file's {other.RateHz:G6} Hz."]
            : Notes,
    };

    /// <summary>Where a user finds a sample: its row in a text file, or else its number from 1.</summary>
    public string Place(int sample)
    {
        if (!IsTable)
        {
            return $"sample {sample + 1}";
        }

        var jump = RowJumps.Last(jump => jump.Sample <= sample);
        return $"row {jump.Row + sample - jump.Sample}";
    }
}
