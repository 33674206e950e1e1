namespace Rig.Records;

/// <summary>Gets at the bytes of a user's file or pipe, whatever they hold.</summary>
internal static class InputFile
{
    /// <summary>How much of a file's start its format is recognised from.</summary>
    public const int HeadBytes = 4096;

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
        catch (Exception error)
            when (error is RecordException or IOException or UnauthorizedAccessException or OutOfMemoryException)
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

    public static MemoryStream InMemory(Stream pipe)
    {
        var memory = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = pipe.Read(buffer)) > 0;)
        {
            if (memory.Length + count > Limits.MostPipedBytes)
            {
                throw new RecordException(
                    $"a pipe may carry {Limits.MostPipedBytes >> 20} MiB at most. Save it as a file first.");
            }

            memory.Write(buffer, 0, count);
        }

        return memory;
    }
}
