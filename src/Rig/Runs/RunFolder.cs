using System.Globalization;
using System.Text.Json;
using Rig.Results;

namespace Rig.Runs;

/// <summary>The folder that holds one run: its record, and the result and report that were made from it.</summary>
internal sealed class RunFolder(string location)
{
    /// <summary>Enough for a hammer that roves over 200 points, with hits to spare.</summary>
    public const int MostUploads = 256;

    public string Location => location;

    public string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(location)));

    public string RecordPath => PathOf(RecordName(1));

    /// <summary>A file of any format that was uploaded to the daemon, in place of a record.</summary>
    public string UploadPath => Path.Combine(location, "upload.dat");

    public string SamplesPath => File.Exists(UploadPath) ? UploadPath : RecordPath;

    /// <summary>The samples, followed by any further uploads or captures of the same test.</summary>
    public IReadOnlyList<string> AllSamplesPaths =>
    [
        SamplesPath,
        .. Enumerable.Range(2, MostUploads - 1).Select(UploadPathOf).TakeWhile(File.Exists),
        .. Enumerable.Range(2, int.MaxValue - 1).Select(number => PathOf(RecordName(number))).TakeWhile(File.Exists),
    ];

    /// <summary>A geometry file that was given for the run, as it came.</summary>
    public string GeometryPath => PathOf("geometry.dat");

    public string ResultPath => Path.Combine(location, "result.json");

    public string ReportPath => Path.Combine(location, "report.html");

    /// <param name="number">Which of a run's captures, from 1.</param>
    public static string RecordName(int number) => number == 1 ? "record.rig" : $"record-{number}.rig";

    /// <summary>Makes a new folder, named after the time in UTC so that names sort in the order of the runs.</summary>
    public static RunFolder CreateUnder(string parent, TimeProvider clock)
    {
        var stem = Path.Combine(parent, clock.GetUtcNow().ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture));
        var path = stem;
        for (var repeat = 2; Path.Exists(path); repeat++)
        {
            path = $"{stem}-{repeat:000}";
        }

        return CreateAt(path);
    }

    /// <summary>Makes the folder, or takes one that holds no file that a run would write.</summary>
    public static RunFolder CreateAt(string path)
    {
        var folder = new RunFolder(path);
        string[] written =
        [
            folder.RecordPath, folder.PathOf(RecordName(2)), folder.PathOf(StepLog.FileName), folder.UploadPath,
            folder.ResultPath, folder.ReportPath,
        ];
        if (Array.Find(written, Path.Exists) is { } earlier)
        {
            throw new UsageException(
                $"{earlier} exists, and a run never overwrites an earlier one. "
                    + "Give --out another folder, or leave it out.");
        }

        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"Cannot make the run's folder '{path}': {error.Message}", error);
        }

        return folder;
    }

    /// <summary>The warning, if one is due, for a command that reads only one of a folder's records.</summary>
    public string[] FirstOfSeveral() => AllSamplesPaths is [_, _, ..] all
        ? [$"The run has {all.Count} records, and this is only the first. Name another to read it, such as {all[^1]}."]
        : [];

    public string PathOf(string name) => Path.Combine(location, name);

    /// <param name="number">Which of a test's files, from 1.</param>
    public string UploadPathOf(int number) => number == 1 ? UploadPath : Path.Combine(location, $"upload-{number}.dat");

    public void WriteResult(ResultDocument document) => WholeFile.Write(ResultPath, stream =>
    {
        using var writer = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true });
        ResultJson.Write(writer, document);
    });

    /// <summary>The stored result, or null if there is none.</summary>
    /// <exception cref="UsageException">It is damaged, or from a later release.</exception>
    public ResultDocument? ReadResult()
    {
        if (!File.Exists(ResultPath))
        {
            return null;
        }

        try
        {
            using var json = JsonDocument.Parse(File.ReadAllBytes(ResultPath));

            // The version is read first, because a later one may not have today's fields.
            if (json.RootElement.GetProperty("version").GetInt32() is not ResultDocument.CurrentVersion and var version)
            {
                throw new UsageException(
                    $"{ResultPath} is a version {version} result, and this release reads version "
                        + $"{ResultDocument.CurrentVersion}.");
            }

            return json.Deserialize(ResultJson.Document);
        }
        catch (Exception error) when (
            error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new UsageException(
                $"{ResultPath} is damaged. Identify the run's record again to get its result.", error);
        }
    }
}
