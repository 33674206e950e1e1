using System.Text.RegularExpressions;
using Rig.Records.Arrays;

namespace Rig.Records.Tdms;

/// <summary>The file, a group or a channel: its properties as they last stood, and its samples.</summary>
internal sealed partial class TdmsObject(string path)
{
    private StatedRate[]? rates;

    /// <summary>None for the file, one for a group, and for a channel its group's and its own.</summary>
    public string[] Names { get; } = [.. Quoted().Matches(path)
        .Select(name => name.Groups[1].Value.Replace("''", "'", StringComparison.Ordinal))];

    public Dictionary<string, object> Properties { get; } = [];

    /// <summary>How its values lay in the last segment that said so.</summary>
    public RawIndex? Index { get; set; }

    /// <summary>Its samples by the number of the scale that they enter. A plain channel has one such trace.</summary>
    public Dictionary<long, Trace> Traces { get; } = [];

    /// <summary>The rate in a property of the writer's own, such as "Sample Rate". Ask once all are read.</summary>
    public double? StatedRateHz => (rates ??= [.. Properties
        .Where(property => property.Value is double && !property.Key.StartsWith("wf_", StringComparison.Ordinal))
        .Select(property => StatedRate.Of(new Scope(), property.Key, (double)property.Value)).OfType<StatedRate>()])
        .FirstOrDefault()?.Hz;

    public double? Number(string name) => Properties.GetValueOrDefault(name) as double?;

    public string? Text(string name) => Properties.GetValueOrDefault(name) is string { Length: > 0 } text ? text : null;

    [GeneratedRegex("/'((?:[^']|'')*)'")]
    private static partial Regex Quoted();
}

/// <summary>Stored values, which one pass over the file counts and the next one reads.</summary>
internal sealed class Trace
{
    private double origin = double.NaN;

    public long Count { get; set; }

    public double[] Samples { get; set; } = [];

    public int Filled { get; set; }

    public bool HoldsTimes => !double.IsNaN(origin);

    public double Seconds(ReadOnlySpan<byte> stamp, bool bigEndian) => TdmsType.Seconds(stamp, bigEndian, ref origin);
}
