using System.Text.Json;

namespace Rig.Daemon.Runs;

/// <summary>A schedule, whole enough to take up again.</summary>
/// <param name="Name">The name that each run gets.</param>
/// <param name="EverySeconds">The time from one start to the next.</param>
/// <param name="RunsDone">How many runs have finished.</param>
/// <param name="Runs">How many there will be; null for no end.</param>
/// <param name="Settings">The overrides, which are checked against the config each time the schedule begins.</param>
internal sealed record SchedulePlan(
    string Name, double EverySeconds, int RunsDone = 0, int? Runs = null, JsonElement? Settings = null);

/// <summary>
/// The schedule on disk. The file's name says whether it is in force or has ended, because a full disk still allows a
/// rename, and a schedule that a fault ended must never be taken for one that a restart cut short.
/// </summary>
internal sealed class ScheduleFile(DataFolder data)
{
    private readonly string inForce = Path.Combine(data.Root, "schedule.json");
    private readonly string ended = Path.Combine(data.Root, "schedule.ended.json");

    public bool IsInForce => File.Exists(inForce);

    public bool HasEnded => File.Exists(ended);

    /// <summary>Null if there is none, or it is damaged.</summary>
    public SchedulePlan? Read()
    {
        try
        {
            return Disk.ReadJson(IsInForce ? inForce : ended, ApiJson.Default.SchedulePlan);
        }
        catch (Exception error) when (error is JsonException || Disk.IsFault(error))
        {
            return null;
        }
    }

    public void Write(SchedulePlan plan) => Disk.WriteJson(inForce, plan, ApiJson.Default.SchedulePlan);

    public void MarkEnded() => File.Move(inForce, ended, overwrite: true);

    public void Delete() => File.Delete(inForce);

    public void DeleteEnded() => File.Delete(ended);
}
