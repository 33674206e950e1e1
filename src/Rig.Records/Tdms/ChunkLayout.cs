using Rig.Records.Binary;

namespace Rig.Records.Tdms;

/// <summary>
/// One chunk of raw data as runs of frames. Contiguous data have a run for each channel, interleaved data one run
/// for all, and DAQmx data one for each card.
/// </summary>
internal sealed class ChunkLayout
{
    private readonly List<Run> runs = [];

    public ChunkLayout(List<TdmsObject> channels, bool interleaved, ByteReader reader)
    {
        var daqmx = channels.FindAll(channel => channel.Index!.BufferWidths.Length > 0);
        if (daqmx.Count > 0)
        {
            AddBuffers(daqmx.Count == channels.Count ? channels : throw reader.Damaged("DAQmx and plain data mix"));
        }
        else if (interleaved && channels.Count > 1)
        {
            AddInterleaved(channels, reader);
        }
        else
        {
            channels.ForEach(AddContiguous);
        }

        runs.RemoveAll(run => run.Frames == 0 || run.FrameBytes == 0);
        Bytes = runs.Sum(run => (double)run.Frames * run.FrameBytes);
        if (runs.Exists(run => run.FrameBytes > TdmsReader.MostFrameBytes))
        {
            throw reader.Damaged($"one sample of all channels cannot take over {TdmsReader.MostFrameBytes:N0} bytes");
        }
    }

    /// <summary>A double, because a damaged count can overflow any integer.</summary>
    public double Bytes { get; }

    /// <summary>Counts the values in this many bytes of chunks, or reads them if there is a reader.</summary>
    public void Take(long bytes, ByteReader? reader, byte[] buffer)
    {
        var whole = Bytes > 0 && Bytes <= bytes ? bytes / (long)Bytes : 0;
        for (long chunk = 0; chunk < (reader is null ? Math.Min(whole, 1) : whole); chunk++)
        {
            foreach (var run in runs)
            {
                run.Take(reader is null ? whole * run.Frames : run.Frames, reader, buffer);
            }
        }

        // Of a chunk that was cut, every channel keeps the share that all of them have, so that they stay in step.
        var left = bytes - whole * Bytes;
        if (runs is [.., var last] && left - (Bytes - (double)last.Frames * last.FrameBytes) is > 0 and var tail)
        {
            var kept = (long)tail / last.FrameBytes;
            foreach (var run in runs)
            {
                var frames = (long)((Int128)run.Frames * kept / last.Frames);
                run.Take(frames, reader, buffer);
                reader?.Skip(ReferenceEquals(run, last) ? 0 : (run.Frames - frames) * run.FrameBytes, "the samples");
            }
        }
    }

    private static IEnumerable<Slot> Slots(TdmsObject channel, long start = 0) => channel.Index!.Scalers
        .Where(scaler => scaler.Type.Kind is not null || scaler.Type == TdmsType.Timestamp)
        .Select(scaler => new Slot(TraceOf(channel, scaler.Scale), scaler with { Offset = start + scaler.Offset }));

    private static Trace TraceOf(TdmsObject channel, long scale) =>
        channel.Traces.TryGetValue(scale, out var trace) ? trace : channel.Traces[scale] = new Trace();

    private void AddContiguous(TdmsObject channel) => runs.Add(channel.Index!.Scalers[0].Type.Size is > 0 and var size
        ? new Run(channel.Index.Count, size, [.. Slots(channel)])
        : new Run(channel.Index.TextBytes, 1, []));

    private void AddInterleaved(List<TdmsObject> channels, ByteReader reader)
    {
        var (slots, width, frames) = (new List<Slot>(), 0L, channels[0].Index!.Count);
        foreach (var channel in channels)
        {
            slots.AddRange(Slots(channel, width));
            width += channel.Index!.Scalers[0].Type.Size is > 0 and var size && channel.Index.Count == frames
                ? size
                : throw reader.Damaged("interleaved channels differ in length, or hold text");
        }

        runs.Add(new Run(frames, width, [.. slots]));
    }

    private void AddBuffers(List<TdmsObject> channels)
    {
        var buffers = channels.SelectMany(channel => channel.Index!.Scalers, (channel, scaler) => (channel, scaler))
            .GroupBy(part => part.scaler.Buffer, part => part.channel).OrderBy(buffer => buffer.Key);
        runs.AddRange(buffers.Select(buffer => new Run(
            buffer.Max(channel => channel.Index!.Count),
            buffer.Max(channel => channel.Index!.BufferWidths[buffer.Key]),
            [.. buffer.Distinct().SelectMany(channel => Slots(channel))
                .Where(slot => slot.Scaler.Buffer == buffer.Key)])));
    }

    private sealed record Slot(Trace Trace, Scaler Scaler)
    {
        public void Decode(ReadOnlySpan<byte> frames, int frameBytes, bool bigEndian)
        {
            var format = new NumberFormat(Scaler.Type.Kind.GetValueOrDefault(), Scaler.Type.Size, bigEndian);
            var samples = Trace.Samples.AsSpan(Trace.Filled, frames.Length / frameBytes);
            for (var k = 0; k < samples.Length; k++)
            {
                var bytes = frames.Slice(k * frameBytes + (int)Scaler.Offset, format.Size);
                samples[k] = Scaler.Bit is { } bit ? bytes[0] >> bit & 1
                    : Scaler.Type.Kind is null ? Trace.Seconds(bytes, bigEndian)
                    : format.Decode(bytes);
            }

            Trace.Filled += samples.Length;
        }
    }

    private sealed record Run(long Frames, long FrameBytes, Slot[] Slots)
    {
        public void Take(long frames, ByteReader? reader, byte[] buffer)
        {
            if (reader is null)
            {
                Array.ForEach(Slots, slot => slot.Trace.Count += frames);
                return;
            }

            for (long count; frames > 0; frames -= count)
            {
                count = Math.Min(frames, buffer.Length / FrameBytes);
                var block = buffer.AsSpan(0, (int)(count * FrameBytes));
                reader.Fill(block, "the samples");
                foreach (var slot in Slots)
                {
                    slot.Decode(block, (int)FrameBytes, reader.BigEndian);
                }
            }
        }
    }
}
