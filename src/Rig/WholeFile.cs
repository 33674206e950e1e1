namespace Rig;

internal static class WholeFile
{
    /// <summary>
    /// Writes a file so that a reader, or a restart after a power cut, finds the old content or the new, never a part.
    /// </summary>
    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        var partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The system's message repeats the name of the partial file, which means nothing to a user.
            string cause = error.Message
                .Replace($" : '{Path.GetFullPath(partial)}'", "", StringComparison.Ordinal)
                .Replace(Path.GetFullPath(partial), path, StringComparison.Ordinal);
            throw new IOException($"Cannot write {path}: {cause}", error);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }
}
