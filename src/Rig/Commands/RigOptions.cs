using System.CommandLine;
using Rig.Acquisition.Configuration;

namespace Rig.Commands;

/// <summary>The config and the port, for the commands that look at a rig without driving it.</summary>
internal sealed class RigOptions
{
    private readonly Argument<string?> config = SharedOptions.Config();
    private readonly Option<string?> port = SharedOptions.Port();

    public RigOptions(Command command)
    {
        config.Description = "The rig. With --port alone, a serial bridge as in `rig init arduino`.";
        command.Arguments.Add(config);
        command.Options.Add(port);
    }

    /// <summary>The rig that was named, if any.</summary>
    public Config? Read(ParseResult parse) => (parse.GetValue(config), parse.GetValue(port)) switch
    {
        (null, { } device) =>
            Config.Parse(ExampleConfigs.Text(ExampleConfigs.Arduino), "the arduino example").WithPort(device),
        (null, null) => null,
        var (path, device) => SharedOptions.LoadConfig(path, device),
    };
}
