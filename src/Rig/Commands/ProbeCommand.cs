using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using Rig.Acquisition;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Probing;
using Rig.Acquisition.Settings;
using Rig.Acquisition.SoundCard.Alsa;
using Rig.Display;
using Rig.Results;
using Rig.Runs;

namespace Rig.Commands;

internal static class ProbeCommand
{
    // Long enough for a millisecond of USB's jitter to be a small part of a resonator's error, and at most an hour.
    private const double LeastClockSeconds = 2;
    private const double MostClockSeconds = 3600;

    public static Command Create(Terminal terminal)
    {
        var json = SharedOptions.Json();
        var command = new Command(
            "probe",
            "List the ports and sound cards, shake hands with a rig, and show each sensor's level and noise. "
            + "Nothing moves.");
        var rig = new RigOptions(command);
        var clock = new Option<string?>("--clock")
        {
            Description = "Measure the rig's clock against this machine's for that long, and print the config's lines.",
            HelpName = "SECONDS",
        };
        command.Options.Add(clock);
        command.Options.Add(json);
        Examples.AddTo(
            command,
            ("rig probe", "List the serial ports, SPI devices and sound cards, and open none."),
            ("rig probe rig.toml", "Check the rig in a config before its first run."),
            ("rig probe rig.toml --clock 30", "Measure how far off a board's clock is."),
            ("rig probe --port /dev/ttyUSB0", "See whether a serial bridge answers there."));

        command.SetAction(parse =>
        {
            var config = rig.Read(parse);
            var clockSeconds = ClockSeconds(parse.GetValue(clock), config);
            var ports = Ports.List(config?.Kind == RigKind.Serial ? config.Rig.Devices : []);
            var cards = Cards.List();
            if (parse.GetValue(json))
            {
                var report = config is null ? null : Probe(config, clockSeconds);
                terminal.Json(writer => Write(writer, new ProbeDocument(ports, cards, report)));
                return ExitStatus.Success;
            }

            // The ports come first, because they are what helps when the rig does not answer.
            Print(ports, cards, terminal);
            terminal.Line();
            if (config is null)
            {
                terminal.Line("To shake hands with a rig, give its config, or --port for a serial bridge.");
            }
            else
            {
                var report = Probe(config, clockSeconds);
                Print(report, terminal);
                PrintClock(report.Clock, config, terminal);
            }

            return ExitStatus.Success;
        });
        return command;
    }

    private static double? ClockSeconds(string? text, Config? config) =>
        text is null ? null
        : config is null ? throw new UsageException("--clock needs a rig: give its config, or --port.")
        : SettingText.ReadNumber(text) is >= LeastClockSeconds and <= MostClockSeconds and var seconds ? seconds
        : throw new UsageException(
            $"--clock takes seconds from {LeastClockSeconds} to {MostClockSeconds}, not '{text}'.");

    private static ProbeReport Probe(Config config, double? clockSeconds)
    {
        using var stop = new Interruption();
        using var suspension = stop.AlsoOnSuspend();
        using var bench = Bench.Claim(config);
        return bench.Probe(clockSeconds, stop.Token);
    }

    private static void Print(IReadOnlyList<Port> ports, IReadOnlyList<Card> cards, Terminal terminal)
    {
        if (ports.Count + cards.Count == 0)
        {
            terminal.Line("This machine has no serial ports, SPI devices or sound cards.");
            return;
        }

        var table = new Table("device", "what it is");
        foreach (var port in ports)
        {
            table.Add(port.Device, port.Description);
        }

        foreach (var card in cards)
        {
            table.Add(card.Device, card.Description);
            foreach (var level in card.Levels)
            {
                table.Add("", $"  {level}");
            }
        }

        table.Print(terminal);
    }

    private static void Print(ProbeReport report, Terminal terminal)
    {
        terminal.Line($"Found {report.Identity}, sampling at {Digits.Plain(report.RateHz, 7)} Hz.");
        terminal.Line();
        var table = new Table("sensor", ">channel", ">level (V)", ">noise (mV rms)", "");
        foreach (var sensor in report.Sensors)
        {
            table.Add(
                sensor.Name,
                $"{sensor.Channel}",
                $"{Math.Round(sensor.LevelVolts, 4) + 0.0:F4}",
                Digits.Plain(1000 * sensor.NoiseVolts, 3),
                sensor.Remark ?? "");
        }

        table.Print(terminal);
        terminal.Warnings(report.Warnings);
    }

    private static void PrintClock(ClockSettings? measured, Config config, Terminal terminal)
    {
        if (measured is not null)
        {
            terminal.Line();
            terminal.Line($"The clock was measured against this machine's. Put these in [{Spelling.Of(config.Kind)}]:");
            terminal.Line();
            terminal.Line($"clock_error_ppm = {measured.ErrorPpm}");
            terminal.Line($"clock_uncertainty_ppm = {measured.UncertaintyPpm}");
        }
        else if (config.Rig.Clock.UncertaintyPpm >= ClockSettings.ResonatorPpm)
        {
            terminal.Line();
            terminal.Line(
                "The board's clock, and so every frequency, may be 0.5 % off. To measure it, add --clock 30.");
        }
    }

    private static void Write(Utf8JsonWriter writer, ProbeDocument document) =>
        JsonSerializer.Serialize(writer, document, ProbeJson.Default.ProbeDocument);
}

internal sealed record ProbeDocument(IReadOnlyList<Port> Ports, IReadOnlyList<Card> Cards, ProbeReport? Rig);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(ProbeDocument))]
internal sealed partial class ProbeJson : JsonSerializerContext;
