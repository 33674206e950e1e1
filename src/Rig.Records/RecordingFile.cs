using Rig.Records.Confining;
using Rig.Records.Hdf5;
using Rig.Records.Lvm;
using Rig.Records.Mat;
using Rig.Records.Native;
using Rig.Records.NumPy;
using Rig.Records.Refusals;
using Rig.Records.Responses;
using Rig.Records.Tables;
using Rig.Records.Tdms;
using Rig.Records.Timing;
using Rig.Records.Uff;
using Rig.Records.Wav;
using Rig.Records.Workbooks;

namespace Rig.Records;

/// <summary>Opens a file of any format, recognised from its content.</summary>
internal static class RecordingFile
{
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
    public static Recording Read(string path, ReadOptions? options = null) =>
        InputFile.Open(path, stream => Read(stream, options));

    /// <exception cref="RecordException">The content cannot be used.</exception>
    public static Recording Read(Stream stream, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        stream = stream.CanSeek ? stream : InputFile.InMemory(stream);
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

    /// <summary>The reader that a confined child was started for.</summary>
    public static IConfinedReader ConfinedReader(string name) =>
        Readers.OfType<Confinement>().Select(one => one.Reader).Single(reader => reader.Name == name);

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
        Span<byte> head = stackalloc byte[InputFile.HeadBytes];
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
}
