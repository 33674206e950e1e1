using System.Text;

namespace Rig.Records.Uff;

/// <summary>The lines of a Universal File as bytes, since binary data may lie between them.</summary>
internal sealed class UffLines(Stream stream)
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly long _length = stream.Length;
    private long _bufferPosition = stream.Position;
    private int _start;
    private int _end;
    private bool? _returnAloneEndsLine;

    /// <summary>The number of the line last read. Binary data count as no lines.</summary>
    public long Number { get; private set; }

    /// <summary>The byte at which the next line starts.</summary>
    public long Position => _bufferPosition + _start;

    /// <summary>Whether the line last read had a line ending.</summary>
    public bool LineWasEnded { get; private set; }

    public long Remaining => _length - Position;

    /// <summary>
    /// The line that opens and closes each dataset. A −1 further to the right is a dataset's own number.
    /// </summary>
    public static bool IsDelimiter(ReadOnlySpan<byte> line) =>
        Trim(line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line) is { Length: <= 6 } start && start.TrimStart((byte)' ').SequenceEqual("-1"u8);

    /// <summary>
    /// Takes off the blanks at the end, with the zeros and the Ctrl-Z that old programs pad a file with.
    /// </summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> line) => line.TrimEnd(" \t\0\x1A"u8);

    public RecordException Error(string problem) => new($"line {Number:N0}: {problem}");

    public ReadOnlySpan<byte> Next(string what) =>
        TryNext(out var line) ? line : throw Error($"the file ends before {what}. It is cut short; copy or export it again.");

    /// <summary>The line is good until the next call.</summary>
    public bool TryNext(out ReadOnlySpan<byte> line)
    {
        int length = LineLength();
        if (length < 0 || _start + length + 1 == _end)
        {
            Refill();
            length = LineLength();
        }

        if (length < 0 && _end == _buffer.Length)
        {
            throw Error($"the next line is longer than {_buffer.Length} bytes, where a Universal File has 80. The file is damaged.");
        }

        line = _buffer.AsSpan(_start, length < 0 ? _end - _start : length);
        _start += line.Length;
        LineWasEnded = length >= 0;
        if (LineWasEnded && _buffer[_start++] == '\r')
        {
            // The first line settles this, because binary data may begin with a line feed's byte.
            bool feedFollows = _start < _end && _buffer[_start] == '\n';
            _returnAloneEndsLine ??= !feedFollows;
            _start += feedFollows && _returnAloneEndsLine == false ? 1 : 0;
        }

        bool found = LineWasEnded || !line.IsEmpty;
        Number += found ? 1 : 0;
        return found;
    }

    public void MoveTo(long position)
    {
        if (position < _bufferPosition || position > _bufferPosition + _end)
        {
            (_bufferPosition, _end) = (position, 0);
        }

        _start = (int)(position - _bufferPosition);
    }

    private int LineLength() => _buffer.AsSpan(_start.._end).IndexOfAny((byte)'\n', (byte)'\r');

    private void Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_bufferPosition, _start, _end) = (Position, 0, _end - _start);
        stream.Position = _bufferPosition + _end;
        _end += stream.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
    }
}
