using Rig.Records;

namespace Rig.Daemon.Viewing;

/// <summary>Holds the one file that is being looked at, so that a zoom does not read it again.</summary>
internal sealed class RecordCache(TimeProvider clock)
{
    /// <summary>A long record is much of a Pi's memory, so it is let go when nobody is looking.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(2);

    private volatile Held? held;

    public OpenRecord Open(string path, ReadOptions options)
    {
        // A run that is deleted frees its name for another.
        var file = new FileInfo(path);
        var key = new Key(path, file.LastWriteTimeUtc, file.Exists ? file.Length : 0, options);
        var record = held is { } last && last.Key == key ? last.Record : null;
        held = null;
        record ??= OpenRecord.Of(RecordingFile.Read(path, options with { Responses = options.Responses ?? new() }));
        held = new(key, record, clock.GetTimestamp());
        return record;
    }

    public void ReleaseIfIdle()
    {
        if (held is { } last && clock.GetElapsedTime(last.UsedAt) > LongestIdle)
        {
            held = null;
        }
    }

    private sealed record Key(string Path, DateTime Written, long Bytes, ReadOptions Options);

    private sealed record Held(Key Key, OpenRecord Record, long UsedAt);
}
