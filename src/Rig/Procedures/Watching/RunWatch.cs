using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;
using Rig.Identification.Tracking;
using Rig.Results;

namespace Rig.Procedures.Watching;

/// <summary>A run so far, as the terminal and the HTTP API show it.</summary>
/// <param name="Seconds">How long the rig has been running, over all its captures.</param>
/// <param name="Modes">The latest estimate.</param>
/// <param name="Sensor">What the gains take the sensors to measure.</param>
/// <param name="Activity">What the run is doing now.</param>
/// <param name="MostSeconds">The most that a run to a precision may take.</param>
/// <param name="Precision">The share of each damping that it aims at.</param>
/// <param name="ForgetSeconds">The age at which the estimate forgets a sample.</param>
/// <param name="Hammer">Where a hammer test stands.</param>
internal sealed record LiveStatus(
    double Seconds,
    IReadOnlyList<ModeEntry> Modes,
    string Sensor,
    string Activity,
    double? MostSeconds = null,
    double? Precision = null,
    double? ForgetSeconds = null,
    HammerStatus? Hammer = null);

/// <summary>
/// A window on a run that any thread may look through, and the way in for a person's orders. The thread that conducts
/// the run tells it what happens, and it estimates the modes on a thread of its own.
/// </summary>
/// <param name="config">The run's config.</param>
/// <param name="say">Told of each event that is worth a line of its own, between captures.</param>
internal sealed class RunWatch(Config config, Action<string>? say = null) : IDisposable
{
    private readonly Estimator estimator = new();
    private readonly Lock gate = new();
    private Estimate estimate = Estimate.None;
    private string activity = "Waiting for the rig";
    private HammerStatus? hammer;
    private double earlierSeconds;
    private SampleRing? earlierRing;
    private int generation;

    public LiveView View { get; } = new(ModeTracker.NeededTicks);

    /// <summary>Null unless the run is a hammer test.</summary>
    public HammerDesk? Desk { get; } = config.Procedure.Kind == ProcedureKind.Hammer ? new(config.Hammer.Points) : null;

    public LiveStatus Status
    {
        get
        {
            lock (gate)
            {
                var (procedure, capture) = (config.Procedure, Capture);
                bool isDesigned = procedure.Kind == ProcedureKind.Precision;
                return new(
                    earlierSeconds + (capture?.Ticks * capture?.PeriodSeconds ?? 0),
                    [.. estimate.Modes.Select(ModeEntry.Of)],
                    Words.Sensors.WordFor(estimate.Sensor),
                    activity,
                    isDesigned ? config.Experiment.DurationSeconds : null,
                    isDesigned ? procedure.Precision : null,
                    procedure.ForgetSeconds,
                    hammer is { Phase: HammerPhase.Arming } ? hammer with { Phase = PhaseOf(capture) } : hammer);
            }
        }
    }

    /// <summary>The capture that is going on, if one is.</summary>
    private LiveSnapshot? Capture => View.Samples == earlierRing ? null : View.Snapshot(0);

    public void Say(string text) => say?.Invoke(text);

    public void Announce(string doing, HammerStatus? status = null)
    {
        lock (gate)
        {
            (activity, hammer) = (doing, status);
        }
    }

    /// <summary>Estimates the modes of the capture that is about to begin.</summary>
    /// <param name="take">Its orders.</param>
    /// <param name="goesOn">Whether it adds to the estimate that is shown, and does not start afresh.</param>
    public void Follow(Take take, bool goesOn)
    {
        Func<CancellationToken, Estimate>? update = null;
        var (known, before) = (goesOn ? estimate : Estimate.None, View.Samples);
        Follow(end =>
        {
            update ??= View.Samples is { } ring && ring != before
                ? LiveModes.For(take, View.Snapshot(0)!.Plan, ring, known)
                : null;
            return update?.Invoke(end);
        });
    }

    /// <summary>Shows what some work gives, once the estimator's thread has had time for it.</summary>
    public void ShowLater(Func<CancellationToken, Estimate> work)
    {
        var once = default(Estimate);
        Follow(end => once ??= work(end));
    }

    /// <summary>Shows some modes in place of the running estimate.</summary>
    public void Show(Estimate found)
    {
        lock (gate)
        {
            (estimate, generation) = (found, generation + 1);
            estimator.Follow(null);
        }
    }

    public void EndCapture()
    {
        lock (gate)
        {
            earlierSeconds += Capture is { } ended ? ended.Ticks * ended.PeriodSeconds : 0;
            earlierRing = View.Samples;
        }
    }

    public void Dispose() => estimator.Dispose();

    private HammerPhase PhaseOf(LiveSnapshot? capture) =>
        capture is { IsTriggered: true } ? HammerPhase.Recording
        : capture?.Ticks >= config.Hammer.LeadTicks ? HammerPhase.Armed
        : HammerPhase.Arming;

    private void Follow(Func<CancellationToken, Estimate?> update)
    {
        lock (gate)
        {
            // An update that was under way when its work was replaced must not show what it finds.
            int own = ++generation;
            estimator.Follow(end =>
            {
                var found = update(end);
                lock (gate)
                {
                    estimate = own == generation && found is not null ? found : estimate;
                }
            });
        }
    }
}
