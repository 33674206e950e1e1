using System.CommandLine;
using Rig.Acquisition;
using Rig.Display;

namespace Rig.Commands;

internal static class NeutralCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("neutral", "Force a rig's output to neutral, as after a crash.");
        var rig = new RigOptions(command);
        Examples.AddTo(
            command,
            ("rig neutral rig.toml", "The rig in a config."),
            ("rig neutral --port /dev/ttyACM0", "A serial bridge."));

        command.SetAction(parse =>
        {
            // Falling back on the simulated rig would report success while a real actuator stayed driven.
            var config = rig.Read(parse)
                ?? throw new UsageException("Say which rig: give its config, or --port for a serial bridge.");
            using var bench = Bench.Claim(config);
            terminal.Line($"The output is neutral: {bench.Neutral()}.");
            return ExitStatus.Success;
        });
        return command;
    }
}
