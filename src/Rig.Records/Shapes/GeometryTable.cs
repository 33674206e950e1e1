using System.Text;
using Rig.Records.Text;

namespace Rig.Records.Shapes;

/// <summary>
/// Reads a geometry from a table. A row is a point, unless it starts with "line" or "face" or stands under such a word.
/// </summary>
internal static class GeometryTable
{
    private enum Kind
    {
        Point,
        Line,
        Face,
    }

    /// <param name="lines">The file's text.</param>
    /// <param name="source">The file's name.</param>
    public static Geometry Read(IReadOnlyList<string> lines, string source)
    {
        var separator = SeparatorOf(lines);
        var builder = new GeometryBuilder(source);
        List<WrittenRow> points = [];
        string[]? headings = null;
        var section = Kind.Point;
        foreach (var (index, line) in lines.Index())
        {
            var isComment = IsComment(line);
            var cells = Split(isComment ? Uncommented(line) : line, separator);
            var place = $"{source}, line {index + 1}";
            if (cells.Length == 0)
            {
                continue;
            }

            if (SectionOf(cells) is { } opened)
            {
                section = opened;
            }
            else if (PointColumns.OfHeadings(cells) is { } fields && (!isComment || IsHeadingComment(fields, points))
                && (KindOf(cells[0]) ?? section) is var kind && (kind == Kind.Point || cells.Length > 2))
            {
                // Whatever stands above the first headings is a title.
                points.RemoveAll(_ => headings is null);
                AddPoints(builder, headings, points);
                (headings, section, points) = (cells, Kind.Point, []);
            }
            else if (!isComment)
            {
                var own = KindOf(cells[0]);
                var row = new WrittenRow(place, own is null ? cells : cells[1..]);
                var list = (own ?? section) switch
                {
                    Kind.Line => builder.Lines,
                    Kind.Face => builder.Faces,
                    _ => points,
                };
                list.Add(list == points ? row : row with { Cells = Members(row.Cells) });
            }
        }

        AddPoints(builder, headings, points);
        return builder.Build();
    }

    private static void AddPoints(GeometryBuilder builder, string[]? headings, List<WrittenRow> rows)
    {
        if (headings is null)
        {
            builder.AddPoints([.. rows.SkipWhile(row => row.Cells.All(cell => PointColumns.NumberIn(cell) is null))]);
            return;
        }

        headings = ChannelNames.Key(headings[0]) is "type" or "kind" ? headings[1..] : headings;
        var fields = PointColumns.OfHeadings(headings)!;
        builder.MetresPerUnit ??= headings.Select(PointColumns.Heading)
            .FirstOrDefault(heading => PointColumns.IsCoordinate(heading.Field)).MetresPerUnit;
        foreach (var (place, cells) in rows)
        {
            if (cells.All(cell => cell is "" or "-" || PointColumns.MetresIn(cell) is not null))
            {
                builder.MetresPerUnit ??= cells.Select(PointColumns.MetresIn).FirstOrDefault(size => size is not null);
            }
            else if (cells.Length > fields.Length && !IsComment(cells[fields.Length]))
            {
                throw GeometryBuilder.Error(place, $"it has {cells.Length} cells under {fields.Length} headings. "
                    + "If it is a line or a face, start it with that word.");
            }
            else
            {
                builder.AddPoint(place, [.. fields.Zip(cells.Concat(fields.Select(_ => "")))]);
            }
        }
    }

    /// <summary>NumPy writes the headings as a comment, but a comment may also just mention x.</summary>
    private static bool IsHeadingComment(PointField[] fields, List<WrittenRow> points) =>
        points.Count == 0 && fields.Length > 1 && !fields.Contains(PointField.Other);

    private static bool IsComment(string line) => line.TrimStart() is ['#' or '%', ..] or ['/', '/', ..];

    /// <summary>In "#,x,y,z" the sign heads the points' numbers.</summary>
    private static string Uncommented(string line) =>
        line.TrimStart().TrimStart('#', '%', '/') is var rest && rest is [',' or ';' or '\t', ..] ? $"#{rest}" : rest;

    private static Kind? KindOf(string word) => ChannelNames.Key(word).TrimEnd('s') switch
    {
        "point" or "node" => Kind.Point,
        "line" or "edge" or "trace" or "traceline" or "link" => Kind.Line,
        "face" or "surface" or "triangle" or "tri" or "quad" => Kind.Face,
        _ => null,
    };

    private static Kind? SectionOf(string[] cells) => cells switch
    {
        [var only] => KindOf(only),
        [.., var from, var to] when (ChannelNames.Key(from), ChannelNames.Key(to))
            is ("from", "to") or ("start", "end") => Kind.Line,
        _ => null,
    };

    /// <summary>The points of a line may also share one cell, as in "1-2-3" or "1 2 3".</summary>
    private static string[] Members(string[] cells) => Array.FindAll(cells, cell => cell.Length > 0) switch
    {
        [var only] => only.Split(only.Contains(' ') ? [' '] : ['-', ',', ';'], StringSplitOptions.RemoveEmptyEntries),
        var several => [.. several.TakeWhile(cell => !IsComment(cell))],
    };

    private static byte SeparatorOf(IReadOnlyList<string> lines)
    {
        var rows = lines.Where(line => !IsComment(line) && line.Any(char.IsAsciiDigit)).ToList();
        return Array.Find(
            Dialect.Separators.ToArray(),
            sign => sign == Cells.Blanks || 2 * rows.Count(row => row.Trim().Contains((char)sign)) > rows.Count);
    }

    private static string[] Split(string line, byte separator)
    {
        List<string> found = [];
        for (var cells = new Cells(Encoding.UTF8.GetBytes(line), separator); !cells.IsDone;)
        {
            found.Add(Encoding.UTF8.GetString(cells.Next()));
        }

        // Between blanks, the unit in "x (mm)" is no column.
        for (var at = found.Count - 1; at > 0 && separator == Cells.Blanks; at--)
        {
            if (found[at] is ['(' or '[', _, ..] && PointColumns.MetresIn(found[at]) is not null)
            {
                found[at - 1] += $" {found[at]}";
                found.RemoveAt(at);
            }
        }

        return [.. found[..(found.FindLastIndex(cell => cell.Length > 0) + 1)]];
    }
}
