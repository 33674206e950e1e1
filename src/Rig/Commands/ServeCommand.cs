using System.CommandLine;
using Microsoft.Extensions.Hosting.Systemd;
using Rig.Daemon;
using Rig.Daemon.Guards;
using Rig.Display;

namespace Rig.Commands;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var config = SharedOptions.Config();
        var port = SharedOptions.Port();
        var urls = new Option<string?>("--urls")
        {
            Description =
                $"Where to listen; by default {ListenAddress.Usual}. Any address but loopback needs the token.",
            HelpName = "URL",
        };
        var data = new Option<string?>("--data")
        {
            Description = "The folder for the runs and the token; by default runs.",
            HelpName = "DIR",
        };
        var names = new Option<string[]>("--allow-host")
        {
            Description = "A further name that the daemon is reached by. It brings the token into force.",
            HelpName = "NAME",
        };
        var requireToken = new Option<bool>("--require-token") { Description = "Ask for the token on loopback too." };
        var uploadLimit = OptionValues.Whole(
            "--upload-limit", "MB", $"The largest upload; by default {DaemonOptions.UsualUploadMegabytes}.", 1);
        var command = new Command("serve", "Own the rig, and serve the bench page and the HTTP API.")
        {
            config, port, urls, data, names, requireToken, uploadLimit,
        };
        Examples.AddTo(
            command,
            ("rig serve", "Try the bench page on the built-in simulated structure."),
            ("rig serve rig.toml --urls http://0.0.0.0:5000",
                "Let a laptop on the network in, with the token in runs/token."));

        command.SetAction(parse =>
        {
            var settings = SharedOptions.LoadConfig(parse.GetValue(config), parse.GetValue(port));
            var addresses = ListenAddress.ParseList(parse.GetValue(urls) ?? ListenAddress.Usual);
            string folder = parse.GetValue(data) switch
            {
                null => "runs",
                "" => throw new UsageException("--data needs a folder."),
                var given => given,
            };
            var access = Access.For(addresses, parse.GetValue(names) ?? [], parse.GetValue(requireToken), folder);
            long mostUploadBytes = (long)(parse.GetValue(uploadLimit) ?? DaemonOptions.UsualUploadMegabytes) << 20;
            var options = new DaemonOptions(settings, folder, addresses, access)
            {
                MostUploadBytes = mostUploadBytes,
            };
            Serve(options, terminal).GetAwaiter().GetResult();
            return ExitStatus.Success;
        });
        return command;
    }

    private static async Task Serve(DaemonOptions options, Terminal terminal)
    {
        Log.Start(terminal, NLog.LogLevel.Info);
        using var stop = new Interruption();
        await using var server = await Server.Start(options);
        terminal.Note($"Runs are kept in {Path.GetFullPath(options.DataFolder)}");
        if (options.Access.NeedsToken)
        {
            terminal.Note($"The token is in {TokenFile.PathIn(options.DataFolder)}");
        }

        foreach (string url in server.App.Urls)
        {
            terminal.Note($"The bench page is at {url}");
        }

        var systemd = new SystemdNotifier();
        systemd.Notify(ServiceState.Ready);
        await server.App.WaitForShutdownAsync(stop.Token);
        systemd.Notify(ServiceState.Stopping);
    }
}
