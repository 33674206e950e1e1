using System.Diagnostics;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using PureHDF;
using PureHDF.Filters;
using Rig.Records;
using Rig.Records.Mat;
using Rig.Records.Uff;

namespace Rig.Benchmarks;

internal sealed class BinaryFormatsBenchmark : IBenchmark
{
    private const int RateHz = 1000;

    private static readonly (string Name, Action<Stream, double[][]> Write)[] Formats =
    [
        ("MAT", (stream, columns) => MatWriter.Write(stream, [("u", MatValue.Column(columns[0])), ("y", MatValue.Column(columns[1])), ("fs", MatValue.Scalar(RateHz))])),
        ("npy", WriteNpy),
        ("npz, compressed", WriteNpz),
        ("WAV, 16 bit", WriteWav),
        ("TDMS", (stream, columns) => WriteTdms(stream, columns, interleaved: false)),
        ("TDMS interleaved", (stream, columns) => WriteTdms(stream, columns, interleaved: true)),
        ("HDF5", (stream, columns) => WriteHdf5(stream, columns, [])),
        ("HDF5, gzip", (stream, columns) => WriteHdf5(stream, columns, [ShuffleFilter.Id, DeflateFilter.Id])),
        ("xlsx", WriteWorkbook),
        ("serial log", WriteLog),
        ("UFF 58, text", (stream, columns) => UffWriter.Write(stream, new SampleTable([new("u", columns[0]), new("y", columns[1])], 1.0 / RateHz))),
    ];

    public string Name => "binary-files";

    public string Summary => "Time and memory to read each format but CSV, at one and ten million rows";

    public bool Run(string[] arguments)
    {
        Console.WriteLine("Two channels; the best of three reads. The samples themselves take 16 and 160 MB.");
        Console.WriteLine($"{"format",-16} {"1M: s",8} {"MB",7} {"10M: s",8} {"MB",7} {"ratio",6}");
        var linear = true;
        foreach (var (name, write) in Formats.Where(format => arguments.All(format.Name.Contains)))
        {
            var (small, large) = (Measure(write, 1_000_000), Measure(write, 10_000_000));
            Console.WriteLine($"{name,-16} {small.Seconds,8:F3} {small.Bytes / 1e6,7:F1} {large.Seconds,8:F3} {large.Bytes / 1e6,7:F1} {large.Seconds / small.Seconds,6:F1}");
            linear &= large.Seconds < 20 * small.Seconds && large.Bytes < 11 * small.Bytes;
        }

        return linear;
    }

    private static (double Seconds, long Bytes) Measure(Action<Stream, double[][]> write, int rows)
    {
        var random = new Random(1);
        double[] Column() => [.. Enumerable.Range(0, rows).Select(_ => random.Next(short.MinValue, short.MaxValue) / 32768.0)];
        using var file = new FileStream(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName()), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);
        write(file, [Column(), Column()]);
        return Enumerable.Range(0, 3).Min(_ =>
        {
            GC.Collect();
            var (before, watch) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.StartNew());
            return RecordingFile.Read(file).Channels.Sum(channel => channel.Samples.Length) == 2 * rows
                ? (watch.Elapsed.TotalSeconds, GC.GetAllocatedBytesForCurrentThread() - before)
                : throw new InvalidOperationException("Samples were lost.");
        });
    }

    private static void WriteNpy(Stream stream, double[][] columns)
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': True, 'shape': ({columns[0].Length}, {columns.Length})}}\n");
        stream.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header]);
        Array.ForEach(columns, column => stream.Write(MemoryMarshal.AsBytes(column.AsSpan())));
    }

    private static void WriteNpz(Stream stream, double[][] columns)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        using var entry = archive.CreateEntry("data.npy").Open();
        WriteNpy(entry, columns);
    }

    /// <summary>A segment for each thousand samples, as a logging loop writes them.</summary>
    private static void WriteTdms(Stream stream, double[][] columns, bool interleaved)
    {
        const int Block = 1000, IndexBytes = 20, DoubleCode = 10, ListAndData = 14, Interleaved = 32;
        static byte[] Entry(char name) =>
            [.. Words(8), .. Encoding.ASCII.GetBytes($"/'g'/'{name}'"),
                .. Words(IndexBytes, DoubleCode, 1, Block, 0, 0)];
        byte[] metadata = [.. Words(2), .. Entry('u'), .. Entry('y')];
        foreach (var (u, y) in columns[0].Chunk(Block).Zip(columns[1].Chunk(Block)))
        {
            double[] data = interleaved ? [.. u.SelectMany((value, k) => new[] { value, y[k] })] : [.. u, .. y];
            var contents = ListAndData | (interleaved ? Interleaved : 0);
            stream.Write(
                [.. "TDSm"u8, .. Words(contents, 0, metadata.Length + 8 * data.Length, 0, metadata.Length, 0)]);
            stream.Write([.. metadata, .. MemoryMarshal.AsBytes(data.AsSpan())]);
        }
    }

    private static void WriteHdf5(Stream stream, double[][] columns, List<H5Filter> filters)
    {
        H5Dataset Dataset(double[] values) => filters is []
            ? new(values)
            : new(values, chunks: [50_000], datasetCreation: new(Filters: filters));
        using var memory = new MemoryStream();
        new H5File { ["u"] = Dataset(columns[0]), ["y"] = Dataset(columns[1]) }.Write(memory);
        stream.Write(memory.ToArray());
    }

    /// <summary>A sheet has about a million rows at most, so the same samples go into more columns.</summary>
    private static void WriteWorkbook(Stream stream, double[][] columns)
    {
        const int Width = 20;
        const string Schemas = "http://schemas.openxmlformats.org", Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        void Part(string name, params IEnumerable<string> pieces)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
            pieces.ToList().ForEach(writer.Write);
        }

        Part("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Schemas}/officeDocument/2006/relationships'>",
            "<sheets><sheet name='a' sheetId='1' r:id='a'/></sheets></workbook>");
        Part("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>",
            "<Relationship Id='a' Target='worksheets/sheet1.xml'/></Relationships>");
        var rows = columns[0].Concat(columns[1]).Chunk(Width)
            .Select(row => $"<row>{string.Concat(row.Select(value => $"<c><v>{value:F5}</v></c>"))}</row>");
        Part("xl/worksheets/sheet1.xml", [$"<worksheet {Main}><sheetData>", .. rows, "</sheetData></worksheet>"]);
    }

    private static void WriteLog(Stream stream, double[][] columns)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        foreach (var (u, y) in columns[0].Zip(columns[1]))
        {
            writer.WriteLine($"drive:{u:F4},accel:{y:F4}");
        }
    }

    private static byte[] Words(params int[] words) => MemoryMarshal.AsBytes(words.AsSpan()).ToArray();

    private static void WriteWav(Stream stream, double[][] columns)
    {
        const int TwoPcmChannels = 2 << 16 | 1, FramesOfTwo16Bits = 16 << 16 | 4;
        var bytes = 4 * columns[0].Length;
        stream.Write([.. "RIFF"u8, .. Words(36 + bytes), .. "WAVEfmt "u8, .. Words(16, TwoPcmChannels, RateHz, 4 * RateHz, FramesOfTwo16Bits), .. "data"u8, .. Words(bytes)]);
        stream.Write(Words([.. columns[0].Zip(columns[1], (left, right) => (ushort)(short)(32768 * left) | (int)(32768 * right) << 16)]));
    }
}
