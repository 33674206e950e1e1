using System.Buffers.Binary;

namespace Rig.Records.Native;

/// <summary>
/// Appends frames to a record, and hands them to the system a chunk at a time, so that a crash loses a quarter of a
/// second at most. Each second it waits for the disk, for a power cut's sake, so no rig's own thread may call it.
/// A failed write is an <see cref="IOException"/>, and leaves every earlier chunk readable.
/// </summary>
internal sealed class RecordWriter : IDisposable
{
    private const double ChunkSeconds = 0.25;
    private const int MostChunkBytes = 1 << 16;
    private const int FramesStart = Chunk.LeadBytes + sizeof(long);

    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(1);

    private readonly Stream stream;
    private readonly TimeProvider clock;
    private readonly RecordHeader header;
    private readonly int channels;
    private readonly byte[] chunk;
    private int filled = FramesStart;
    private long firstTick;
    private long nextTick;
    private long syncedAt;
    private bool closed;

    /// <summary>Writes the header at once. Disposing the writer disposes the stream.</summary>
    public RecordWriter(Stream stream, RecordHeader header, TimeProvider? clock = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(header.PeriodSeconds);
        ArgumentOutOfRangeException.ThrowIfZero(header.Channels.Count);
        this.stream = stream;
        this.header = header;
        this.clock = clock ?? TimeProvider.System;
        syncedAt = this.clock.GetTimestamp();
        channels = header.Channels.Count;
        var frameBytes = header.FrameWidth * sizeof(double);
        var frames = (int)Math.Max(1, Math.Min(ChunkSeconds / header.PeriodSeconds, MostChunkBytes / frameBytes));
        chunk = new byte[FramesStart + frames * frameBytes + sizeof(uint)];
        Write([.. Chunk.Signature, Chunk.Version, 0, 0, 0, .. Chunk.Around(RecordJson.Write(header), Chunk.Header)]);
    }

    /// <summary>
    /// How many ticks the whole chunks hold, which is fewer than were appended if a write has failed.
    /// </summary>
    public long WrittenTicks { get; private set; }

    /// <summary>Starts a new file.</summary>
    /// <exception cref="IOException">The file exists already, or cannot be written.</exception>
    public static RecordWriter Create(string path, RecordHeader header)
    {
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        try
        {
            return new RecordWriter(file, header);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Adds one tick, and allocates nothing.</summary>
    /// <param name="frame">One value for each channel.</param>
    /// <param name="timeSeconds">When the tick really fell, if the header says that the record has times.</param>
    public void Append(ReadOnlySpan<double> frame, double timeSeconds = 0)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        ArgumentOutOfRangeException.ThrowIfNotEqual(frame.Length, channels);
        if (header.HasTimes)
        {
            Put(timeSeconds);
        }

        foreach (var value in frame)
        {
            Put(value);
        }

        nextTick++;
        if (filled + sizeof(uint) == chunk.Length)
        {
            Flush();
        }
    }

    /// <summary>Marks ticks whose samples were lost. They are read back as missing values.</summary>
    public void Skip(long ticks)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(ticks);
        Flush();
        firstTick = nextTick += ticks;
    }

    /// <summary>Writes the frames that are waiting.</summary>
    public void Flush()
    {
        if (filled == FramesStart)
        {
            return;
        }

        var whole = chunk.AsSpan(0, filled + sizeof(uint));
        BinaryPrimitives.WriteInt64LittleEndian(whole[Chunk.LeadBytes..], firstTick);
        Chunk.Seal(whole, Chunk.Data);

        // Moving on first means that a failed write shows as a gap, and is never written twice.
        filled = FramesStart;
        firstTick = nextTick;
        Write(whole);
        WrittenTicks = nextTick;
        if (clock.GetElapsedTime(syncedAt) >= SyncInterval)
        {
            Sync();
        }
    }

    /// <summary>Closes the record with how the run ended, and waits until it is on the disk.</summary>
    public void Finish(RunEnd end)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        closed = true;
        Flush();
        Write(Chunk.Around(RecordJson.Write(end), Chunk.End));
        Sync();
    }

    /// <summary>Saves what it can. Without <see cref="Finish"/>, the record reads as interrupted.</summary>
    public void Dispose()
    {
        closed = true;
        try
        {
            using (stream)
            {
                Flush();
            }
        }
        catch (IOException)
        {
            // Only a run that is already failing has frames left here, and its own error is the one to report.
        }
    }

    private void Sync()
    {
        (stream as FileStream)?.Flush(flushToDisk: true);
        syncedAt = clock.GetTimestamp();
    }

    private void Put(double value)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(chunk.AsSpan(filled), value);
        filled += sizeof(double);
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        stream.Write(bytes);
        stream.Flush();
    }
}
