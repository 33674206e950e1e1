using System.Text.Json;
using System.Text.Json.Serialization;
using Rig.Results;

namespace Rig.Runs;

/// <summary>
/// The content of procedure.json: the captures of a run that has several, and what its replay needs besides their
/// samples. It is written again before and after each capture, so a run that dies leaves it true.
/// </summary>
/// <param name="Version">The version of this format.</param>
/// <param name="Kind">The config's word for the procedure.</param>
/// <param name="Steps">The captures, in order.</param>
/// <param name="Precision">The share of each damping that was asked for.</param>
/// <param name="Band">The band in which it was asked for.</param>
/// <param name="Points">The hammer's points, in the order of the shapes.</param>
/// <param name="Geometry">The name of the file that the folder holds as geometry.dat.</param>
/// <param name="Obstacle">What kept the run from its precision.</param>
/// <param name="Ending">Why the run ended before it had done all that was asked, in sentences.</param>
/// <param name="Unchecked">Why a check for aliasing that was asked for could not be made.</param>
internal sealed record StepLog(
    int Version,
    string Kind,
    IReadOnlyList<Step> Steps,
    double? Precision = null,
    BandEntry? Band = null,
    IReadOnlyList<string>? Points = null,
    string? Geometry = null,
    Obstacle? Obstacle = null,
    string? Ending = null,
    string? Unchecked = null)
{
    public const int CurrentVersion = 1;
    public const string FileName = "procedure.json";

    /// <summary>Null if the folder has none.</summary>
    /// <exception cref="UsageException">It is damaged, or from a later release.</exception>
    public static StepLog? Read(RunFolder folder)
    {
        string path = folder.PathOf(FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            // The version is read first, because a later one may not have today's fields.
            using var json = JsonDocument.Parse(File.ReadAllBytes(path));
            if (json.RootElement.GetProperty("version").GetInt32() is not CurrentVersion and var version)
            {
                throw new UsageException(
                    $"{path} is of version {version}, and this release reads version {CurrentVersion}.");
            }

            // A name that is not the step's own could lead out of the folder.
            var log = json.Deserialize(StepLogJson.Default.StepLog)!;
            bool isSound = log.Steps.Index().All(step => step.Item?.File == RunFolder.RecordName(step.Index + 1));
            return isSound ? log : throw new FormatException();
        }
        catch (Exception error) when (
            error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new UsageException(
                $"{path} is damaged, so it is not known which of the run's records to use. "
                    + "Name the records themselves.",
                error);
        }
    }

    public void Write(RunFolder folder) => WholeFile.Write(
        folder.PathOf(FileName), stream => JsonSerializer.Serialize(stream, this, StepLogJson.Default.StepLog));

    /// <summary>
    /// The steps to find the modes from. If a run ended before it had one, its last is all that there is.
    /// </summary>
    public List<Step> UsedSteps(RunFolder folder)
    {
        var kept = Steps.Where(step => File.Exists(folder.PathOf(step.File))).ToList();
        var places = (Points ?? []).Distinct().Index().ToDictionary(point => point.Item, point => point.Index);
        var used = kept.Where(step => step.Used).OrderBy(step => places.GetValueOrDefault(step.Point ?? "")).ToList();
        return used.Count > 0 ? used
            : kept.FindLast(step => step.Purpose != Purpose.Hit) is { } last ? [last]
            : throw new UsageException(
                $"The run in {folder.Location} has no good {(Points is null ? "record" : "hit")} to find modes in.");
    }
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StepLog))]
internal sealed partial class StepLogJson : JsonSerializerContext;
