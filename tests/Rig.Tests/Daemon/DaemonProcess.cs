using System.Diagnostics;

namespace Rig.Tests.Daemon;

/// <summary><c>rig serve</c> as a process of its own, on loopback.</summary>
internal sealed class DaemonProcess : IDisposable
{
    private const string Announcement = "The bench page is at ";

    private readonly Process process;

    public DaemonProcess(
        string data,
        string[] arguments,
        string url = "http://127.0.0.1:0",
        params (string Name, string Value)[] environment)
    {
        string[] command = ["serve", .. arguments, "--data", data, "--urls", url];
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "rig"), command)
        {
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
        while (!Output.Contains(Announcement, StringComparison.Ordinal))
        {
            string? line = process.StandardError.ReadLine();
            Output += $"\n{line ?? throw new InvalidOperationException($"The daemon ended: {Output}")}";
        }

        process.StandardError.ReadToEndAsync();
        Api = new Api(Output.Split(Announcement)[1]);
    }

    public Api Api { get; }

    /// <summary>What it printed as it started.</summary>
    public string Output { get; } = "";

    public int Terminate()
    {
        using var kill = Process.Start("bash", ["-c", $"kill -TERM {process.Id}"]);
        return process.WaitForExit(Api.LongestWait)
            ? process.ExitCode
            : throw new TimeoutException("The daemon outlived SIGTERM.");
    }

    public void Crash()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Crash();
        process.Dispose();
        Api.Dispose();
    }
}
