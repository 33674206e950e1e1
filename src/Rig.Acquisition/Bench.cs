using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Probing;

namespace Rig.Acquisition;

/// <summary>
/// A rig that this process has to itself. The device is opened afresh for each job, so one that was unplugged
/// works again when it is back. Jobs from several threads take turns.
/// </summary>
internal sealed class Bench : IDisposable
{
    private readonly DeviceLocks locks = new();
    private readonly Lock turn = new();
    private readonly Config claimed;

    private Bench(Config config) => claimed = config;

    /// <exception cref="RigException">Another process has the rig.</exception>
    public static Bench Claim(Config config)
    {
        var bench = new Bench(config);
        try
        {
            bench.TakeLocks(config);
            return bench;
        }
        catch (RigException)
        {
            bench.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Runs one experiment into a new record. It throws only before anything moves, and then leaves no record;
    /// every later end is in the result, with the output neutral.
    /// </summary>
    /// <param name="config">The claimed config, or that config with overrides.</param>
    /// <param name="recordPath">A file that does not exist yet.</param>
    /// <param name="live">Where the samples can be watched.</param>
    /// <param name="stop">Ends the run at once.</param>
    public CaptureResult Capture(Config config, string recordPath, LiveView? live, CancellationToken stop) =>
        Hold(session => session.Capture(Take.Of(config), recordPath, live, stop), stop);

    /// <summary>Keeps the rig for a job of several captures.</summary>
    public T Hold<T>(Func<Session, T> job, CancellationToken stop)
    {
        lock (turn)
        {
            using var session = new Session(config => Open(config, stop));
            return job(session);
        }
    }

    /// <summary>Shakes hands and listens to the sensors, with the output at neutral.</summary>
    public ProbeReport Probe(CancellationToken stop) => Probe(clockSeconds: null, stop);

    /// <summary>The same, for as many seconds as are given, to measure the rig's clock against the host's.</summary>
    public ProbeReport Probe(double? clockSeconds, CancellationToken stop) =>
        Use(rig => Probing.Probe.Run(claimed, rig, clockSeconds, new SystemClock(), stop), stop);

    /// <summary>Forces the output to neutral, as after a crash, and returns what answered.</summary>
    public string Neutral() => Use(
        rig =>
        {
            rig.Neutral();
            return rig.Identity;
        },
        CancellationToken.None);

    public void Dispose() => locks.Dispose();

    private T Use<T>(Func<IRig, T> job, CancellationToken stop)
    {
        lock (turn)
        {
            using var rig = Open(claimed, stop);
            return job(rig);
        }
    }

    private IRig Open(Config config, CancellationToken stop)
    {
        // A link such as /dev/serial/by-id/... may lead elsewhere since the claim.
        TakeLocks(config);
        return config.Rig.Open(stop);
    }

    private void TakeLocks(Config config)
    {
        foreach (string device in config.Rig.Devices)
        {
            locks.Take(device);
        }
    }
}
