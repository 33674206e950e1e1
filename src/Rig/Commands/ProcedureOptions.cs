using System.CommandLine;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;
using Rig.Runs;
using Rig.Shapes;

namespace Rig.Commands;

/// <summary>
/// The flags that choose how a run is conducted. Each stands for a key of the config, which checks it.
/// </summary>
internal sealed class ProcedureOptions
{
    private readonly Option<double?> precision = OptionValues.Of(
        "--precision",
        "PERCENT",
        "Design the drive, and run until every damping is known to this share of itself, or for duration_s at most.",
        "a percentage above zero, such as 2",
        text => SettingText.ReadPositive(text.TrimEnd('%')));

    private readonly Option<int?> levels = OptionValues.Whole(
        "--levels",
        "N",
        "Repeat the excitation at this many rising levels, and say where the structure is linear.",
        2,
        ProcedureSettings.MostLevels);

    private readonly Option<bool> hammer = new("--hammer") { Description = "Lead a hammer test, with no drive." };

    private readonly Option<string?> points = new("--points")
    {
        Description = "The hammer's points: how many there are, or their names with commas between.",
        HelpName = "N|A,B,...",
    };

    private readonly Option<int?> hits =
        OptionValues.Whole("--hits", "N", "How many good hits each point needs.", 1, HammerSettings.MostHits);

    private readonly Option<string?> geometry = new("--geometry")
    {
        Description = "The points' coordinates, for shapes that move: CSV, TOML or a Universal File. "
            + "A hammer test with one sensor and no list of points visits all of them.",
        HelpName = "FILE",
    };

    private readonly Option<bool> listen = new("--listen") { Description = "Only listen, for taps or ambient motion." };

    private readonly Option<bool> aliasing = new("--check-aliasing")
    {
        Description = "End with a short run at another rate, which exposes a mode that is an alias.",
    };

    private readonly Option<double?> forget = OptionValues.Positive(
        "--forget", "SECONDS", "Estimate the modes from only the latest stretch, to follow one that drifts.");

    public ProcedureOptions(Command command) =>
        command.AddAll([precision, levels, hammer, points, hits, geometry, listen, aliasing, forget]);

    public Config ApplyTo(Config config, ParseResult parse)
    {
        const string Table = ProcedureSettings.Table;
        (Option Flag, ProcedureKind Kind)[] kinds =
        [
            (precision, ProcedureKind.Precision), (levels, ProcedureKind.Levels), (listen, ProcedureKind.Listen),
            (hammer, ProcedureKind.Hammer), (points, ProcedureKind.Hammer), (hits, ProcedureKind.Hammer),
        ];
        bool IsGiven(Option flag) =>
            flag is Option<bool> plain ? parse.GetValue(plain) : parse.GetResult(flag) is not null;
        var chosen = kinds.Where(one => IsGiven(one.Flag)).DistinctBy(one => one.Kind).ToList();
        if (chosen is [var first, var second, ..])
        {
            throw new UsageException(
                $"{first.Flag.Name} and {second.Flag.Name} are different tests. Give one of them.");
        }

        string[]? names = parse.GetValue(points) is { } text ? PointsIn(text) : null;
        Change[] changes =
        [
            .. chosen.Select(one => new Change(Table, "kind", Spelling.Of(one.Kind), one.Flag.Name)),
            new(Table, "precision_percent", parse.GetValue(precision), precision.Name),
            new(Table, "levels", (double?)parse.GetValue(levels), levels.Name),
            new(Table, "check_aliasing", parse.GetValue(aliasing) ? true : null, aliasing.Name),
            new(Table, "forget_s", parse.GetValue(forget), forget.Name),
            new(HammerSettings.Table, "points", names, points.Name),
            new(HammerSettings.Table, "hits", (double?)parse.GetValue(hits), hits.Name),
        ];
        config = config.With(changes.Where(change => change.Value is not null));
        return GeometryPath(parse) is { } path ? WithGeometry(config, GeometryFile.Read(path)) : config;
    }

    public string? GeometryPath(ParseResult parse) => parse.GetValue(geometry);

    /// <summary>Reads the geometry before anything moves, so that no test is made in vain.</summary>
    private Config WithGeometry(Config config, GeometryFile file)
    {
        if (config.Procedure.Kind != ProcedureKind.Hammer)
        {
            return config;
        }

        // With several sensors and one point, the geometry is that of the sensors.
        if (!config.Hammer.ListsPoints && config.Sensors.Count(sensor => sensor.Role == SensorRole.Response) == 1)
        {
            string[] names = [.. file.Geometry.Nodes.Where(node => !node.IsFixed).Select(node => node.Name)];
            config = config.With(new Change(HammerSettings.Table, "points", names, geometry.Name));
        }

        if (config.Hammer.Points.Count > 1)
        {
            Placement.Require(file, config.Hammer.Points);
        }

        return config;
    }

    private static string[] PointsIn(string text) =>
        SettingText.ReadWhole(text) is not { } count ? text.Split(',', StringSplitOptions.TrimEntries)
        : count is >= 1 and <= HammerSettings.MostPoints ? [.. Enumerable.Range(1, count).Select(number => $"{number}")]
        : throw new UsageException(
            $"--points needs a count from 1 to {HammerSettings.MostPoints}, or names, not '{text}'.");
}
