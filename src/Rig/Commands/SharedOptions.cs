using System.CommandLine;
using Rig.Acquisition.Configuration;

namespace Rig.Commands;

/// <summary>Options and arguments that mean the same in several commands. Each call makes a new one.</summary>
internal static class SharedOptions
{
    public const string FileHelp =
        "A record, a run's folder, a serial log, or a CSV, Excel, LVM, TDMS, UFF, MAT, HDF5, NumPy or WAV file.";

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document in place of text." };

    public static Argument<string?> Config() => new("CONFIG.toml")
    {
        Description = "The rig and the experiment; `rig init` writes one. By default, a built-in simulated structure.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Option<string?> Port() => new("--port") { Description = "The serial port, in place of the config's.", HelpName = "DEVICE" };

    public static Config LoadConfig(string? path, string? port)
    {
        var config = path is null
            ? Acquisition.Configuration.Config.Default
            : Acquisition.Configuration.Config.Load(path);
        return port is null ? config : config.WithPort(port);
    }
}
