using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Capturing;

/// <summary>
/// A rig that stays open for several captures, since opening one may reset its board. Between them it is neutral.
/// </summary>
/// <param name="open">Opens the rig of a config.</param>
internal sealed class Session(Func<Config, IRig> open) : IDisposable
{
    private (Config Config, IRig Rig)? current;

    /// <summary>What a capture with this config will really be. Nothing moves.</summary>
    public RigPlan Plan(Config config) => RigFor(config).Prepare(config.Experiment.PeriodSeconds);

    /// <summary>
    /// Makes one capture into a new record. It throws only before anything moves, and then leaves no record; every
    /// later end is in the result, with the output neutral.
    /// </summary>
    public CaptureResult Capture(Take take, string recordPath, LiveView? live, CancellationToken stop) =>
        new Capture(take, RigFor(take.Config)).Run(recordPath, live, stop);

    public void Dispose()
    {
        var rig = current?.Rig;
        current = null;
        rig?.Dispose();
    }

    private IRig RigFor(Config config)
    {
        if (current?.Config != config)
        {
            Dispose();
            current = (config, open(config));
        }

        return current.Value.Rig;
    }
}
