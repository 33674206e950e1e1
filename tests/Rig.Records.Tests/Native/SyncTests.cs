using Rig.Records.Native;

namespace Rig.Records.Tests.Native;

public class SyncTests
{
    [Theory]
    [InlineData(10, 5)]
    [InlineData(0, 0)]
    public void A_record_goes_to_the_disk_each_second_of_the_clock_and_at_its_end(int millisecondsPerTick, int syncs)
    {
        var clock = new SetClock();
        using var file = new CountingFile();
        using var writer = new RecordWriter(file, new RecordHeader(0.01, [new("drive", ChannelRole.Input)]), clock);

        for (var tick = 0; tick < 500; tick++)
        {
            clock.Milliseconds += millisecondsPerTick;
            writer.Append([1]);
        }

        Assert.Equal(syncs, file.Syncs);
        writer.Finish(new RunEnd(RunOutcome.Done));
        Assert.Equal(syncs + 1, file.Syncs);
    }

    private sealed class SetClock : TimeProvider
    {
        public long Milliseconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Milliseconds;
    }

    private sealed class CountingFile() : FileStream(
        Path.GetTempFileName(), FileMode.Open, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose)
    {
        public int Syncs { get; private set; }

        public override void Flush(bool flushToDisk) => Syncs += flushToDisk ? 1 : 0;
    }
}
