using System.CommandLine;
using Rig.Display;

namespace Rig.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var rig = new Argument<string>("RIG")
        {
            Description = "The kind of rig: simulated, arduino (a serial bridge), pi-daq (converters on the SPI bus) "
                + "or sound-card (an audio interface).",
            DefaultValueFactory = _ => ExampleConfigs.Simulated,
        };
        var file = new Option<string>("--out")
        {
            Description = "The file to write, or - to print it.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "rig.toml",
        };
        const string Summary = "Write a commented config for a rig. An existing file is never overwritten.";
        var command = new Command("init", Summary) { rig, file };
        Examples.AddTo(
            command,
            ("rig init arduino", "Write rig.toml for an Uno or a Nano."),
            ("rig init sound-card", "Write rig.toml for a USB audio interface or an audio HAT."),
            ("rig init pi-daq --out beam.toml", "Write beam.toml for an ADC and a DAC on a Pi."));

        command.SetAction(parse =>
        {
            var text = ExampleConfigs.Text(parse.GetRequiredValue(rig));
            var path = parse.GetRequiredValue(file);
            if (path == "-")
            {
                terminal.Out.Write(text);
                return ExitStatus.Success;
            }

            if (path.Length == 0 || Path.Exists(path))
            {
                throw new UsageException(
                    $"'{path}' {(path.Length == 0 ? "is no file name" : "exists, and is left as it is")}. "
                    + "Give another name with --out.");
            }

            using (var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew, FileAccess.Write)))
            {
                writer.Write(text);
            }

            terminal.Line(
                $"Wrote {path}. Read it through, check the rig with `rig probe {path}`, then `rig run {path}`.");
            return ExitStatus.Success;
        });
        return command;
    }
}
