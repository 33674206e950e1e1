using System.CommandLine;
using Rig.Records;
using Rig.Runs;
using static Rig.Commands.OptionValues;

namespace Rig.Commands;

/// <summary>The flags that choose channels and a stretch of time from a file.</summary>
internal sealed class SelectionOptions
{
    private readonly Option<string[]?> inputs = Channels(
        "--input", "A,B", "The inputs, by name or by number as `rig inspect` lists them. "
        + "By default the first signal, unless the names or the signals clearly show another. "
        + "`none` is for taps or ambient motion, whose force was not measured.");

    private readonly Option<string[]?> references = Channels(
        "--reference", "A,B", "Channels that drive the test and are free of its noise, such as a shaker's drive "
        + "voltage or a servo's injected signal. `none` sets a record's own aside.");

    private readonly Option<string[]?> outputs =
        Channels("--output", "C,D", "The outputs. By default, all the other signals.");
    private readonly Option<double?> rate = Positive("--rate", "HZ", "The sample rate, where the file does not say.");
    private readonly Option<bool> uneven = new("--uneven") { Description = "Take the time column as the true instants of the samples." };
    private readonly Option<double?> from = Number("--from", "SECONDS", "Start here, on the file's own time axis.");
    private readonly Option<double?> to = Number("--to", "SECONDS", "End here.");
    private readonly ReadFlags reading;

    public SelectionOptions(Command command)
    {
        command.AddAll([inputs, outputs, references, rate, uneven, from, to]);
        reading = new ReadFlags(command);
    }

    public ReplaySettings Read(ParseResult parse) => new()
    {
        Reading = reading.Read(parse),
        Selection = new ChannelChoice
        {
            Inputs = parse.GetList(inputs),
            Outputs = parse.GetList(outputs),
            References = parse.GetList(references),
            RateHz = parse.GetValue(rate),
            Uneven = parse.GetValue(uneven),
            FromSeconds = parse.GetValue(from),
            ToSeconds = parse.GetValue(to),
        },
    };

    private static Option<string[]?> Channels(string name, string helpName, string description) =>
        Of(name, helpName, description, "channel names or numbers with commas between", text =>
            text.Split(',', StringSplitOptions.TrimEntries) is var names && !names.Contains("") ? names : null);
}
