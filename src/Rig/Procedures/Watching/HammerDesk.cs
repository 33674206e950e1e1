using System.Text.Json.Serialization;
using Rig.Results;

namespace Rig.Procedures.Watching;

[JsonConverter(typeof(LowerCaseEnum<HammerAction>))]
internal enum HammerAction
{
    /// <summary>Forget a point's hits, and take them again.</summary>
    Redo,

    /// <summary>Go on to the next point, with the hits that this one has.</summary>
    Skip,

    /// <summary>End the test, and find the modes in the hits so far.</summary>
    Finish,
}

/// <summary>What the person at a hammer test asks for.</summary>
/// <param name="Action">What to do.</param>
/// <param name="Point">The point to redo; by default, the one that was hit last.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record HammerOrder(HammerAction Action, string? Point = null);

[JsonConverter(typeof(LowerCaseEnum<HammerPhase>))]
internal enum HammerPhase
{
    Arming,
    Armed,
    Recording,

    /// <summary>Every point is done, and one can still be redone.</summary>
    Review,
}

internal sealed record PointStatus(string Name, int Hits, bool Skipped);

/// <summary>Where a hammer test stands.</summary>
/// <param name="Phase">What the rig is doing.</param>
/// <param name="HitsEach">How many good hits a point needs.</param>
/// <param name="Points">Each point's good hits so far.</param>
/// <param name="Point">The one to hit now.</param>
/// <param name="LastHit">The verdict on the last hit.</param>
/// <param name="LastHitGood">Whether that hit was kept.</param>
internal sealed record HammerStatus(
    HammerPhase Phase,
    int HitsEach,
    IReadOnlyList<PointStatus> Points,
    string? Point = null,
    string? LastHit = null,
    bool? LastHitGood = null);

/// <summary>Carries a person's orders, from any thread, to a hammer test.</summary>
internal sealed class HammerDesk(IReadOnlyList<string> points)
{
    private const int MostWaiting = 100;

    private readonly Lock gate = new();
    private readonly List<HammerOrder> orders = [];
    private CancellationTokenSource? interrupted;

    /// <exception cref="UsageException">It names no point of the test.</exception>
    public void Give(HammerOrder order)
    {
        if (order.Point is { } point && (order.Action != HammerAction.Redo || !points.Contains(point)))
        {
            throw new UsageException(order.Action == HammerAction.Redo
                ? $"The test has no point '{point}'. Its points run from '{points[0]}' to '{points[^1]}'."
                : "Only redo takes a point.");
        }

        lock (gate)
        {
            orders.AddRange(orders.Count < MostWaiting ? [order] : []);
            interrupted?.Cancel();
        }
    }

    /// <summary>Waits for something that an order or a stop cuts short, and returns the orders that came.</summary>
    public HammerOrder[] During(Action<CancellationToken> wait, CancellationToken stop)
    {
        using var interrupt = CancellationTokenSource.CreateLinkedTokenSource(stop);
        if (TakeOrders(interrupt) is [_, ..] waiting)
        {
            return waiting;
        }

        HammerOrder[] given;
        try
        {
            wait(interrupt.Token);
        }
        finally
        {
            given = TakeOrders(null);
        }

        return given;
    }

    private HammerOrder[] TakeOrders(CancellationTokenSource? next)
    {
        lock (gate)
        {
            HammerOrder[] taken = [.. orders];
            orders.Clear();
            interrupted = taken.Length == 0 ? next : null;
            return taken;
        }
    }
}
