using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Records.Native;

namespace Rig.Acquisition.Tests.Capturing;

public sealed class DiskTests
{
    private static readonly Config Long = Configs.Parse("experiment.duration_s = 100");

    [Fact]
    public void A_full_disk_ends_the_run_and_leaves_the_record_readable()
    {
        var run = Captured.From(Long, disk: new FullDisk(100_000));

        Assert.Equal(Outcome.Failed, run.Result.Outcome);
        Assert.Contains("the disk is full", run.Result.Cause);
        Assert.Equal(6000, run.Result.Ticks);
        Assert.Equal(Captured.From(Long)["response"][..6000], run["response"]);
    }

    [Fact]
    public void A_disk_that_fills_on_the_last_write_fails_the_run()
    {
        var whole = new MemoryStream();
        Captured.From(Config.Default, disk: whole);
        var rig = new ScriptedRig();

        var run = Captured.From(Config.Default, rig, new FullDisk(whole.ToArray().Length - 25));

        Assert.Equal((Outcome.Failed, 10_500, true), (run.Result.Outcome, run["drive"].Length, rig.IsNeutral));
    }

    [Fact]
    public void A_stalled_disk_neither_holds_up_the_rig_nor_loses_a_sample()
    {
        var run = WithDiskStalledUntilNeutral(Config.Default);

        Assert.Equal((Outcome.Done, 10_500), (run.Result.Outcome, run["drive"].Length));
    }

    [Fact]
    public void A_disk_that_stalls_past_the_queue_ends_the_run_before_the_gap()
    {
        var run = WithDiskStalledUntilNeutral(Long);

        Assert.Contains("The disk fell too far behind", run.Result.Cause);
        Assert.InRange(run["drive"].Length, 29_000, 31_000);
        Assert.DoesNotContain(run["drive"], double.IsNaN);
    }

    [Fact]
    public void A_record_that_cannot_fit_is_refused_before_it_is_begun()
    {
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        var header = new RecordHeader(0.001, [new("drive", Records.ChannelRole.Input)]);

        Assert.Contains(
            "The disk is too full",
            Assert.Throws<RigException>(() => RecordFile.Create(path, header, 1L << 58)).Message);
        Assert.False(File.Exists(path));
    }

    private static Captured WithDiskStalledUntilNeutral(Config config)
    {
        using var neutral = new ManualResetEventSlim();
        return Captured.From(config, new ScriptedRig { OnNeutral = neutral.Set }, new StalledDisk(neutral));
    }

    private sealed class FullDisk(int room) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            int fits = Math.Min(count, room - (int)Length);
            base.Write(buffer, offset, fits);
            if (fits < count)
            {
                throw new IOException("No space left on device", 28);
            }
        }
    }

    private sealed class StalledDisk(ManualResetEventSlim released) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            Assert.True(Length == 0 || released.Wait(TimeSpan.FromMinutes(1)));
            base.Write(buffer, offset, count);
        }
    }
}
