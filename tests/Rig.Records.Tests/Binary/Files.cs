using CsCheck;

namespace Rig.Records.Tests.Binary;

/// <summary>What the tests of the binary formats share.</summary>
internal static class Files
{
    /// <summary>
    /// One to five channels of 6 to 60 values that every kind of number holds exactly. None rises steadily, as time
    /// does.
    /// </summary>
    public static Gen<double[][]> SmallColumns { get; } = Columns(Gen.Int[0, 127].Select(value => (double)value));

    public static Gen<double[][]> Columns(Gen<double> value) =>
        Gen.Select(Gen.Int[1, 5], Gen.Int[2, 56]).SelectMany((channels, length) => value.Array[length].Select(values => (double[])[1, 0, 1, 0, .. values]).Array[channels]);

    public static Recording Read(byte[] file) => RecordingFile.Read(new MemoryStream(file));

    public static string Refusal(byte[] file) => Assert.Throws<RecordException>(() => Read(file)).Message;

    public static double[][] Samples(byte[] file) => [.. Read(file).Channels.Select(channel => channel.Samples)];

    public static string[] Names(byte[] file) => [.. Read(file).Channels.Select(channel => channel.Name)];

    /// <summary>
    /// Checks that a file is refused for this cause, having allocated no more than the readers' fixed buffers.
    /// </summary>
    public static void AssertRefusedCheaply(byte[] file, string cause)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Refusal(file));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    /// <summary>Stores numbers as a NumPy type such as "f8" or "i2", apart from the code under test.</summary>
    public static byte[] Encode(string type, bool bigEndian, params IEnumerable<double> values) => [.. values.SelectMany(value =>
    {
        var bytes = type switch
        {
            "f8" => BitConverter.GetBytes(value),
            "f4" => BitConverter.GetBytes((float)value),
            "f2" => BitConverter.GetBytes((Half)value),
            _ => BitConverter.GetBytes((long)value)[..(type[1] - '0')],
        };
        return bigEndian ? Enumerable.Reverse(bytes) : bytes;
    })];

    public static IEnumerable<double> ByRow(double[][] columns) => Enumerable.Range(0, columns[0].Length).SelectMany(row => columns.Select(column => column[row]));

    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
