using System.Globalization;
using System.Text;
using ExcelDataReader;
using Rig.Records.Text;

namespace Rig.Records.Workbooks;

/// <summary>One sheet as text with tabs between its cells, and each of its rows on the line of that number.</summary>
internal sealed class Sheet
{
    /// <summary>
    /// Where each true number's decimal point is, in case numbers stored as text prove to have commas.
    /// </summary>
    private readonly List<int> points = [];

    private bool hasDecimalCommas;

    /// <param name="workbook">Stands at the sheet's start, and is left at its end.</param>
    /// <param name="mark">The decimal mark of numbers stored as text, if the user gave one.</param>
    public Sheet(IExcelDataReader workbook, byte? mark)
    {
        Name = ChannelNames.Printable(workbook.Name ?? "");
        while (workbook.Read())
        {
            var width = workbook.FieldCount;
            while (width > 0 && workbook.GetValue(width - 1) is null or "")
            {
                width--;
            }

            var hasNumber = false;
            for (var column = 0; column < width; column++)
            {
                Text.Write(column > 0 ? "\t"u8 : []);
                hasNumber |= Write(workbook.GetValue(column)).AsSpan().ContainsAnyInRange('0', '9');
            }

            Text.WriteByte((byte)'\n');
            NumberRows += hasNumber ? 1 : 0;
        }

        if (mark == Dialect.Comma || (mark is null && hasDecimalCommas))
        {
            var bytes = Text.GetBuffer();
            points.ForEach(point => bytes[point] = Dialect.Comma);
        }
    }

    public string Name { get; }

    public MemoryStream Text { get; } = new();

    /// <summary>How many rows hold a digit.</summary>
    public int NumberRows { get; }

    private string Write(object? value)
    {
        var cell = value switch
        {
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            TimeSpan span => $"{(long)span.TotalHours}:{span:mm\\:ss\\.fffffff}",
            string text => text.ReplaceLineEndings(" ").Replace('\t', ' '),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
        var bytes = Encoding.UTF8.GetBytes(cell);
        if (value is double && cell.IndexOf('.') is >= 0 and var point)
        {
            points.Add((int)Text.Position + point);
        }

        hasDecimalCommas |= value is string && cell.Contains(',')
            && Numbers.ReadPlain(bytes, Dialect.Comma, out _) == bytes.Length
            && Numbers.Read(bytes, Dialect.Point, out _) == CellKind.Text;
        Text.Write(bytes);
        return cell;
    }
}
