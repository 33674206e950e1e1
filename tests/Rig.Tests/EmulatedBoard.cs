using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace Rig.Tests;

/// <summary>The real firmware image on an emulated board.</summary>
internal sealed class EmulatedBoard : Emulator
{
    private EmulatedBoard(string[] arguments)
        : base("firmware-bridge/emulate", ["--patience", "60", .. arguments])
    {
    }

    /// <summary>A key for [serial], as on a busy machine the emulator falls behind the host's clock.</summary>
    public static string Watch => "watch_s = 20";

    /// <summary>config/arduino.toml.</summary>
    public static string ConfigPath => InRepository("config/arduino.toml");

    public string Port => Place;

    /// <summary>Starts a board whose runs go as fast as the machine allows.</summary>
    /// <param name="arguments">Modes and options, as `emulate --help` lists them.</param>
    public static EmulatedBoard Start(params string[] arguments) => new([.. arguments, "--fast"]);

    /// <summary>
    /// Starts a board whose runs take real time or longer, for a test that acts in the middle of one.
    /// </summary>
    public static EmulatedBoard StartInRealTime(params string[] arguments) => new(arguments);

    /// <summary>A copy of config/arduino.toml that waits for a slow emulator.</summary>
    public string ExampleConfig()
    {
        string example = File.ReadAllText(ConfigPath);
        File.WriteAllText($"{Place}.toml", example.Replace("[serial]", $"[serial]\n{Watch}", StringComparison.Ordinal));
        return $"{Place}.toml";
    }
}

/// <summary>An emulator's process, started through its script as a user would.</summary>
internal class Emulator : IDisposable
{
    // Only a bound on a hang: the first start also builds the emulator, perhaps on a busy machine.
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(3);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("rig-emulator-");
    private readonly BlockingCollection<string> lines = [];
    private readonly Process process;
    private readonly Thread reader;

    /// <param name="script">Its path in the repository.</param>
    /// <param name="arguments">All but the first, which is <see cref="Place"/>.</param>
    public Emulator(string script, string[] arguments)
    {
        string[] all = [Place, "--parent", $"{Environment.ProcessId}", .. arguments];
        process = Process.Start(new ProcessStartInfo(InRepository(script), all) { RedirectStandardOutput = true })!;
        reader = new Thread(ReadLines) { IsBackground = true };
        reader.Start();
        WaitFor("ready");
    }

    /// <summary>The link or the folder that it makes.</summary>
    public string Place => Path.Combine(folder.FullName, "device");

    /// <summary>
    /// Waits for the next line that starts with this word, such as "running", and returns its figures.
    /// </summary>
    public Dictionary<string, double> WaitFor(string word)
    {
        while (lines.TryTake(out string? line, LongestWait))
        {
            string[] words = line.Split(' ');
            if (words[0] == word)
            {
                return words.Select(figure => figure.Split('=')).Where(pair => pair.Length == 2)
                    .ToDictionary(pair => pair[0], pair => double.Parse(pair[1], CultureInfo.InvariantCulture));
            }
        }

        throw new InvalidOperationException($"The emulator never said '{word}'. Its standard error may say why.");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        reader.Join();
        process.Dispose();
        lines.Dispose();
        folder.Delete(recursive: true);
    }

    public static string InRepository(string path)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Rig.sln")))
        {
            root = root.Parent
                ?? throw new InvalidOperationException("The emulator is found only from inside the repository.");
        }

        return Path.Combine(root.FullName, path);
    }

    private void ReadLines()
    {
        while (process.StandardOutput.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        lines.CompleteAdding();
    }
}
