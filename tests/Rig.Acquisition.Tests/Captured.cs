using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Records;
using Rig.Records.Native;

namespace Rig.Acquisition.Tests;

/// <summary>A capture into memory, read back as a replay would read it.</summary>
internal sealed record Captured(CaptureResult Result, Recording Record)
{
    public double[] this[string channel] => Record.Channels.Single(one => one.Name == channel).Samples;

    public static Captured From(
        Config config,
        IRig? rig = null,
        MemoryStream? disk = null,
        LiveView? live = null,
        CancellationTokenSource? stop = null)
    {
        using var opened = rig ?? config.Rig.Open(CancellationToken.None);
        disk ??= new MemoryStream();
        var result = new Capture(config, opened)
            .Run(header => new RecordWriter(disk, header), live, stop?.Token ?? CancellationToken.None);
        return new Captured(result, RecordingFile.Read(new MemoryStream(disk.ToArray()), new ReadOptions()));
    }
}
