using System.Runtime.InteropServices;
using System.Text;
using Rig.Records.Arrays;

namespace Rig.Records.Confining;

/// <summary>What passes between <see cref="Confinement"/> and its child. Both ends are the same program.</summary>
internal static class Wire
{
    /// <summary>The child opens a plain file for itself. Anything else follows the request.</summary>
    public static void WriteRequest(Stream pipe, ReadOptions options, double seconds, Stream file)
    {
        using var writer = new BinaryWriter(pipe, Encoding.UTF8, leaveOpen: true);
        var path = file is FileStream { Name: var name } && !name.StartsWith("/dev/", StringComparison.Ordinal)
            && !name.StartsWith("/proc/", StringComparison.Ordinal) ? name : null;
        Array.ForEach([options.Decimal, options.Separator, options.Sheet, path], text => Write(writer, text));
        writer.Write(seconds);
        writer.Write(options.Responses is not null);
        if (path is null)
        {
            file.Position = 0;
            file.CopyTo(pipe);
        }
    }

    public static (ReadOptions Options, double Seconds, Stream File) ReadRequest(Stream pipe)
    {
        var reader = new BinaryReader(pipe);
        var options = new ReadOptions { Decimal = Text(reader), Separator = Text(reader), Sheet = Text(reader) };
        var (path, seconds) = (Text(reader), reader.ReadDouble());
        options = options with { Responses = reader.ReadBoolean() ? new() : null };
        Stream file = path is null
            ? InputFile.InMemory(pipe)
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        file.Position = 0;
        return (options, seconds, file);
    }

    /// <summary>Writes what is read, or else why it cannot be.</summary>
    public static void WriteAnswer(Stream pipe, Func<Recording> read)
    {
        using var writer = new BinaryWriter(pipe, new UTF8Encoding(), leaveOpen: true);
        Recording recording;
        try
        {
            recording = read();
        }
        catch (Exception error) when (error is RecordException or IOException)
        {
            Write(writer, error.Message);
            return;
        }

        Write(writer, text: null);
        writer.Write(recording.Format);
        WriteAll(writer, recording.Channels, channel => Write(writer, channel));
        WriteAll(writer, recording.Notes, writer.Write);
        WriteAll(writer, recording.RowJumps, jump => Array.ForEach([jump.Sample, jump.Row], writer.Write));
        WriteAll(writer, recording.Breaks, place => Write(writer, place));
        WriteAll(writer, recording.Preamble, writer.Write);
        WriteAll(writer, recording.ComplexArrays, array => Write(writer, array));
    }

    /// <exception cref="RecordException">The child refused the file.</exception>
    /// <exception cref="EndOfStreamException">The child ended without an answer.</exception>
    public static Recording ReadAnswer(Stream pipe)
    {
        var reader = new BinaryReader(pipe);
        return Text(reader) is { } refusal
            ? throw new RecordException(refusal)
            : new Recording(reader.ReadString(), All(reader, () => ReadChannel(reader)))
            {
                Notes = All(reader, reader.ReadString),
                RowJumps = All(reader, () => (reader.ReadInt32(), reader.ReadInt32())),
                Breaks = All(reader, () => (reader.ReadInt32(), reader.ReadString())),
                Preamble = All(reader, reader.ReadString),
                ComplexArrays = All(reader, () => ReadComplexArray(reader)),
            };
    }

    private static void Write(BinaryWriter writer, Channel channel)
    {
        writer.Write(channel.Name);
        Write(writer, channel.Samples);
        Write(writer, channel.Unit);
        writer.Write((int)channel.Role);
        writer.Write(channel.RateHz ?? double.NaN);
        writer.Write(channel.StartSeconds);
        Write(writer, channel.FirstUnreadable ?? (-1, ""));
    }

    private static Channel ReadChannel(BinaryReader reader)
    {
        return new Channel(reader.ReadString(), Numbers(reader))
        {
            Unit = Text(reader),
            Role = (ChannelRole)reader.ReadInt32(),
            RateHz = reader.ReadDouble() is > 0 and var rate ? rate : null,
            StartSeconds = reader.ReadDouble(),
            FirstUnreadable = (reader.ReadInt32(), reader.ReadString()) is ( >= 0, _) and var cell ? cell : null,
        };
    }

    private static void Write(BinaryWriter writer, ComplexArray array)
    {
        writer.Write(array.Name);
        WriteAll(writer, array.Layout.Sides, writer.Write);
        writer.Write(array.Layout.ByColumn);
        Write(writer, array.Real);
        Write(writer, array.Imaginary);
    }

    /// <summary>The numbers have been decoded, so how they were stored no longer matters.</summary>
    private static ComplexArray ReadComplexArray(BinaryReader reader) => new(
        reader.ReadString(),
        new ArrayLayout(Format: default, [.. All(reader, reader.ReadInt64)], reader.ReadBoolean()),
        Numbers(reader),
        Numbers(reader));

    private static void Write(BinaryWriter writer, double[] numbers)
    {
        writer.Write(numbers.Length);
        writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
    }

    private static double[] Numbers(BinaryReader reader)
    {
        var numbers = new double[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    private static void Write(BinaryWriter writer, (int Sample, string Text) place)
    {
        writer.Write(place.Sample);
        writer.Write(place.Text);
    }

    private static void Write(BinaryWriter writer, string? text)
    {
        writer.Write(text is not null);
        writer.Write(text ?? "");
    }

    private static string? Text(BinaryReader reader) =>
        (reader.ReadBoolean(), reader.ReadString()) is (true, var text) ? text : null;

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        items.ToList().ForEach(write);
    }

    private static List<T> All<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
}
