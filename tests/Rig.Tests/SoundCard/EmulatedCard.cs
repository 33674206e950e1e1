using System.Diagnostics;
using Rig.Records;

namespace Rig.Tests.SoundCard;

/// <summary>
/// The card of tests/sound-card/emulate. libasound reads its config's path from the environment, so the program runs
/// as a process of its own.
/// </summary>
/// <param name="arguments">Modes and options, as `emulate --help` lists them.</param>
internal sealed class EmulatedCard(params string[] arguments) : Emulator("tests/sound-card/emulate", arguments)
{
    public static string ConfigPath => InRepository("config/sound-card.toml");

    public string RunFolder => Path.Combine(Place, "run");

    public Recording Record => RecordingFile.Read(Path.Combine(RunFolder, "record.rig"));

    /// <summary>What the program's environment has beyond this process's.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>Writes a config for a short run, and returns its path.</summary>
    /// <param name="card">Keys of the [sound-card] table.</param>
    /// <param name="loopsBack">Whether the second input is the measured one.</param>
    /// <param name="seconds">The time at full level.</param>
    public string Config(string card = "", bool loopsBack = false, double seconds = 4)
    {
        string path = Path.Combine(Place, "rig.toml");
        File.WriteAllText(path, $$"""
            rig = "sound-card"
            sound-card = { {{card}} }
            experiment = { rate_hz = 1000, duration_s = {{seconds}} }
            excitation = { band_hz = [10, 400], period_s = 2, peak_v = 0.1 }
            drive.settle_s = 0.1
            identification.sensor = "displacement"
            sensor = [{}{{(loopsBack ? ", { name = 'loop', role = 'force' }" : "")}}]
            """);
        return path;
    }

    public Process Start(params string[] words)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "rig.dll"), .. words])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["ALSA_CONFIG_PATH"] = Path.Combine(Place, "asound.conf") },
        };
        Variables.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        return Process.Start(start)!;
    }

    public Cli Call(params string[] words)
    {
        using var program = Start(words);
        var error = program.StandardError.ReadToEndAsync();
        string output = program.StandardOutput.ReadToEnd();
        program.WaitForExit();
        return new Cli(program.ExitCode, output, error.Result);
    }

    public Cli Run(string config) => Call("run", config, "--out", RunFolder, "--json");
}
