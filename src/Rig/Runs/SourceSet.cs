using Rig.Display;
using Rig.Identification;
using Rig.Records;
using Rig.Records.Roles;
using Rig.Results;

namespace Rig.Runs;

/// <summary>The files that are fitted together, checked to be of one structure.</summary>
internal sealed class SourceSet
{
    /// <summary>Rates found from rounded time stamps differ by up to about this share.</summary>
    private const double SameRate = 1e-5;

    private readonly Roving? roving;

    public SourceSet(IReadOnlyList<Source> files, Roving? roving = null)
    {
        var namesDiffer = files.DistinctBy(file => file.Name).Count() == files.Count;
        (Files, this.roving) =
            ([.. files.Select(file => namesDiffer ? file with { Label = file.Name } : file)], roving);
        for (var index = 1; index < files.Count; index++)
        {
            CheckAgainstEarlier(index);
        }
    }

    public IReadOnlyList<Source> Files { get; }

    public Source First => Files[0];

    public double PeriodSeconds => First.Samples.PeriodSeconds;

    /// <summary>
    /// The worst that any record states. Records of one rig share its clock, so it does not average out.
    /// </summary>
    public double? ClockUncertainty => Files.Max(file => file.Header?.ClockUncertainty);

    /// <summary>A run's folder may hold several uploads of one test, or several captures.</summary>
    public static List<string> Expand(IEnumerable<string> paths) =>
    [
        .. paths.Select(path => new RunFolder(path)).SelectMany(folder =>
            StepLog.Read(folder)?.UsedSteps(folder).Select(step => folder.PathOf(step.File))
            ?? (folder.AllSamplesPaths is [_, _, ..] several ? several : [folder.Location])),
    ];

    /// <summary>Reads the files. Where only some of them show which channel is the input, the others follow.</summary>
    public static SourceSet Load(
        IReadOnlyList<string> paths, ReplaySettings settings, CancellationToken cancellation, Recording? first = null)
    {
        Source Read(string path, ReplaySettings chosen, Recording? recording = null)
        {
            var source = Source.Load(path, chosen, recording ?? Source.Read(path, chosen, cancellation));
            Log.Current?.Debug($"Read {source.Path}: {source.Length} samples, "
                + $"{source.Inputs.Count} in, {source.Outputs.Count} out");
            return source;
        }

        var files = paths.Select((path, index) => Read(path, settings, index == 0 ? first : null)).ToList();
        if (files.Find(file => file.Samples.InputChoice.Basis == InputBasis.Signals) is not { } clear)
        {
            return new SourceSet(files, settings.Options.Roving);
        }

        var choice = settings.Selection with { Inputs = [.. clear.Inputs.Select(input => input.Name)] };
        Source Follow(Source file)
        {
            var again = Read(file.Path, settings with { Selection = choice });
            return again with { Samples = again.Samples with { InputChoice = clear.Samples.InputChoice } };
        }

        bool IsUndecided(Source file) =>
            file.Samples.InputChoice.Basis == InputBasis.Position
                && clear.Inputs.All(input => file.Outputs.Contains(input));
        return new SourceSet(
            files.ConvertAll(file => IsUndecided(file) ? Follow(file) : file), settings.Options.Roving);
    }

    /// <summary>What the estimator takes, with the points that the user or the files name.</summary>
    public Measurement[] ToMeasurements(int? drivingPoint)
    {
        var stated = StatedPoints.Of(Files, roving);
        return [.. Files.Select((file, index) => file.ToMeasurement(
            PeriodSeconds,
            drivingPoint is { } number ? DrivingPoint.Points(Files, index, roving, number) : stated?[index]))];
    }

    /// <summary>What is suspicious in the files themselves.</summary>
    public IEnumerable<Diagnosis> Warnings() =>
        Files.SelectMany(file => Notes(file).Select(note => new Diagnosis("record", Files.Count == 1 ? note : $"{file.Path}: {note}")));

    /// <summary>Fills in what the user left out from what the records state, where they all agree.</summary>
    public IdentificationOptions Complete(IdentificationOptions given)
    {
        // A record speaks of its drive. With a sensor as the input, the hold and the poles are different.
        bool onlyListened = Files.All(file => file.Header?.Identification.ContainsKey("input") is true);
        if (Files.Any(file => file.Header is null || (file.Inputs.Count == 0 && !onlyListened)
            || file.Samples.Inputs.Any(input => input.Role != ChannelRole.Input)))
        {
            return given;
        }

        // The record's mode count is for the record's band, and for its own list of modes.
        var countApplies =
            given is { Band: null, Structure: null, AddedModesHz: null or [], StruckModesHz: null or [] };
        return given with
        {
            Hold = given.Hold ?? (onlyListened ? null : Stated("hold", Words.Holds.Find)),
            Sensor = given.Sensor ?? Stated("sensor", Words.Sensors.Find),
            Band = given.Band ?? Stated("band", SettingText.ReadBand),
            DelaySeconds = given.DelaySeconds ?? (onlyListened ? null : Stated("delay", SettingText.ReadNumber)),
            ModeCount = given.ModeCount ?? (countApplies ? Stated("modes", SettingText.ReadWhole) : null),
        };
    }

    private T? Stated<T>(string setting, Func<string, T?> read)
        where T : struct
    {
        var texts = Files.Select(file => setting switch
        {
            "hold" => file.Header!.Hold,
            "sensor" => file.Header!.Sensor,
            _ => file.Header!.Identification.GetValueOrDefault(setting),
        });
        return texts.Distinct().ToList() is [{ } text]
            ? read(text) ?? throw new RecordException($"{First.Path}: its {setting} is '{text}', which this release does not know. Give --{setting}.")
            : null;
    }

    private IEnumerable<string> Notes(Source file)
    {
        foreach (var note in file.Samples.Notes)
        {
            yield return note;
        }

        if (file.Samples.Inputs.FirstOrDefault(input => input.LagSeconds != 0) is { } late)
        {
            yield return $"'{late.Name}' is sampled {late.LagSeconds:G3} s apart from the first input. That is not corrected for, so the phases of its gains are off.";
        }

        var (own, first) = file.Inputs.Concat(file.Outputs).Zip(First.Inputs.Concat(First.Outputs)).FirstOrDefault(pair => pair.First != pair.Second);
        if (own is not null && roving is null && !StatedPoints.Differ(Files))
        {
            yield return $"its channel '{own.Label()}' is taken to be '{first.Label()}' of {First.Path}. If it is not, choose the channels by name with --input and --output.";
        }
    }

    private void CheckAgainstEarlier(int index)
    {
        var file = Files[index];
        if (file.Inputs.Count != First.Inputs.Count
            || (file.Outputs.Count != First.Outputs.Count && roving != Roving.Output))
        {
            throw new UsageException($"{First.Path} has {First.Inputs.Count} in and {First.Outputs.Count} out, but {file.Path} has {file.Inputs.Count} in and {file.Outputs.Count} out. "
                + "Files that are fitted together need the same channels: choose them with --input and --output.");
        }

        if (file.References.Count != First.References.Count)
        {
            throw new UsageException($"Files that are fitted together need the same references, but {First.Path} has "
                + $"{First.References.Count} and {file.Path} has {file.References.Count}. Give --reference.");
        }

        if (Math.Abs(file.Samples.PeriodSeconds / PeriodSeconds - 1) > SameRate)
        {
            throw new UsageException($"{First.Path} is sampled at {1 / PeriodSeconds:G9} Hz and {file.Path} at {1 / file.Samples.PeriodSeconds:G9} Hz. "
                + "Files that are fitted together need one rate: identify them one by one, or give --rate if they really share one.");
        }

        // The same noise counted twice would shrink every error bar for nothing.
        if (Files.Take(index).FirstOrDefault(earlier => earlier.Samples.Outputs.Zip(file.Samples.Outputs).All(pair => pair.First.Samples.AsSpan().SequenceEqual(pair.Second.Samples))) is { } twin)
        {
            throw new UsageException($"{twin.Path} and {file.Path} hold the same samples, which would make the error bars too small. Give each measurement once.");
        }
    }
}
