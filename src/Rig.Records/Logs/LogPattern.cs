using Rig.Records.Text;

namespace Rig.Records.Logs;

/// <summary>One of the lines that a device prints for each sample.</summary>
/// <param name="Example">Such a line.</param>
/// <param name="Fields">Its numbers.</param>
/// <param name="Shape">What another line must share with it.</param>
internal sealed record LineKind(SampleLine Example, LogField[] Fields, long Shape);

/// <summary>What a device prints for each sample: one line, or several that come round in turn.</summary>
internal sealed class LogPattern
{
    /// <summary>Fewer samples than this show no pattern.</summary>
    public const int LeastSamples = 3;

    /// <summary>Lines take turns if at least this share of them follow the one that they should.</summary>
    private const double LeastInTurn = 0.8;

    private const int MostCaptions = 32;

    private readonly LogLine scanner;
    private readonly Dictionary<(long Shape, int Fields), int> indexOf;
    private readonly List<byte[]> captions;

    private LogPattern(LogLine scanner, LineKind[] kinds, List<SampleLine> lines)
    {
        (this.scanner, Kinds) = (scanner, kinds);
        indexOf = kinds.Index().ToDictionary(kind => (kind.Item.Shape, kind.Item.Fields.Length), kind => kind.Index);
        var samples = lines.Count(line => Match(line.Text) == 0);
        captions = [.. lines.Where(line => Match(line.Text) < 0 && Fields.Count == 0)
            .GroupBy(line => Convert.ToBase64String(line.Text))
            .Where(alike => alike.Count() >= Math.Max(LeastSamples, LeastInTurn * samples))
            .Select(alike => alike.First().Text).Take(MostCaptions)];
    }

    public LineKind[] Kinds { get; }

    /// <summary>The numbers of the line that was last matched.</summary>
    public List<LogField> Fields => scanner.Fields;

    /// <summary>Null if the lines have no pattern of numbers.</summary>
    public static LogPattern? Of(List<SampleLine> lines, ReadOptions options)
    {
        lines = lines.FindAll(line => !line.IsComment) is { Count: >= LeastSamples } plain ? plain : lines;
        var mark = Dialect.GivenMark(options) ?? (HasDecimalCommas(lines) ? Dialect.Comma : Dialect.Point);
        var (named, glued) = (new LogLine(mark, takesGlued: false), new LogLine(mark, takesGlued: true));

        // A name stays the same from line to line. Digits that keep changing after a letter are a number.
        var scanner = Recurring(lines, glued) > 2 * Recurring(lines, named) ? glued : named;
        var kinds = InTurn(Shapes(lines, scanner, byWords: true))
            ?? Commonest(Shapes(lines, scanner, byWords: false));
        return kinds is null ? null : new LogPattern(scanner, kinds, lines);
    }

    /// <summary>Scans a line, and gives its index among <see cref="Kinds"/>, or -1.</summary>
    public int Match(ReadOnlySpan<byte> line)
    {
        scanner.Scan(line);
        var shape = Kinds.Length > 1 ? Leads.Wording(line, Fields) : Leads.Arrangement(line, Fields);
        return indexOf.GetValueOrDefault((shape, Fields.Count), -1);
    }

    /// <summary>Whether a line has no number and comes with every sample, as a rule of dashes does.</summary>
    public bool IsCaption(ReadOnlySpan<byte> line)
    {
        foreach (var caption in captions)
        {
            if (line.SequenceEqual(caption))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>In "u=0,05 y=1,5" no number has a point, and some fraction could not be a whole number.</summary>
    private static bool HasDecimalCommas(List<SampleLine> lines)
    {
        var scanner = new LogLine(Dialect.Point, takesGlued: false);
        var hasSplitFraction = false;
        foreach (var line in lines.TakeLast(lines.Count / 2))
        {
            scanner.Scan(line.Text);
            var numbers = scanner.Fields.FindAll(field => field.Kind == CellKind.Number);
            var afterComma = numbers.ConvertAll(field => line.Text[field.Lead] is [Dialect.Comma]);
            if (numbers.Exists(field => line.Text.AsSpan(field.Place).Contains(Dialect.Point))
                || afterComma.Zip(afterComma.Skip(1)).Contains((true, true)))
            {
                return false;
            }

            hasSplitFraction |= line.HasSplitFraction;
        }

        return hasSplitFraction;
    }

    private static List<LineKind> Shapes(List<SampleLine> lines, LogLine scanner, bool byWords)
    {
        var shapes = new List<LineKind>();
        foreach (var line in lines)
        {
            scanner.Scan(line.Text);
            var fields = scanner.Fields;
            if (fields.Exists(field => field.Kind == CellKind.Number))
            {
                var shape = byWords ? Leads.Wording(line.Text, fields) : Leads.Arrangement(line.Text, fields);
                shapes.Add(new LineKind(line, [.. fields], shape));
            }
        }

        return shapes;
    }

    /// <summary>How many lines take turns, or else have the commonest wording.</summary>
    private static int Recurring(List<SampleLine> lines, LogLine scanner)
    {
        var shapes = Shapes(lines, scanner, byWords: true);
        var kinds = InTurn(shapes) ?? Commonest(shapes) ?? [];
        var usual = kinds.Select(kind => kind.Shape).ToHashSet();
        return shapes.Count(line => usual.Contains(line.Shape));
    }

    private static LineKind[]? Commonest(List<LineKind> lines) =>
        lines.GroupBy(line => line.Shape).Where(alike => alike.Count() >= LeastSamples)
            .MaxBy(alike => alike.Count() * alike.First().Fields.Length)?.ToList() is { } rows
            ? [rows[rows.Count / 2]]
            : null;

    /// <summary>The kinds of line that are about as common as the commonest, if they keep one order.</summary>
    private static LineKind[]? InTurn(List<LineKind> lines)
    {
        var groups = lines.GroupBy(line => line.Shape).ToList();
        var most = groups.Count == 0 ? 0 : groups.Max(alike => alike.Count());
        var kinds = groups.Where(alike => alike.Count() >= Math.Max(LeastSamples, LeastInTurn * most - 1))
            .Select(alike => alike.First()).ToArray();
        var turnOf = kinds.Index().ToDictionary(kind => kind.Item.Shape, kind => kind.Index);
        var turns = lines.Where(line => turnOf.ContainsKey(line.Shape)).Select(line => turnOf[line.Shape]).ToList();
        var inTurn = turns.Zip(turns.Skip(1)).Count(pair => pair.Second == (pair.First + 1) % kinds.Length);
        return kinds.Length > 1 && inTurn >= LeastInTurn * turns.Count ? FromSampleStart(kinds, lines) : null;
    }

    /// <summary>A log may begin in the middle of a sample. A blank line or a rule shows where samples start.</summary>
    private static LineKind[] FromSampleStart(LineKind[] kinds, List<LineKind> lines)
    {
        var afterSpace = lines.Zip(lines.Skip(1)).TakeLast(kinds.Length)
            .Where(pair => pair.Second.Example.Row > pair.First.Example.Row + 1).Select(pair => pair.Second.Shape);
        return afterSpace.ToList() is [var shape]
            && Array.FindIndex(kinds, kind => kind.Shape == shape) is > 0 and var start
            ? [.. kinds[start..], .. kinds[..start]]
            : kinds;
    }
}
