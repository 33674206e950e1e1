using Rig.Acquisition.Configuration;
using Rig.Daemon.Guards;

namespace Rig.Daemon;

/// <param name="Config">The rig, its limits, and the experiment that a request overrides.</param>
/// <param name="DataFolder">Holds a folder for each run.</param>
/// <param name="Addresses">Where to listen.</param>
/// <param name="Access">Who is let in.</param>
internal sealed record DaemonOptions(
    Config Config, string DataFolder, IReadOnlyList<ListenAddress> Addresses, Access Access)
{
    public const int UsualUploadMegabytes = 256;

    public long MostUploadBytes { get; init; } = (long)UsualUploadMegabytes << 20;

    /// <summary>Whether a schedule that a restart cut short goes on with nobody there to allow it.</summary>
    public bool ResumesSchedule { get; init; } = Config.Drive.ResumesSchedule;

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
