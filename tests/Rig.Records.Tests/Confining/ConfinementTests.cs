using Rig.Records.Confining;
using Rig.Records.Hdf5;
using Rig.Records.Tests.Binary;

namespace Rig.Records.Tests.Confining;

public class ConfinementTests
{
    [Fact]
    public void A_recording_crosses_the_wire_whole()
    {
        var sent = new Recording("a format",
            [new Channel("µ", [1, double.NaN]) { Unit = "N", RateHz = 5, StartSeconds = 2 },
            new Channel("t", []) { Role = ChannelRole.Time, FirstUnreadable = (1, "x") }])
        {
            Notes = ["a note"],
            RowJumps = [(0, 3)],
            Breaks = [(1, "a cause")],
        };

        var received = Wire.ReadAnswer(new MemoryStream(Files.Written(pipe => Wire.WriteAnswer(pipe, () => sent))));

        Assert.Equal(sent.Channels.Select(one => one.Samples), received.Channels.Select(one => one.Samples));
        Assert.Equal(sent.Channels,
            received.Channels.Zip(sent.Channels, (got, own) => got with { Samples = own.Samples }));
        Assert.Equal((sent.Format, "a note"), (received.Format, Assert.Single(received.Notes)));
        Assert.Equal(sent.RowJumps, received.RowJumps);
        Assert.Equal(sent.Breaks, received.Breaks);
    }

    [Theory]
    [InlineData("exit 124", "stopped after 5 s")]
    [InlineData("echo Stack overflow >&2; kill -KILL $$", "without end")]
    [InlineData(@"cat >/dev/null; printf '\1\2no'", "no")]
    public void A_child_that_fails_leaves_a_message(string script, string message)
    {
        var reader = new Confinement(new Hdf5Reader(), () => ["/bin/sh", "-c", script]);

        var error =
            Assert.Throws<RecordException>(() => reader.Read(new MemoryStream(new byte[200_000]), new ReadOptions()));

        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("Stack", error.Message);
    }
}
