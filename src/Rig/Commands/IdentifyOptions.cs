using System.CommandLine;
using Rig.Identification;
using Rig.Records.Responses;
using Rig.Results;
using Rig.Runs;
using Rig.Shapes;
using static Rig.Commands.OptionValues;
using static Rig.Runs.SettingText;

namespace Rig.Commands;

/// <summary>The flags of every command that identifies a record.</summary>
internal sealed class IdentifyOptions
{
    private readonly SelectionOptions selection;

    private readonly Option<int?> modes = Whole("--modes", "K", "How many modes the band holds.", 1, IdentificationOptions.MostModes);

    private readonly Option<Band?> band =
        Of("--band", "LOW:HIGH", "Where to look for modes, in Hz. By default, the band that the input excites.", "LOW:HIGH in Hz with LOW below HIGH, such as 5:200", ReadBand);

    private readonly Option<Sensor?> sensor = Choice("--sensor", "What the outputs measure.", Words.Sensors);

    private readonly Option<Roving?> roving =
        Choice("--roving", "Each file was measured with the hammer, or the sensors, at other points.", Words.Rovings);

    private readonly Option<int?> drivingPoint = Whole(
        "--driving-point", "N", "The entry of the shapes at which the force and a sensor meet, for modal masses.", 1);

    private readonly Option<string?> geometry = new("--geometry")
    {
        Description = "The points' coordinates and directions, lines and faces: CSV, TOML or a Universal File.",
        HelpName = "FILE",
    };

    private readonly Option<TestKind?> motion =
        Choice("--motion", "With --input none, what moves the structure. By default, from the data.", Words.Motions);

    private readonly Option<bool> frf = new("--frf")
    {
        Description = "The table holds frequency responses: Hz, then real and imaginary parts. "
            + "A file that says so itself needs no flag.",
    };

    private readonly Option<PairForm?> frfForm = Of(
        "--frf-form", "FORM", $"What each pair of a response's columns is: {PairForm.Words}. It implies --frf.",
        PairForm.Words, PairForm.Parse);

    private readonly Option<Hold?> hold = Choice("--hold", "The input between samples: zoh for a DAC's values, bandlimited for a measured force.", Words.Holds);

    private readonly Option<double?> delay = Number("--delay", "SECONDS", "The delay from the inputs to the outputs.");

    private readonly Option<Method?> method = Choice("--method", "The estimator; bcd by default. The others need --modes or --structure.", Words.Methods);

    private readonly Option<BlockOrder[]?> structure = Of(
        "--structure", "N/M,...", "An additive model's blocks, as denominator/numerator degrees, in place of --modes.", "blocks N/M with M at most N, such as 2/0,2/0,1/0",
        text => ReadList(text, ReadBlock));

    private readonly Option<int?> relativeDegree = Whole("--relative-degree", "R", "The unfactored model's relative degree.", 0);

    private readonly Option<double[]?> start =
        Frequencies("--start", "Frequencies near which modes are expected. None are needed.");

    private readonly Option<double[]?> added =
        Frequencies("--add-mode", "Fit and list a mode near each of these frequencies, whatever its evidence.");

    private readonly Option<double[]?> struck =
        Frequencies("--strike-mode", "Take the mode nearest to each of these frequencies out, and fit the rest again.");

    private readonly Option<double?> tolerance = Positive("--tolerance", "EPSILON", "Block descent stops when a sweep changes the parameters by less than this share.");

    private readonly Option<int?> sweeps = Whole("--sweeps", "M", "The most sweeps of block descent.", 1);

    private readonly Option<int?> blockSteps = Whole("--block-steps", "MS", "The most SRIVC steps on one block in one sweep.", 1);

    private readonly Option<int?> shuffle = Whole("--random-order", "SEED", "Visit the blocks in a random order drawn from this seed.", 0);

    private readonly Option<int?> threads = Whole("--threads", "N", "The most threads to use. The result does not depend on it.", 1);

    public IdentifyOptions(Command command)
    {
        selection = new SelectionOptions(command);
        Option[] all =
        [
            modes, band, sensor, hold, delay, added, struck, roving, drivingPoint, geometry, motion, frf, frfForm,
            method, structure, relativeDegree, start, tolerance, sweeps, blockSteps, shuffle, threads,
        ];
        command.AddAll(all);
    }

    public ReplaySettings Read(ParseResult parse) => Read(parse, selection.Read(parse));

    private ReplaySettings Read(ParseResult parse, ReplaySettings chosen) => chosen with
    {
        Reading = chosen.Reading with
        {
            Responses = parse.GetValue(frf) || parse.GetValue(frfForm) is not null
                ? new(IsStated: true, parse.GetValue(frfForm))
                : null,
        },
        DrivingPoint = parse.GetValue(drivingPoint),
        Geometry = parse.GetValue(geometry) is { } path ? GeometryFile.Read(path) with { MustFit = true } : null,
        Options = new IdentificationOptions
        {
            Roving = parse.GetValue(roving),
            Kind = parse.GetValue(motion),
            ModeCount = parse.GetValue(modes),
            Band = parse.GetValue(band),
            Sensor = parse.GetValue(sensor),
            Hold = parse.GetValue(hold),
            DelaySeconds = parse.GetValue(delay),
            Method = parse.GetValue(method) ?? Method.BlockDescent,
            Structure = parse.GetList(structure),
            RelativeDegree = parse.GetValue(relativeDegree),
            StartFrequenciesHz = parse.GetList(start),
            AddedModesHz = parse.GetList(added),
            StruckModesHz = parse.GetList(struck),
            Tolerance = parse.GetValue(tolerance),
            MostSweeps = parse.GetValue(sweeps),
            MostBlockSteps = parse.GetValue(blockSteps),
            BlockOrderSeed = parse.GetValue(shuffle),
            Threads = parse.GetValue(threads),
        },
    };
}
