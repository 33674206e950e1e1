namespace Rig.Acquisition.Devices;

/// <summary>How one play of a drive went.</summary>
/// <param name="Warnings">The rig's own.</param>
/// <param name="Fault">Why the rig failed, or could not be made neutral; null if all is well.</param>
internal sealed record Playback(IReadOnlyList<string> Warnings, string? Fault)
{
    /// <summary>
    /// Plays on a thread of its own, which also makes the output neutral, so that nothing else can delay that.
    /// </summary>
    public static Task<Playback> Start(IRig rig, IDrive drive, ITickSink sink, CancellationToken stop) =>
        Task.Factory.StartNew(
            () => Play(rig, drive, sink, stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

    private static Playback Play(IRig rig, IDrive drive, ITickSink sink, CancellationToken stop)
    {
        const string NotNeutral = "The output could not be set to neutral, so switch the amplifier off.";
        IReadOnlyList<string> warnings = [];
        string? fault = FaultOf(() => warnings = stop.IsCancellationRequested ? [] : rig.Run(drive, sink, stop));
        if (FaultOf(rig.Neutral) is { } stuck)
        {
            fault = $"{fault} {NotNeutral} {(stuck == fault ? "" : stuck)}".Trim();
        }

        return new Playback(warnings, fault);
    }

    // Even a bug in a driver must end with a neutral output and a whole record.
    private static string? FaultOf(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (Exception error)
        {
            NLog.LogManager.GetLogger("rig").Debug(error, "The rig failed");
            return error is RigException ? error.Message : $"The rig's driver failed: {error.Message}";
        }
    }
}
