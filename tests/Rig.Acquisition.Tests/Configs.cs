using Rig.Acquisition.Configuration;

namespace Rig.Acquisition.Tests;

internal static class Configs
{
    public static Config Parse(string toml) => Config.Parse(toml, "test.toml");

    /// <summary>A file of the repository that the build copies beside the tests.</summary>
    public static string Shipped(string path) => Path.Combine(AppContext.BaseDirectory, path);
}
