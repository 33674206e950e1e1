using System.Buffers.Text;
using Rig.Records.Binary;

namespace Rig.Records.Uff;

/// <summary>Walks the datasets of a Universal File, reading some functions and passing over the rest.</summary>
/// <param name="stream">The file.</param>
/// <param name="isWanted">Which functions to read.</param>
/// <param name="tally">Holds them to the limits.</param>
/// <param name="readOther">May read any other dataset, given its number.</param>
internal sealed class UffDatasets(
    Stream stream, Func<FunctionHeader, bool> isWanted, Tally tally, Action<int, UffRecords>? readOther = null)
{
    private const int Function = 58;

    private readonly UffLines _lines = new(stream);

    /// <summary>Each has its values or their two parts, after its abscissas if they are uneven.</summary>
    public List<(FunctionHeader Header, double[][] Columns)> Functions { get; } = [];

    /// <summary>What was passed over, each kind once.</summary>
    public List<string> OtherKinds { get; } = [];

    /// <summary>Whether any function was seen, wanted or not.</summary>
    public bool HasFunctions { get; private set; }

    public static bool TryParseIdentifier(ReadOnlySpan<byte> line, out int number, out ReadOnlySpan<byte> rest)
    {
        line = line.Trim(" \t"u8);
        var found = Utf8Parser.TryParse(line, out number, out var length) && number is > 0 and <= short.MaxValue;
        rest = line[length..];
        return found && rest is [] or [(byte)'b' or (byte)'B', ..];
    }

    public void ReadAll()
    {
        // Every dataset is read up to its closing line, so any delimiter seen here opens one.
        while (_lines.TryNext(out var line))
        {
            if (!UffLines.IsDelimiter(line))
            {
                continue;
            }

            while (_lines.TryNext(out line) && UffLines.IsDelimiter(line))
            {
            }

            if (TryParseIdentifier(line, out var number, out var rest))
            {
                Read(number, rest.IsEmpty ? null : BinaryBlock.Parse(_lines, rest[1..]));
            }
            else if (!UffLines.Trim(line).IsEmpty)
            {
                throw _lines.Error("a dataset's number should be here. The file is damaged; copy or export it again.");
            }
        }
    }

    private void Read(int number, BinaryBlock? block)
    {
        var header = number == Function ? new FunctionHeader(_lines) : null;
        HasFunctions |= header is not null;
        if (header is { Count: > 0 } && isWanted(header))
        {
            Functions.Add((header, block is null ? ReadText(header) : block.Read(stream, _lines, header, tally)));
            SkipToEnd(header);
            return;
        }

        var kind = header is not null ? header.OtherKind ?? "empty records" : number switch
        {
            15 or 18 or 82 or 2411 or 2412 or 2420 => "geometry",
            55 or 2414 => "mode shapes",
            _ => null,
        };
        if (kind is not null && !OtherKinds.Contains(kind))
        {
            OtherKinds.Add(kind);
        }

        var records = new UffRecords(_lines);
        if (header is not null)
        {
            block?.Skip(stream, _lines, header);
        }
        else if (block is not null)
        {
            block.Skip(_lines);
        }
        else
        {
            readOther?.Invoke(number, records);
        }

        if (!records.HasEnded)
        {
            SkipToEnd(null);
        }
    }

    private void SkipToEnd(FunctionHeader? finished)
    {
        while (_lines.TryNext(out var line) && !UffLines.IsDelimiter(line))
        {
            if (finished is not null && !UffLines.Trim(line).IsEmpty)
            {
                throw _lines.Error($"the record should have ended after the {finished.Count:N0} samples that its header counts. Mend the count, or export the file again.");
            }
        }
    }

    private double[][] ReadText(FunctionHeader header)
    {
        // A number takes a digit and a blank at the least.
        var perSample = header.Columns;
        if (2.0 * perSample * header.Count > _lines.Remaining + 1)
        {
            throw _lines.Error($"the record is said to have {header.Count:N0} samples, but only {_lines.Remaining:N0} bytes are left. The file is cut short or damaged; copy or export it again.");
        }

        tally.Add(perSample, header.Count);
        double[][] columns = [.. Enumerable.Range(0, perSample).Select(_ => new double[header.Count])];
        ReadOnlySpan<int> widths = !header.IsDouble ? [13] : header.IsEven ? [20]
            : header.IsComplex ? [13, 20, 20] : [13, 20];
        Span<double> values = stackalloc double[256];
        for (long done = 0, total = perSample * header.Count; done < total;)
        {
            // A file that stops within a line may have lost the last number's exponent.
            if (!_lines.TryNext(out var line) || UffLines.IsDelimiter(line) || !_lines.LineWasEnded)
            {
                throw _lines.Error($"the record ends after {done / perSample:N0} of the {header.Count:N0} samples that its header counts. The file is cut short or damaged; copy or export it again.");
            }

            // Some writers fill the last line with zeros.
            var count = FortranNumbers.Parse(line, widths, values[..(int)Math.Min(values.Length, total - done)]);
            foreach (var value in values[..(count >= 0 ? count : throw _lines.Error("only numbers should be on this line. Mend it, or export the file again."))])
            {
                columns[done % perSample][done++ / perSample] = value;
            }
        }

        return columns;
    }
}
