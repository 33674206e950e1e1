using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Rig.Daemon;

/// <summary>The daemon's small files, and the two things that can be done when the disk refuses one.</summary>
internal static class Disk
{
    public static bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>For a write that a client asked for, who must be told that it failed.</summary>
    /// <param name="loss">What did not happen, as a sentence.</param>
    /// <param name="write">The write.</param>
    public static void Require(string loss, Action write)
    {
        if (Attempt(write) is { } fault)
        {
            throw new Refusal(StatusCodes.Status507InsufficientStorage, $"{loss} {fault}");
        }
    }

    /// <summary>For a write that the daemon must outlive.</summary>
    /// <returns>Why it failed, or null.</returns>
    public static string? Attempt(Action write)
    {
        try
        {
            write();
            return null;
        }
        catch (Exception error) when (IsFault(error))
        {
            return $"{error.Message.TrimEnd('.')}.";
        }
    }

    public static void WriteJson<T>(string path, T value, JsonTypeInfo<T> type) =>
        WholeFile.Write(path, stream => JsonSerializer.Serialize(stream, value, type));

    public static T ReadJson<T>(string path, JsonTypeInfo<T> type) =>
        JsonSerializer.Deserialize(File.ReadAllBytes(path), type) ?? throw new JsonException("It holds only null.");
}
