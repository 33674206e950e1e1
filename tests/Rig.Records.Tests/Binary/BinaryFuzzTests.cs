using System.Globalization;
using Rig.Records.Tests.Mat;
using Rig.Records.Tests.NumPy;
using Rig.Records.Tests.Tdms;
using Rig.Records.Tests.Uff;
using Rig.Records.Tests.Wav;

namespace Rig.Records.Tests.Binary;

/// <summary>Damages sound files at random. RIG_FUZZ_ROUNDS asks for a longer run.</summary>
public class BinaryFuzzTests
{
    private static readonly double[] Signal = [3, -1, 4, -1, 5, -9, 2, -6];
    private static readonly double[] Edges = [0, 1, 2, 4, 7, 8, 14, 15, 0xFF, 0xFFFF, 0x10000, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF];
    private static readonly string[] Words = ["-1", "0", "1", "2", "58b", "99999999999999999999", "2147483648", "1e308", "NaN", "(", "[", "'", "()", "\n", "    -1\n", "\r"];

    private static int Rounds => int.TryParse(Environment.GetEnvironmentVariable("RIG_FUZZ_ROUNDS"), CultureInfo.InvariantCulture, out var rounds) ? rounds : 1500;

    [Theory]
    [InlineData("mat5")]
    [InlineData("mat5 packed")]
    [InlineData("mat5 objects")]
    [InlineData("tdms")]
    [InlineData("mat4")]
    [InlineData("npy")]
    [InlineData("npz")]
    [InlineData("wav")]
    [InlineData("uff")]
    public void A_damaged_file_is_read_or_refused_in_bounded_memory(string format)
    {
        var random = new Random(58);
        var refused = 0;
        for (var round = 0; round < Rounds; round++)
        {
            var file = Damaged(format, random);
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => Files.Read(file));
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (error is not (null or RecordException) || error?.Message.Any(char.IsControl) is true || allocated > 8 << 20)
            {
                Assert.Fail($"Round {round} allocated {allocated} bytes: {error}\n{Convert.ToBase64String(file)}");
            }

            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    /// <summary>
    /// Damage inside a checksum would only fail it, so compressed formats are also damaged before they are packed.
    /// </summary>
    private static byte[] Damaged(string format, Random random)
    {
        var (flag, inside) = (random.Next(2) == 0, random.Next(2) == 0);
        var mat = new MatFile(flag, format == "mat5 packed");
        var wav = new WavFile(flag ? "i3" : "f4", 2, inside);
        var uff = new UffFile(Signal) { IsDouble = flag, Times = inside ? [.. Signal.Select((_, k) => k / 8.0)] : null };
        return format switch
        {
            "mat5" or "mat5 packed" when inside => mat.Of(Variables(mat).Select(variable => random.Next(3) == 0 ? Mutate(variable, random) : variable)),
            "mat5" or "mat5 packed" => Mutate(mat.Of(Variables(mat)), random),
            "mat5 objects" => Mutate(MatObjectTests.SimulinkOutput(mat), random),
            "tdms" => Mutate(TdmsReaderTests.EveryLayout(flag), random),
            "mat4" => Mutate([.. mat.Level4("data", 1, 4, 2, Signal), .. mat.Level4("s", 5, 1, 1, [65], kind: 1), .. mat.Level4("dt", 0, 1, 1, [0.1])], random),
            "npy" => Mutate(Array(flag), random),
            "npz" when inside => NpyFile.Zip(flag, ("a.npy", Mutate(Array(flag), random)), ("fs.npy", NpyFile.Vector(100))),
            "npz" => Mutate(NpyFile.Zip(flag, ("a.npy", Array(flag)), ("fs.npy", NpyFile.Vector(100))), random),
            "wav" => Mutate(wav.Of(wav.Chunk("ds64", new byte[28]), wav.Format(flag), wav.Chunk("odd ", [1]), wav.Data(Signal)), random),
            _ => Mutate([.. UffFile.Dataset("   151", "x"), .. uff.Bytes(), .. (uff with { ByteOrder = 2 }).Bytes(), .. (uff with { ByteOrder = 1, FunctionType = 4 }).Bytes()], random),
        };
    }

    private static byte[][] Variables(MatFile mat) =>
    [
        mat.Numbers("data", [4, 2], Signal, 4),
        mat.Structs("s", ["t", "unit", "c", "z"], mat.Vector("", 0, 0.1, 0.2, 0.3), mat.Text("", "ms"), mat.Cell("", mat.Vector("", Signal), mat.Opaque("", "table")), mat.Complex("")),
        mat.Vector("fs", 10),
    ];

    private static byte[] Array(bool structured) =>
        NpyFile.Of(structured ? "[('t', '<M8[ms]'), ('a', [('b', '<f4', (2,))])]" : "'<f8'", structured ? "(4,)" : "(4, 2)", Files.Encode("f8", false, Signal));

    private static byte[] Mutate(byte[] file, Random random)
    {
        for (var edits = 1 + random.Next(3); edits > 0 && file.Length > 0; edits--)
        {
            var at = random.Next(file.Length);
            byte[] Put(byte[] bytes, int start, int replaced) => [.. file[..start], .. bytes, .. file[Math.Min(file.Length, start + replaced)..]];
            var word = System.Text.Encoding.ASCII.GetBytes(Words[random.Next(Words.Length)]);
            file = random.Next(8) switch
            {
                0 => file[..at],
                1 => Put([], at, 1 + random.Next(16)),
                2 => Put(file[random.Next(at)..at], at, 0),
                3 => Put(word, at, random.Next(2) * word.Length),
                4 or 5 => Put(Files.Encode("u4", random.Next(2) == 0, Edges[random.Next(Edges.Length)]), at & ~3, 4),
                6 => Put([(byte)(file[at] ^ 1 << random.Next(8))], at, 1),
                _ => Put([(byte)random.Next(256)], at, 1),
            };
        }

        return file;
    }
}
