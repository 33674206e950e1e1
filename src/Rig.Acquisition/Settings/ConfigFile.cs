using System.Text;
using System.Text.Unicode;

namespace Rig.Acquisition.Settings;

/// <summary>
/// Reads a config's text as editors save it: in UTF-8, in UTF-16 or 32 with a mark, or in Windows-1252.
/// </summary>
internal static class ConfigFile
{
    private const int MostBytes = 1 << 20;
    private const int WesternCodePage = 1252;

    public static string Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            byte[] bytes = new byte[MostBytes + 1];
            int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= MostBytes
                ? Decode(bytes[..length])
                : throw new SettingsException($"{path} is over 1 MB, which is too large for a config.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "it is a folder"
                : !File.Exists(path) ? "there is no such file"
                : error.Message.TrimEnd('.');
            throw new SettingsException($"Cannot read the config {path}: {cause}.", error);
        }
    }

    private static string Decode(byte[] bytes)
    {
        var unmarked = Utf8.IsValid(bytes)
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);

        // An editor leaves this character where it could not read one. The parser refuses it, even in a comment.
        return reader.ReadToEnd().Replace('\uFFFD', '?');
    }
}
