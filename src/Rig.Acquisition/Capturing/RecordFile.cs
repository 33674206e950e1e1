using System.Runtime.InteropServices;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using Rig.Records;
using Rig.Records.Native;

namespace Rig.Acquisition.Capturing;

/// <summary>What a capture puts in its record besides the samples, and what can go wrong with the disk.</summary>
internal static partial class RecordFile
{
    private const int DiskFullOnUnix = 28;
    private const int DiskFullOnWindows = unchecked((int)0x80070070);
    private const int FileTooLargeSignal = 25;
    private const nint Ignore = 1;

    public static RecordHeader Header(Take take, RigPlan plan, DateTimeOffset start)
    {
        var (config, known) = (take.Config, take.Config.Identification);
        (string Flag, string? Text)[] identification =
        [
            ("modes", known.Modes is { } modes ? TomlText.Of(modes) : null),
            ("band", known.Band is var (low, high) ? $"{TomlText.Of(low)}:{TomlText.Of(high)}" : null),
            ("delay", known.DelaySeconds is { } delay ? TomlText.Of(delay) : null),
            ("input", take is { IsSilent: true, HitPoint: null } ? "none" : null),
            ("point", take.HitPoint is { } point ? config.Hammer.Points[point] : null),
            ("sensor-point", take.HitPoint is null ? null : config.Hammer.DrivingPoint),
            ("forget", config.Procedure.ForgetSeconds is { } seconds ? TomlText.Of(seconds) : null),
        ];
        return new RecordHeader(plan.PeriodSeconds, Channels(take, plan))
        {
            HasTimes = plan.Clock == ClockKind.Software,

            // A measured force is a smooth signal that was sampled, where a DAC's drive is a staircase.
            Hold = config.MeasuresInput || plan.IsBandLimited ? "bandlimited" : "zoh",
            Sensor = known.Sensor is { } sensor ? Spelling.Of(sensor) : null,
            Settings = config.ToToml(),
            ClockUncertainty = config.Rig.Clock.UncertaintyPpm / 1e6,
            Seed = config.Excitation.Seed,
            StartTime = start,
            Identification =
                identification.Where(pair => pair.Text is not null).ToDictionary(pair => pair.Flag, pair => pair.Text!),
        };
    }

    public static RecordChannel[] Channels(Take take, RigPlan plan)
    {
        var config = take.Config;
        var driveRole = take.IsSilent ? ChannelRole.Aside
            : !config.MeasuresInput ? ChannelRole.Input
            : plan.IsDriveInStep ? ChannelRole.Reference
            : ChannelRole.Aside;
        return
        [
            new(config.Drive.Name, driveRole) { Unit = config.Drive.Unit },
            .. config.Sensors.Zip(plan.LagsSeconds, (sensor, lag) => Channel(take, sensor, lag)),
        ];
    }

    public static RunEnd Ending(CaptureResult result, Lateness lateness, RigPlan plan)
    {
        var outcome = result.Outcome switch
        {
            Outcome.Done => RunOutcome.Done,
            Outcome.Failed => RunOutcome.Failed,
            _ => RunOutcome.Aborted,
        };
        return new RunEnd(outcome, result.Cause)
        {
            Warnings = result.Warnings,
            Counters = plan.Clock == ClockKind.Software ? lateness.Counters(plan.PeriodSeconds) : [],
        };
    }

    /// <summary>Starts the record, unless the disk plainly cannot hold it.</summary>
    public static RecordWriter Create(string path, RecordHeader header, long ticks)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        double needed = ticks * header.FrameWidth * sizeof(double);

        // Windows shares are not drives, and some other network file systems report no size.
        if (!folder.StartsWith(@"\\", StringComparison.Ordinal)
            && new DriveInfo(folder) is { IsReady: true, TotalSize: > 0 } disk && disk.AvailableFreeSpace < needed)
        {
            throw new RigException(
                $"The disk is too full: the record needs {needed / 1e6:G3} MB, "
                + $"and {folder} has {disk.AvailableFreeSpace / 1e6:G3} MB free.");
        }

        // Otherwise a limit on file size kills the process with the output still driven, where it should fail a write.
        if (!OperatingSystem.IsWindows())
        {
            _ = SetSignalAction(FileTooLargeSignal, Ignore);
        }

        return RecordWriter.Create(path, header);
    }

    /// <summary>Writes, and returns why that failed, or null.</summary>
    public static string? FaultOf(Action write)
    {
        try
        {
            write();
            return null;
        }
        catch (Exception error) when (
            error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file that has reached its size limit as an argument out of range.
            string cause = error.HResult is DiskFullOnUnix or DiskFullOnWindows ? "the disk is full"
                : error is ArgumentOutOfRangeException ? "it has reached the largest file size allowed"
                : error.Message.TrimEnd('.');
            return $"The record cannot be written: {cause}. What was written before is readable.";
        }
    }

    private static RecordChannel Channel(Take take, SensorSettings sensor, double lagSeconds)
    {
        var role = sensor.Role == SensorRole.Response ? ChannelRole.Output
            : take.IsInput(sensor) ? ChannelRole.Input
            : ChannelRole.Aside;
        return new(sensor.Name, role) { Unit = sensor.Unit, LagSeconds = lagSeconds };
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetSignalAction(int signal, nint action);
}
