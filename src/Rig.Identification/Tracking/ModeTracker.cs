namespace Rig.Identification.Tracking;

/// <summary>
/// Follows the modes of a capture as it goes on. Each update transforms a window of bounded size and takes a few steps
/// of block descent from the last estimate, so its cost does not grow with the capture's length.
/// <list type="bullet">
/// <item>An excitation that repeats is summed period on period, which loses nothing.</item>
/// <item>Any other fills one window after another, and what each says of a pole is the prior of the next.</item>
/// <item>With forgetting the window slides, or if the memory is longer than a window, the priors fade.</item>
/// </list>
/// </summary>
internal sealed class ModeTracker
{
    /// <summary>
    /// The source should hold this many of its latest ticks, or an update that comes late loses some.
    /// </summary>
    public const int NeededTicks = 2 * WindowTicks;

    private const int WindowTicks = 1 << 16;
    private const int FewestTicks = 200;

    /// <summary>
    /// A delay that is found is taken out only if it is longer than the polynomials of a block can follow.
    /// </summary>
    private const int ShortestDelayTicks = 4;

    private readonly TrackingOptions options;
    private readonly SampleWindow window;
    private readonly ModeList modes;
    private readonly double? forgetTicks;
    private readonly bool sums;

    /// <param name="options">What is known of the capture.</param>
    /// <param name="known">The modes that earlier captures of the same structure gave.</param>
    public ModeTracker(TrackingOptions options, IEnumerable<Mode> known)
    {
        (this.options, forgetTicks) = (options, options.ForgetSeconds / options.PeriodSeconds);
        sums = options.RepeatTicks is not null && forgetTicks is null;
        var repeat = options.RepeatTicks ?? 1;
        var capacity =
            sums ? repeat * Math.Max(WindowTicks / repeat, 1) : Math.Min(forgetTicks ?? WindowTicks, WindowTicks);
        window = new(options.Outputs + 1, (int)Math.Max(capacity, FewestTicks));
        window.Restart(0, (int)Math.Round((options.DelaySeconds ?? 0) / options.PeriodSeconds));
        modes = new(known.Where(mode => mode.DampingStd > 0).Select(mode => TrackedMode.From(mode, options)));
    }

    /// <summary>The modes in the band that have stood clear for some updates, in rising frequency.</summary>
    public IReadOnlyList<Mode> Modes =>
    [
        .. modes.Listed.Where(mode => double.IsFinite(mode.PoleStd)).Select(Read)
            .Where(mode => mode.FrequencyHz >= options.Band.LowHz && mode.FrequencyHz <= options.Band.HighHz),
    ];

    private bool Slides => forgetTicks <= WindowTicks;

    /// <summary>Takes in the samples that have come since the last update.</summary>
    public void Update(ISampleSource source)
    {
        var (ticks, before) = (source.Ticks, window.End);
        if (ticks == before || !Advance(source, ticks) || window.Count < FewestTicks)
        {
            return;
        }

        var lines = Lines();
        if (options.DelaySeconds is null && window is { Start: 0, Delay: 0 }
            && Latency.Of(lines) is >= ShortestDelayTicks and var delay)
        {
            // The spike may lie a little after the true delay, and then the outputs would seem to lead the input.
            window.Restart(0, delay - ShortestDelayTicks / 2);
            if (!Advance(source, ticks))
            {
                return;
            }

            lines = Lines();
        }

        modes.Update(lines);
    }

    /// <summary>Updates as often as it takes to skip none of the samples, for a source that keeps them all.</summary>
    public void CatchUp(ISampleSource source)
    {
        for (long before = -1; window.End != before && window.End < source.Ticks;)
        {
            before = window.End;
            Update(source);
        }
    }

    private LineSpectra Lines() =>
        window.Transform(options.FromHz(options.Band.LowHz), options.FromHz(options.Band.HighHz));

    private bool Advance(ISampleSource source, long ticks)
    {
        if (Slides)
        {
            window.Restart(Math.Max(ticks - window.Capacity, 0), window.Delay);
        }
        else if (!sums && window.Count == window.Capacity)
        {
            BeginWindow(window.End);
        }

        // If the estimate has fallen behind the rig, it skips to the latest samples.
        for (var attempt = 0; attempt < 2; attempt++)
        {
            if (window.TryAdvance(source, sums ? ticks : Math.Min(ticks, window.Start + window.Capacity)))
            {
                return true;
            }

            ticks = source.Ticks;
            BeginWindow(Math.Max(ticks - Math.Min(window.Capacity, WindowTicks), window.End));
        }

        return false;
    }

    private void BeginWindow(long start)
    {
        var kept = Slides ? 0 : Math.Exp((window.Start - start) / forgetTicks ?? 0);
        modes.Change(mode =>
        {
            var information = mode.Information + (mode.Earlier?.Information ?? 0);
            var earlier = kept > 0 && information > 0 && mode.IsListed
                ? new TrackedMode.Memory(
                    Read(mode) with { Evidence = Math.Sqrt(kept) * mode.Evidence }, mode.Pole, kept * information)
                : null;
            return mode with { Earlier = earlier, Information = 0, Gain = 0, ResidueVariances = [] };
        });
        window.Restart(start, window.Delay);
    }

    private Mode Read(TrackedMode mode) =>
        mode.Read(options, options.DelaySeconds / options.PeriodSeconds - window.Delay ?? 0);
}
