using System.Globalization;
using System.Text;
using Rig.Records.Text;

namespace Rig.Records.Lvm;

/// <summary>
/// The header of one segment of a LabVIEW measurement file: rows of a label and a value for each column.
/// </summary>
internal sealed class LvmSegment
{
    private const string TimeHeading = "X_Value";

    private readonly Dictionary<string, List<string>> fields = [];

    /// <summary>The headings of the columns, without the closing "Comment".</summary>
    public List<string> Names { get; private set; } = [];

    /// <summary>The column of the channel with the most samples in the segment.</summary>
    public int Fastest => Enumerable.Range(0, Names.Count).MaxBy(column => IsTime(column) ? -1 : Samples(column) ?? 0);

    public static bool IsHeadingRow(List<string> cells) => cells[0] == TimeHeading;

    public void Add(List<string> cells)
    {
        if (IsHeadingRow(cells))
        {
            var comment = cells.FindLastIndex(cell => cell != "");
            Names = [.. cells.Take(cells[comment] == "Comment" ? comment : comment + 1).Select(Unescaped)];
        }
        else if (cells[0] is "Samples" or "Time" or "Y_Unit_Label" or "X_Dimension" or "X0" or "Delta_X")
        {
            fields[cells[0]] = cells;
        }
    }

    public bool IsTime(int column) => Names[column] == TimeHeading;

    public string? Unit(int column) => IsTime(column) ? IsInTime(column) ? "s" : Text("X_Dimension", column) : Text("Y_Unit_Label", column) is { } unit ? Unescaped(unit) : null;

    /// <summary>False for a spectrum, whose steps are not a sample period.</summary>
    public bool IsInTime(int column) => Text("X_Dimension", column) is null or "Time";

    public double? Samples(int column) => Number("Samples", column);

    public double Origin(int column) => Number("X0", column) ?? 0;

    public double? Step(int column) => Number("Delta_X", column) is > 1e-300 and var step ? step : null;

    /// <summary>Half the last decimal place of the step. LabVIEW writes six, which is few for a fast rate.</summary>
    public double StepDoubt(int column) => Text("Delta_X", column) is { } text && text.ToUpperInvariant().Split('E') is var parts
        ? 0.5 * Math.Pow(10, (int.TryParse(parts.ElementAtOrDefault(1), CultureInfo.InvariantCulture, out var power) ? power : 0) - (parts[0].Split('.', ',').ElementAtOrDefault(1)?.Length ?? 0))
        : 0;

    /// <summary>The time of day at which the segment starts.</summary>
    public double? Clock(int column) => ClockTime.TryRead(Encoding.UTF8.GetBytes(Text("Time", column) ?? ""), out var seconds) ? seconds : null;

    /// <summary>LabVIEW writes a separator or a line break inside text as a backslash and two hex digits.</summary>
    private static string Unescaped(string text) => text
        .Replace("\\2C", ",", StringComparison.OrdinalIgnoreCase).Replace("\\09", " ", StringComparison.Ordinal)
        .Replace("\\0A", " ", StringComparison.OrdinalIgnoreCase).Replace("\\0D", " ", StringComparison.OrdinalIgnoreCase)
        .Replace("\\5C", "\\", StringComparison.OrdinalIgnoreCase);

    /// <summary>A time column has the fields of the channel after it.</summary>
    private string? Text(string label, int column) =>
        fields.GetValueOrDefault(label)?.ElementAtOrDefault(IsTime(column) ? column + 1 : column) is { Length: > 0 } text ? text : null;

    private double? Number(string label, int column) =>
        double.TryParse(Text(label, column)?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
}
