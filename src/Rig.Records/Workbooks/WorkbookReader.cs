using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Rig.Records.Confining;
using Rig.Records.Refusals;
using Rig.Records.Tables;
using Rig.Records.Text;

namespace Rig.Records.Workbooks;

/// <summary>
/// Reads one sheet of an Excel workbook through ExcelDataReader. The sheet is read as a text table, so that titles,
/// units and settings around it count as they do in a CSV file.
/// </summary>
internal sealed class WorkbookReader : IConfinedReader
{
    /// <summary>What an .xlsx archive holds, and no other.</summary>
    public const string MainPart = "xl/workbook.xml";

    /// <summary>
    /// A sheet with less than this share of the longest one's rows of numbers is a cover or a summary.
    /// </summary>
    private const double LeastShareOfRows = 0.1;

    public string Name => "Excel";

    /// <summary>A megabyte unpacks to about ten of XML, which is parsed twice.</summary>
    public double SecondsPerMegabyte => 10;

    /// <summary>The older .xls. An .xlsx file is a ZIP archive, and known only by its list of contents.</summary>
    public bool Recognises(ReadOnlySpan<byte> head) =>
        head.StartsWith<byte>([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1]);

    public Recording Read(Stream stream, ReadOptions options)
    {
        var sheets = ReadSheets(stream, options);
        var longest = sheets.Select(sheet => sheet.NumberRows).DefaultIfEmpty().Max();
        var tables = sheets.FindAll(sheet => sheet.NumberRows >= Math.Max(1, LeastShareOfRows * longest));
        var chosen = options.Sheet is { } wanted
            ? Named(sheets, wanted)
            : tables.FirstOrDefault();
        if (chosen is not { NumberRows: > 0 })
        {
            var what = chosen is null ? "the workbook" : $"its sheet '{chosen.Name}'";
            throw new RecordException($"{what} has no numbers. "
                + "If it holds only formulas, open it and save it again, so that their values are stored.");
        }

        try
        {
            var table = new TableReader().Read(chosen.Text, options with { Encoding = null });
            var others = options.Sheet is null ? tables.FindAll(sheet => sheet != chosen) : [];
            var note = $"The sheet '{chosen.Name}' is read. Numbers are also in {List(others)}; choose with --sheet.";
            return table with
            {
                Format = $"Excel workbook (sheet '{chosen.Name}')",
                Notes = others.Count == 0 ? table.Notes : [note, .. table.Notes],
            };
        }
        catch (RecordException error)
        {
            throw new RecordException($"in its sheet '{chosen.Name}', {error.Message}", error);
        }
    }

    private static List<Sheet> ReadSheets(Stream stream, ReadOptions options)
    {
        // The library asks for Windows-1252 as it starts.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        stream.Position = 0;
        try
        {
            using var workbook = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
            var sheets = new List<Sheet>();
            for (var hasSheet = workbook.ResultsCount > 0; hasSheet; hasSheet = workbook.NextResult())
            {
                sheets.Add(new Sheet(workbook, Dialect.GivenMark(options)));
            }

            return sheets;
        }
        catch (InvalidPasswordException error)
        {
            throw new RecordException("it is a workbook with a password. Save it without one.", error);
        }
        catch (ExcelReaderException error)
        {
            throw new RecordException(
                $"it is an Office document, but no workbook that Rig reads. {RefusedFormats.SaveAsCsv}", error);
        }
    }

    private static Sheet Named(List<Sheet> sheets, string wanted) =>
        sheets.Find(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(wanted, out var number) ? sheets.ElementAtOrDefault(number - 1) : null)
        ?? throw new RecordException(
            $"--sheet: there is no sheet '{ChannelNames.Printable(wanted)}'. The sheets are {List(sheets)}.");

    private static string List(List<Sheet> sheets) =>
        ChannelNames.Printable(string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'")));
}
