using System.Text;
using Rig.Records.Native;
using Rig.Records.Tests.Lvm;
using Rig.Records.Tests.Native;
using static Rig.Records.Tests.TextFiles;

namespace Rig.Records.Tests;

/// <summary>A mangled file is read or refused with a message. RIG_FUZZ_ROUNDS makes the run longer.</summary>
public class TextAndRecordFuzzTests
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("RIG_FUZZ_ROUNDS"), out var rounds) ? rounds : 600;

    private static readonly string[] Tokens =
    [
        ",", ";", "\t", " ", "|", "\"", "\n", "\r", "\n\n", ".", "-", "e", ":", "#", "(", ")", "=", "\0", "NaN", "1e308", "-1e308", "1e-320", "0", "1,234",
        "99999999999999999999", "12:00:00", "2027-01-14 ", " ms", "µ", "\ufeff", "Channels\t", "X_Value", "\nt,u,y\n", "fs=", "***Start_Special", "null", "[]",
    ];

    private static readonly ChannelChoice[] Choices = [new(), new() { Uneven = true }, new() { RateHz = 50, FromSeconds = 0.01, ToSeconds = 0.2 }, new() { ToSeconds = 0.02 }];

    private static readonly byte[][] Originals =
    [
        .. new[]
        {
            Table("t,u,y\n", "{1},{2},{3}"),
            Table("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-0.1,1e-3\n", "{0},{2},{3},"),
            Table("Title\nSample rate: 1 kHz\nZeit;\"F (N)\";y\nms;N;m\n", "{0};{2};\"{3}\"").Replace('.', ','),
            Table("# time u y\n", "2027-01-14 09:30:0{1:F3} {2} {3} V"),
            $"u,{string.Join(',', Input)}\ny,{string.Join(',', Output)}",
            Table("boot v1.2\nt,u,y\n", "10:15:0{1:F3} -> DATA:{0},{2},{3};"),
            Table("", "{{\"t\": {1}, \"acc\": [{2}, {3}]}}\nTemp = {3} degC X{0}\n---"),
            LvmFiles.Write("No", headers: true),
            LvmFiles.Write("Multi", headers: true),
        }.Select(Encoding.UTF8.GetBytes),
        Encoding.Unicode.GetBytes(Table("\ufefft\tu\ty\n", "{1}\t{2}\t{3}")),
        RecordFileTests.Write(100),
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Originals.Length)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_mangled_file_is_read_or_refused(int seed)
    {
        var random = new Random(seed);
        var original = Originals[seed];
        var read = Enumerable.Range(0, Rounds).Count(_ => IsRead(Mangle(random.Next(2) == 0 ? original : original[..random.Next(600)], random), random));

        Assert.InRange(read, 1, Rounds - 1);
    }

    [Fact]
    public void A_record_with_mangled_chunks_and_true_checksums_is_read_or_refused()
    {
        var random = new Random(1);
        var header = new RecordHeader(0.01, [new("u", ChannelRole.Input), new("y", ChannelRole.Output)]) { HasTimes = true, Seed = 1 };
        (byte Kind, byte[] Body)[] chunks = [(Chunk.Header, RecordJson.Write(header)), (Chunk.Data, new byte[8 + 5 * 24]), (Chunk.End, RecordJson.Write(new RunEnd(RunOutcome.Done)))];
        byte[] Next() => [.. Originals[^1][..Chunk.PreambleBytes], .. chunks.SelectMany(chunk => Chunk.Around(random.Next(3) == 0 ? Mangle(chunk.Body, random) : chunk.Body, chunk.Kind))];

        Assert.InRange(Enumerable.Range(0, Rounds).Count(_ => IsRead(Next(), random)), 1, Rounds - 1);
    }

    private static bool IsRead(byte[] bytes, Random random)
    {
        Recording? recording = null;
        try
        {
            recording = Read(bytes);
            Inspection.Of(recording);
            var selection = Selection.From(recording, Choices[random.Next(Choices.Length)]);
            Assert.True(selection.PeriodSeconds > 0 && double.IsFinite(selection.PeriodSeconds));
            foreach (var channel in selection.Inputs.Concat(selection.Outputs))
            {
                Assert.Equal(selection.TimesSeconds?.Length ?? selection.Inputs[0].Samples.Length, channel.Samples.Length);
                Assert.True(Array.TrueForAll(channel.Samples, double.IsFinite));
            }
        }
        catch (RecordException error)
        {
            Assert.DoesNotContain(error.Message, char.IsControl);
        }

        return recording is not null;
    }

    private static byte[] Mangle(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 8); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headings hold the most logic, so half the edits fall there.
            var at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Count, 450) : bytes.Count);
            var length = Math.Min(random.Next(1, random.Next(2) == 0 ? 4 : 80), bytes.Count - at);
            switch (random.Next(5))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]));
                    break;
            }
        }

        return [.. bytes];
    }
}
