using CsCheck;
using Rig.Records.Native;
using static Rig.Records.Tests.TextFiles;

namespace Rig.Records.Tests.Native;

public class RecordFileTests
{
    /// <summary>At this period a chunk holds 25 frames.</summary>
    private static readonly RecordHeader Header = new(
        0.01, [new("drive", ChannelRole.Input) { Unit = "V" }, new("tip", ChannelRole.Output) { LagSeconds = 1e-4 }]);

    internal static byte[] Write(int frames, Action<RecordWriter, int>? before = null)
    {
        var stream = new MemoryStream();
        using var writer = new RecordWriter(stream, Header);
        for (var k = 0; k < frames; k++)
        {
            before?.Invoke(writer, k);
            writer.Append([Input[k], Output[k]]);
        }

        writer.Finish(new RunEnd(RunOutcome.Done));
        return stream.ToArray();
    }

    [Fact]
    public void Version_1_is_still_read()
    {
        using var fixture = typeof(RecordFileTests).Assembly.GetManifestResourceStream("version-1.rig")!;

        var recording = RecordingFile.Read(fixture);
        var selection = Selection.From(recording, new ChannelChoice());

        Assert.Equal([0, 0.002, 0.0055], selection.TimesSeconds!);
        Assert.Equal([1, -1, 1], selection.Inputs[0].Samples);
        Assert.Equal([0.5, 0.25, -0.125], selection.Outputs[0].Samples);
        Assert.Equal(
            ("tip", "µm", 2.5e-5, 0.002),
            (
                selection.Outputs[0].Name,
                selection.Outputs[0].Unit,
                selection.Outputs[0].LagSeconds,
                selection.PeriodSeconds));
        var header = recording.Header!;
        Assert.Equal(
            ("zoh", "displacement", 7, "5:200", 2027),
            (header.Hold, header.Sensor, header.Seed, header.Identification["band"], header.StartTime.Year));
        Assert.Equal((RunOutcome.Aborted, 1), (recording.End!.Outcome, recording.End.Counters["lateTicks"]));
        Assert.Equal(
            ["The run was aborted after 0.006 s: tip passed its abort level.", "One tick was late."], selection.Notes);
    }

    [Fact]
    public void Every_role_and_the_clocks_uncertainty_are_stored()
    {
        var roles = Enum.GetValues<ChannelRole>();
        var header = new RecordHeader(0.01, [.. roles.Select(role => new RecordChannel($"{role}", role))]);

        var read = RecordJson.ReadHeader(RecordJson.Write(header with { ClockUncertainty = 3e-3 }));

        Assert.Equal(roles, read.Channels.Select(channel => channel.Role));
        Assert.Equal(3e-3, read.ClockUncertainty);
        Assert.Null(RecordJson.ReadHeader(RecordJson.Write(header)).ClockUncertainty);
    }

    [Fact]
    public void Whatever_is_written_comes_back_bit_for_bit() =>
        Seeded.Check(
            Gen.Select(
                Gen.Double.Array[0, 400],
                Gen.Double[1e-6, 10],
                Gen.Bool,
                Gen.String[Gen.Char[' ', '\ud7ff'], 0, 40],
                Gen.Long),
            100,
            drawn =>
            {
                var (values, period, hasTimes, text, seed) = drawn;
                var header = Header with
                {
                    PeriodSeconds = period,
                    HasTimes = hasTimes,
                    Settings = text,
                    Seed = seed,
                    Identification = new Dictionary<string, string> { [text] = text },
                };
                var end = new RunEnd(RunOutcome.Failed, text)
                {
                    Warnings = [text],
                    Counters = new Dictionary<string, double> { [text] = period },
                };
                var stream = new MemoryStream();
                using (var writer = new RecordWriter(stream, header))
                {
                    Array.ForEach(values, value => writer.Append([value, -value], value / 2));
                    writer.Finish(end);
                }

                var recording = Read(stream.ToArray());
                Assert.Equal(RecordJson.Write(header), RecordJson.Write(recording.Header!));
                Assert.Equal(RecordJson.Write(end), RecordJson.Write(recording.End!));
                Assert.Equal(
                    values.Select(BitConverter.DoubleToInt64Bits),
                    recording.Channels[^2].Samples.Select(BitConverter.DoubleToInt64Bits));
                Assert.Equal(values.Select(value => hasTimes ? value / 2 : value), recording.Channels[0].Samples);
            });

    [Fact]
    public void A_file_cut_at_any_byte_opens_with_every_whole_chunk()
    {
        const int ChunkBytes = Chunk.FramingBytes + 8 + 25 * 16;
        var bytes = Write(100);
        var headerEnd = bytes.AsSpan().IndexOf("RIGD"u8);
        for (var length = 1; length < bytes.Length; length++)
        {
            if (length < headerEnd)
            {
                Assert.Contains("cut short", Assert.Throws<RecordException>(() => Read(bytes[..length])).Message);
                continue;
            }

            var recording = Read(bytes[..length]);
            Assert.Equal(Output[..((length - headerEnd) / ChunkBytes * 25)], recording.Channels[1].Samples);
            Assert.Equal(RunOutcome.Interrupted, recording.End!.Outcome);
            Assert.Contains("interrupted", Assert.Single(recording.Notes));
        }
    }

    [Fact]
    public void A_damaged_byte_loses_its_chunk_aloud_and_changes_no_value()
    {
        var bytes = Write(100);
        for (var at = bytes.AsSpan().IndexOf("RIGD"u8); at < bytes.Length; at++)
        {
            bytes[at] ^= 0x10;
            var recording = Read(bytes);
            bytes[at] ^= 0x10;

            var kept = recording.Channels[1].Samples.Index().Where(sample => !double.IsNaN(sample.Item)).ToList();
            Assert.NotEmpty(recording.Notes);
            Assert.InRange(kept.Count, 75, 100);
            Assert.True(kept.TrueForAll(sample => sample.Item == Output[sample.Index]));
        }
    }

    [Fact]
    public void Lost_ticks_are_never_joined_up()
    {
        var recording = Read(Write(100, (writer, k) => writer.Skip(k == 60 ? 5 : 0)));

        Assert.Contains("5 samples are missing, the first at 0.6 s", Assert.Single(recording.Notes));
        Assert.Contains(
            "sample 61", Assert.Throws<RecordException>(() => Selection.From(recording, new ChannelChoice())).Message);
        Assert.Equal(
            Output[60..100], Selection.From(recording, new ChannelChoice { FromSeconds = 0.65 }).Outputs[0].Samples);
    }

    [Fact]
    public void A_gap_longer_than_the_file_can_account_for_allocates_nothing()
    {
        var recording = Read(Write(100, (writer, k) => writer.Skip(k == 60 ? 100_000_000 : 0)));

        Assert.Equal(Output[..60], recording.Channels[1].Samples);
        Assert.Contains("does not follow", recording.Notes[0]);
    }

    [Fact]
    public void A_full_disk_stops_the_writer_and_leaves_the_record_readable()
    {
        var disk = new FullDisk();
        using (var writer = new RecordWriter(disk, Header))
        {
            Assert.Throws<IOException>(() => Array.ForEach(Input, value => writer.Append([value, value])));
        }

        Assert.Equal(Input[..75], Read(disk.ToArray()).Channels[0].Samples);
    }

    [Fact]
    public void Appending_allocates_nothing()
    {
        using var writer = new RecordWriter(Stream.Null, Header);
        long before = 0;
        for (var k = 0; k < 20_000; k++)
        {
            before = k == 1000 ? GC.GetAllocatedBytesForCurrentThread() : before;
            writer.Append([k, k]);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_file_can_be_read_while_it_grows_and_is_never_overwritten()
    {
        var folder = Directory.CreateTempSubdirectory("rig-test-");
        var path = Path.Combine(folder.FullName, "record.rig");
        using (var writer = RecordWriter.Create(path, Header))
        {
            Array.ForEach(Input[..60], value => writer.Append([value, value]));
            Assert.Equal(50, RecordReader.ReadSummary(path).Frames);
        }

        Assert.Throws<IOException>(() => RecordWriter.Create(path, Header));
        Assert.Equal(Input[..60], RecordingFile.Read(path).Channels[0].Samples);
        folder.Delete(recursive: true);
    }

    [Fact]
    public void A_later_version_is_refused_by_number()
    {
        var bytes = Write(10);
        bytes[Chunk.Signature.Length] = 2;

        Assert.Contains("version 2", Assert.Throws<RecordException>(() => Read(bytes)).Message);
    }

    private sealed class FullDisk : MemoryStream
    {
        private const int Size = 1900;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            var taken = buffer[..(int)Math.Min(buffer.Length, Size - Length)].ToArray();
            Write(taken, 0, taken.Length);
            if (taken.Length < buffer.Length)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
