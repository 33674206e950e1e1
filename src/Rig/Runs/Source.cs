using Rig.Identification;
using Rig.Records;
using Rig.Records.Native;
using Rig.Results;

namespace Rig.Runs;

/// <summary>The chosen samples of one file, and what the file says about its run.</summary>
internal sealed record Source(string Path, Selection Samples, RecordHeader? Header)
{
    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>The shortest name that tells it from the files that it is fitted with.</summary>
    public string Label { get; init; } = Path;

    /// <summary>How many samples each channel has.</summary>
    public int Length => Samples.Outputs[0].Samples.Length;

    public IReadOnlyList<ChannelEntry> Inputs => Entries(Samples.Inputs);

    public IReadOnlyList<ChannelEntry> Outputs => Entries(Samples.Outputs);

    public IReadOnlyList<ChannelEntry> References => Entries(Samples.References);

    /// <summary>The path itself, or the file of samples in a run's folder.</summary>
    public static string FileAt(string path) =>
        !Directory.Exists(path) ? path
        : new RunFolder(path).SamplesPath is var samples && File.Exists(samples) ? samples
        : throw new UsageException($"{path} is a folder with no record.rig in it. Name a file, or the folder of one run.");

    /// <summary>Reads a file, or the samples in a run's folder.</summary>
    public static Recording Read(string path, ReplaySettings settings, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        settings.Options.Progress?.Report($"Reading {path}");
        var reading = settings.Reading;
        return RecordingFile.Read(FileAt(path), reading with { Responses = reading.Responses ?? new() });
    }

    /// <summary>Chooses the samples of a time record, which is read unless that has been done.</summary>
    public static Source Load(string path, ReplaySettings settings, Recording? recording = null)
    {
        recording ??= Read(path, settings, CancellationToken.None);
        path = FileAt(path);
        if (recording.Responses is not null)
        {
            throw new RecordException($"{path}: it holds frequency responses, where a time record is needed. "
                + "Give it to rig identify by itself, or with other responses.");
        }

        try
        {
            var samples = Selection.From(recording, settings.Selection);
            return new Source(path, UndrivenRecord.Complete(samples, recording.Header), recording.Header);
        }
        catch (RecordException error)
        {
            throw new RecordException($"{path}: {error.Message}", error);
        }
    }

    public Measurement ToMeasurement(double periodSeconds, (TestPoint[] Inputs, TestPoint[] Outputs)? points = null) =>
        new([.. Samples.Inputs.Select(channel => channel.Samples)], [.. Samples.Outputs.Select(channel => channel.Samples)], periodSeconds)
        {
            Name = Label,
            InputPoints = points?.Inputs,
            OutputPoints = points?.Outputs,
            References = [.. Samples.References.Select(channel => channel.Samples)],
            TimesSeconds = Samples.TimesSeconds,
            OutputLagsSeconds = Samples.Outputs.Any(channel => channel.LagSeconds != 0) ? [.. Samples.Outputs.Select(channel => channel.LagSeconds)] : null,
            InputNames = [.. Samples.Inputs.Select(channel => channel.Name)],
            OutputNames = [.. Samples.Outputs.Select(channel => channel.Name)],
        };

    private static ChannelEntry[] Entries(IEnumerable<Channel> channels) => [.. channels.Select(channel => new ChannelEntry(channel.Name, channel.Unit))];
}
