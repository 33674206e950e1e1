using System.Text.Json;
using Rig.Runs;

namespace Rig.Daemon.Runs;

/// <summary>A run's run.json. It has a spare copy, because a name and notes cannot be made again.</summary>
internal static class RunInfoFile
{
    private const string Name = "run.json";
    private const string SpareName = "run.spare.json";
    private const string DamagedName = "run.damaged.json";

    public static bool Exists(RunFolder folder) =>
        File.Exists(PathIn(folder, Name)) || File.Exists(PathIn(folder, SpareName));

    public static void Write(RunFolder folder, RunInfo info)
    {
        string path = PathIn(folder, Name), spare = PathIn(folder, SpareName);
        if (File.Exists(path) && Parse(path)?.Version != RunInfo.CurrentVersion)
        {
            File.Move(path, PathIn(folder, DamagedName), overwrite: true);
        }

        Disk.WriteJson(path, info, ApiJson.Default.RunInfo);
        if (Disk.Attempt(() => Disk.WriteJson(spare, info, ApiJson.Default.RunInfo)) is not null)
        {
            // A spare that is out of date would bring back a state that the run has left.
            Disk.Attempt(() => File.Delete(spare));
        }
    }

    /// <summary>Null if run.json is damaged or lost. A folder that <c>rig run</c> made has none to lose.</summary>
    public static RunInfo? Read(RunFolder folder)
    {
        var info = Exists(folder) ? Parse(PathIn(folder, Name)) : Infer(folder);
        return info is null or { Version: RunInfo.CurrentVersion } ? info : Infer(folder) with
        {
            Damage = $"Its run.json is of version {info.Version}, so this release cannot read its name and notes.",
        };
    }

    /// <summary>
    /// The best description left of a run that <see cref="Read"/> gave up on, and what to tell a user.
    /// </summary>
    public static (RunInfo Info, string Finding) Recover(RunFolder folder)
    {
        const string Loss = "Its run.json was damaged, so its name, notes and settings are lost, and it has left its "
            + $"trend. Name it again to put it back. The damaged file is kept as {DamagedName}.";
        return Parse(PathIn(folder, SpareName)) is { Version: RunInfo.CurrentVersion } spare
            ? (spare, "Its run.json was damaged, and has been restored from the spare copy.")
            : (Infer(folder) with { Damage = Loss }, Loss);
    }

    private static RunInfo? Parse(string path)
    {
        try
        {
            // The version is read first, because a later one may not have today's fields.
            var json = Disk.ReadJson(path, ApiJson.Default.JsonElement);
            return json.GetProperty("version").GetInt32() is not RunInfo.CurrentVersion and var version
                ? new RunInfo(version, default, default)
                : json.Deserialize(ApiJson.Default.RunInfo);
        }
        catch (Exception error) when (Disk.IsFault(error)
            || error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    private static RunInfo Infer(RunFolder folder) => new(
        RunInfo.CurrentVersion,
        File.GetLastWriteTimeUtc(File.Exists(folder.SamplesPath) ? folder.SamplesPath : folder.Location),
        RunState.Done,
        Upload: File.Exists(folder.UploadPath) ? Path.GetFileName(folder.UploadPath) : null,
        Error: File.Exists(folder.ResultPath) ? null : "This run was left without a result.");

    private static string PathIn(RunFolder folder, string name) => Path.Combine(folder.Location, name);
}
