namespace Rig.Records;

/// <summary>Reads one format, or refuses it by name. <see cref="RecordingFile"/> lists them all.</summary>
internal interface IFormatReader
{
    /// <summary>
    /// Whether a file that starts with these bytes (4 KiB, or all of a shorter file) is of this format.
    /// </summary>
    bool Recognises(ReadOnlySpan<byte> head);

    /// <summary>Reads a seekable stream from its start, and leaves it open.</summary>
    /// <exception cref="RecordException">The file cannot be used.</exception>
    Recording Read(Stream stream, ReadOptions options);
}
