namespace Rig.Records.Text;

/// <summary>
/// Reads lines with any ending through one buffer. A line break inside a quoted cell does not end a line.
/// </summary>
internal sealed class LineReader(Stream stream)
{
    /// <summary>A quote that is not closed within this many bytes is a stray one.</summary>
    private const int Lookahead = 512;

    private byte[] buffer = new byte[1 << 15];
    private int start;
    private int end;
    private int nextRow = 1;
    private bool exhausted;

    /// <summary>The number from 1 of the last line read, as an editor counts.</summary>
    public int Row { get; private set; }

    /// <summary>Whether the file stopped in the last line read, with no line ending.</summary>
    public bool IsUnended { get; private set; }

    /// <summary>The line is valid until the next call.</summary>
    public bool Next(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            var rest = buffer.AsSpan(start, end - start);
            var breaksInside = 0;
            var length = rest.IndexOfAny((byte)'\n', (byte)'\r', (byte)'"');
            if (length >= 0 && rest[length] == '"')
            {
                length = EndAfterQuotes(rest, length, out breaksInside);
            }

            if (!exhausted && (length < 0 || length + Lookahead > rest.Length))
            {
                Fill();
                continue;
            }

            IsUnended = length < 0;
            line = IsUnended ? rest : rest[..length];
            start += line.Length + rest[line.Length..] switch
            {
                [] => 0,
                [(byte)'\r', (byte)'\n', ..] => 2,

                // What a program writes when it adds its own CR to a stream that adds one too.
                [(byte)'\r', (byte)'\r', (byte)'\n', ..] => 3,
                _ => 1,
            };
            Row = nextRow;
            nextRow = (int)Math.Min(int.MaxValue, nextRow + 1L + breaksInside);
            return !rest.IsEmpty;
        }
    }

    private static int EndAfterQuotes(ReadOnlySpan<byte> rest, int at, out int breaksInside)
    {
        breaksInside = 0;
        while (rest[at] == '"')
        {
            var opensCell = at == 0 || rest[at - 1] is (byte)',' or (byte)';' or (byte)'\t';
            var inside = rest[(at + 1)..Math.Min(rest.Length, at + Lookahead)];
            if (opensCell && Cells.ClosingQuote(inside) is >= 0 and var close && inside[(close + 1)..] is [] or [(byte)',' or (byte)';' or <= (byte)' ', ..])
            {
                breaksInside += inside[..close].Count((byte)'\n');
                at += close + 1;
            }

            var ahead = rest[++at..].IndexOfAny((byte)'\n', (byte)'\r', (byte)'"');
            if (ahead < 0)
            {
                return -1;
            }

            at += ahead;
        }

        return at;
    }

    private void Fill()
    {
        if (start == 0 && end == buffer.Length)
        {
            if (buffer.Length >= Limits.MostPieceBytes)
            {
                throw new RecordException($"row {nextRow} is longer than {Limits.MostPieceBytes >> 20} MiB, which is the limit.");
            }

            Array.Resize(ref buffer, buffer.Length * 2);
        }

        buffer.AsSpan(start, end - start).CopyTo(buffer);
        (start, end) = (0, end - start);
        end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        exhausted = end < buffer.Length;
    }
}
