using Rig.Records.Confining;
using Rig.Records.Hdf5;
using Rig.Records.Lvm;
using Rig.Records.Mat;
using Rig.Records.Native;
using Rig.Records.NumPy;
using Rig.Records.Refusals;
using Rig.Records.Responses;
using Rig.Records.Tdms;
using Rig.Records.Text;
using Rig.Records.Timing;
using Rig.Records.Uff;
using Rig.Records.Wav;
using Rig.Records.Workbooks;

namespace Rig.Records;

/// <summary>Opens a file of any format, recognised from its content.</summary>
internal static class RecordingFile
{
    public const int HeadBytes = 4096;

    /// <summary>The first that recognises a file reads it.</summary>
    private static readonly IFormatReader[] Readers =
    [
        new RecordReader(),
        new WavReader(),
        new NpyReader(),
        new TdmsReader(),
        Confinement.Of(new Hdf5Reader()),
        Confinement.Of(new WorkbookReader()),
        new RefusedFormats(),
        new NpzReader(),
        new Mat5Reader(),
        new Mat4Reader(),
        new UffReader(),
        new LvmReader(),
        new TableReader(),
    ];

    /// <exception cref="RecordException">The file cannot be used. The message starts with its path.</exception>
    public static Recording Read(string path, ReadOptions? options = null) => Open(path, stream => Read(stream, options));

    /// <exception cref="RecordException">The content cannot be used.</exception>
    public static Recording Read(Stream stream, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        stream = stream.CanSeek ? stream : InMemory(stream);
        try
        {
            var recording = Recognise(stream).Read(stream, options);
            Limits.Check(recording.Channels.Count, 0);
            recording = recording with { Channels = ChannelNames.Tidy(recording.Channels) };
            return (recording.Responses ?? ResponseFinder.Find(recording, options)) is { } responses
                ? new Recording(recording.Format, []) { Responses = responses }
                : GapBridge.Apply(TimeChannels.Attach(WithoutComplexArrays(recording), options), options);
        }
        catch (EndOfStreamException error)
        {
            throw new RecordException($"it ends too early, at byte {stream.Length:N0}. Was it copied whole?", error);
        }
        catch (InvalidDataException error)
        {
            throw new RecordException($"it is damaged before byte {stream.Position:N0}: {error.Message}", error);
        }
    }

    /// <summary>Whether a path is a file with something in it, which unlike a pipe can be read twice.</summary>
    public static bool IsRegular(string path) =>
        File.Exists(path) && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true, Length: > 0 };

    /// <summary>Reads a file, even one that is being written, and puts its path before any complaint.</summary>
    public static T Open<T>(string path, Func<Stream, T> read)
    {
        try
        {
            using var stream = path.Length > 0 && !path.Contains('\0')
                ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
                : throw new FileNotFoundException();
            return read(stream);
        }
        catch (Exception error) when (error is RecordException or IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            var cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                UnauthorizedAccessException when Directory.Exists(path) => "it is a folder, not a file.",
                UnauthorizedAccessException => "you have no permission to read it.",
                OutOfMemoryException => "its samples do not fit in this computer's memory.",
                _ => error.Message,
            };
            throw new RecordException($"{path}: {cause}", error);
        }
    }

    /// <summary>A time record has no use for them.</summary>
    private static Recording WithoutComplexArrays(Recording recording) => recording.ComplexArrays is [var first, ..] all
        ? recording with
        {
            ComplexArrays = [],
            Notes =
            [
                $"Not read: '{ChannelNames.Printable(first.Name)}'{(all.Count > 1 ? $" and {all.Count - 1} more" : "")}"
                    + " (complex). To identify from frequency responses, give --frf.",
                .. recording.Notes,
            ],
        }
        : recording;

    private static IFormatReader Recognise(Stream stream)
    {
        Span<byte> head = stackalloc byte[HeadBytes];
        stream.Position = 0;
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        foreach (var reader in Readers)
        {
            if (!head.IsEmpty && reader.Recognises(head))
            {
                return reader;
            }
        }

        throw new RecordException(head.IsEmpty
            ? "it is empty."
            : "it is not in a format that Rig reads. Save it as CSV, xlsx, LVM, TDMS, UFF 58, MAT, HDF5 or WAV.");
    }

    public static MemoryStream InMemory(Stream pipe)
    {
        var memory = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = pipe.Read(buffer)) > 0;)
        {
            if (memory.Length + count > Limits.MostPipedBytes)
            {
                throw new RecordException($"a pipe may carry {Limits.MostPipedBytes >> 20} MiB at most. Save it as a file first.");
            }

            memory.Write(buffer, 0, count);
        }

        return memory;
    }
}
