using Rig.Acquisition.Numerics;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Simulated;

/// <summary>The [simulated.hammer] table: a person with a hammer, who sometimes gets it wrong.</summary>
/// <param name="ForceVolts">The usual peak of a hit.</param>
/// <param name="PauseSeconds">The usual time from arming to the hit.</param>
/// <param name="DoubleShare">The share of hits that bounce.</param>
/// <param name="OverloadShare">The share that are far too hard.</param>
/// <param name="WeakShare">The share that are far too soft.</param>
internal sealed record SimulatedHammer(
    double ForceVolts, double PauseSeconds, double DoubleShare, double OverloadShare, double WeakShare)
{
    /// <summary>The usual hit takes this share of the converter's range, give or take this share of itself.</summary>
    private const double UsualShare = 0.4, Spread = 0.15;

    /// <summary>The sizes of the bad hits and of a bounce, as multiples of the usual one.</summary>
    private const double Hard = 4, Soft = 0.15, Bounce = 0.4;

    private const double BounceTicks = 25;

    public static SimulatedHammer Read(Section section, double rangeVolts)
    {
        var hammer = new SimulatedHammer(
            section.Number("force_v", UsualShare * rangeVolts, 1e-6, ChannelSettings.MostVolts),
            section.Number("pause_s", 1, 0, 3600),
            section.Number("double_share", 0.1, 0, 1),
            section.Number("overload_share", 0.05, 0, 1),
            section.Number("weak_share", 0.1, 0, 1));
        section.Require(
            hammer.DoubleShare + hammer.OverloadShare + hammer.WeakShare <= 1 + 1e-9,
            "weak_share",
            "comes to more than 1 with double_share and overload_share");
        return hammer;
    }

    /// <summary>The table of a force sensor for a config that has none, so that any config can be hit.</summary>
    public static Entry? SensorFor(Entry config)
    {
        const string Place = "the simulated hammer";
        var force = new Entry(Spelling.Of(SensorRole.Force), Place);
        var sensors = config.Keys.GetValueOrDefault("sensor")?.Value as List<Entry> ?? [];
        return sensors.Exists(one => one.IsTable && force.Value.Equals(one.Keys.GetValueOrDefault("role")?.Value))
            ? null
            : Entry.Table(Place).With("name", new("hammer", Place)).With("role", force);
    }

    /// <summary>One hit, no sooner than the rig can see it.</summary>
    public Blows Hit(SeededRandom random, double periodSeconds, int leadTicks)
    {
        double tick = leadTicks + BounceTicks + (PauseSeconds / periodSeconds * (0.5 + random.Uniform()));
        double volts = Size(random), luck = random.Uniform();
        return luck < DoubleShare ? new([(tick, volts), (tick + BounceTicks, Bounce * volts)])
            : luck < DoubleShare + OverloadShare ? new([(tick, Hard * volts)])
            : luck < DoubleShare + OverloadShare + WeakShare ? new([(tick, Soft * volts)])
            : new([(tick, volts)]);
    }

    /// <summary>Clean taps at even intervals, the first after a tenth of one.</summary>
    public Blows Taps(SeededRandom random, double everyTicks, long ticks) =>
        new(Enumerable.Range(0, (int)(ticks / everyTicks) + 1).Select(tap => ((tap + 0.1) * everyTicks, Size(random))));

    private double Size(SeededRandom random) => ForceVolts * (1 + (Spread * ((2 * random.Uniform()) - 1)));
}
