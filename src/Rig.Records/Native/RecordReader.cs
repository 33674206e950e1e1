using System.Buffers.Binary;

namespace Rig.Records.Native;

/// <summary>What a record holds, short of its samples.</summary>
/// <param name="Header">What was written before the first sample, with the channels as the end revised them.</param>
/// <param name="End">How the run ended.</param>
/// <param name="Frames">How many ticks it spans, lost ones included.</param>
/// <param name="Notes">What is wrong with it.</param>
internal sealed record RecordSummary(RecordHeader Header, RunEnd End, long Frames, IReadOnlyList<string> Notes);

/// <summary>Reads every whole chunk of a record. Ticks that were lost or damaged become missing values.</summary>
internal sealed class RecordReader : IFormatReader
{
    /// <summary>
    /// Lost ticks take memory that the file does not account for, so they are bounded by its length and this.
    /// </summary>
    private const long SpareValues = 1 << 22;

    public static RecordSummary ReadSummary(string path) =>
        InputFile.Open(path, stream => Scan(stream, stream.Length, columns: null));

    public bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith(Chunk.Signature[..Math.Min(head.Length, 4)]);

    public Recording Read(Stream stream, ReadOptions options)
    {
        // The length is taken once, because a run may still be appending.
        var length = stream.Length;
        var (header, end, frames, notes) = Scan(stream, length, columns: null);
        Limits.Check(header.FrameWidth, frames);
        var columns = new double[header.FrameWidth][];
        for (var index = 0; index < columns.Length; index++)
        {
            columns[index] = GC.AllocateUninitializedArray<double>((int)frames);
            Array.Fill(columns[index], double.NaN);
        }

        Scan(stream, length, columns);
        var rate = 1 / header.PeriodSeconds;
        var time = header.HasTimes
            ? new Channel("time", columns[0]) { Role = ChannelRole.Time, Unit = "s", RateHz = rate }
            : null;
        var signals = header.Channels.Zip(columns[^header.Channels.Count..], (channel, samples) =>
            new Channel(channel.Name, samples)
            {
                Unit = channel.Unit,
                Role = channel.Role,
                LagSeconds = channel.LagSeconds,
                RateHz = rate,
                Time = time,
            });
        Channel[] channels = time is null ? [.. signals] : [time, .. signals];
        return new Recording("Rig record", channels) { Header = header, End = end, Notes = notes };
    }

    private static RecordSummary Scan(Stream stream, long length, double[][]? columns)
    {
        CheckPreamble(stream);
        var chunks = new ChunkScanner(stream, length);
        var header = chunks.MoveNext() && chunks.Kind == Chunk.Header
            ? RecordJson.ReadHeader(chunks.Body)
            : throw new RecordException(
                $"the record's header, from byte {Chunk.PreambleBytes}, is cut short or damaged, "
                + "so its samples cannot be read.");
        var frameBytes = header.FrameWidth * sizeof(double);
        var mostFrames = (length / 4 + SpareValues) / header.FrameWidth;
        var notes = new List<string>();
        RunEnd? end = null;
        long frames = 0, lost = 0, firstLost = 0;
        while (end is null && chunks.MoveNext())
        {
            if (chunks.Kind == Chunk.End)
            {
                end = RecordJson.ReadEnd(chunks.Body);
            }
            else if (chunks.Kind == Chunk.Data)
            {
                var body = chunks.Body.Span;
                var tick = body.Length % frameBytes == sizeof(long) % frameBytes && !body.IsEmpty
                    ? BinaryPrimitives.ReadInt64LittleEndian(body)
                    : -1;
                if (tick < frames || tick > mostFrames)
                {
                    notes.Add(
                        $"The chunk at byte {chunks.Start:N0} does not follow those before it, "
                        + "so the record is read only that far.");
                    break;
                }

                firstLost = lost == 0 ? frames : firstLost;
                lost += tick - frames;
                frames = tick + (body.Length - sizeof(long)) / frameBytes;
                if (columns is not null)
                {
                    Unpack(body[sizeof(long)..], columns, (int)tick);
                }
            }
        }

        if (chunks.FirstDamage is { } damage)
        {
            notes.Add($"The record is damaged at byte {damage:N0}. Every whole chunk was read.");
        }

        if (lost > 0)
        {
            notes.Add(
                $"The record has a gap: {lost:N0} samples are missing, "
                + $"the first at {firstLost * header.PeriodSeconds:G6} s.");
        }

        end ??= new RunEnd(RunOutcome.Interrupted);
        if (end.Outcome != RunOutcome.Done)
        {
            notes.Add(DescribeEarlyEnd(end, frames * header.PeriodSeconds, length - chunks.End));
        }

        notes.AddRange(end.Warnings);
        if (end.Channels is { } revised && revised.Count == header.Channels.Count)
        {
            header = header with { Channels = revised };
        }

        return new RecordSummary(header, end, frames, notes);
    }

    private static string DescribeEarlyEnd(RunEnd end, double seconds, long bytesLeft) =>
        end.Outcome == RunOutcome.Interrupted
            ? $"The record was interrupted or cut short after {seconds:G6} s. "
                + $"Every whole chunk was read{(bytesLeft > 0 ? $", and the last {bytesLeft:N0} bytes were not" : "")}."
            : $"The run {(end.Outcome == RunOutcome.Aborted ? "was aborted" : "failed")} after {seconds:G6} s: "
                + $"{ChannelNames.Printable(end.Cause ?? "no cause was recorded", 500).TrimEnd('.')}.";

    private static void CheckPreamble(Stream stream)
    {
        Span<byte> preamble = stackalloc byte[Chunk.PreambleBytes];
        stream.Position = 0;
        if (stream.ReadAtLeast(preamble, preamble.Length, throwOnEndOfStream: false) < preamble.Length)
        {
            throw new RecordException("the record is cut short before its header, so it holds no samples.");
        }

        if (!preamble.StartsWith(Chunk.Signature))
        {
            throw new RecordException(
                "its first 8 bytes are not those of a record. If it is one, copy it again in binary mode.");
        }

        var version = BinaryPrimitives.ReadUInt32LittleEndian(preamble[Chunk.Signature.Length..]);
        if (version != Chunk.Version)
        {
            throw new RecordException(
                $"it is a record of version {version}, and this Rig reads version {Chunk.Version}. Use a newer Rig.");
        }
    }

    private static void Unpack(ReadOnlySpan<byte> frames, double[][] columns, int tick)
    {
        for (; !frames.IsEmpty; tick++)
        {
            foreach (var column in columns)
            {
                column[tick] = BinaryPrimitives.ReadDoubleLittleEndian(frames);
                frames = frames[sizeof(double)..];
            }
        }
    }
}
