using System.Security.Cryptography;
using System.Text;

namespace Rig.Daemon.Guards;

internal static class TokenFile
{
    private const int Length = 32;

    public static string PathIn(string dataFolder) => Path.GetFullPath(Path.Combine(dataFolder, "token"));

    /// <summary>The token from an earlier start, or a new one in a file that only this user can read.</summary>
    public static string ReadOrCreate(string dataFolder)
    {
        string path = PathIn(dataFolder);
        if (!File.Exists(path))
        {
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            }

            Directory.CreateDirectory(dataFolder);
            using var file = new FileStream(path, options);
            file.Write(Encoding.ASCII.GetBytes(RandomNumberGenerator.GetHexString(Length, lowercase: true) + "\n"));
            file.Flush(flushToDisk: true);
        }

        string token = File.ReadAllText(path).Trim();
        return token.Length >= Length && token.All(char.IsAsciiLetterOrDigit)
            ? token
            : throw new UsageException(
                $"{path} must hold at least {Length} letters and digits, and nothing else. "
                    + "Delete it to get a new token.");
    }
}
