using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Hits;

/// <summary>
/// Lets one hit through to the record: the rows from shortly before the force leaves its level at rest, until the
/// record is full. That level is the mean of the rows before, so an offset or a slow drift does not set it off.
/// </summary>
internal sealed class Trigger
{
    /// <summary>The usual trigger level, as a share of the force sensor's range.</summary>
    private const double TriggerShare = 0.03;

    /// <summary>
    /// The usual weakest hit is this many times the trigger level, so that a weak one is seen and named.
    /// </summary>
    private const double WeakestOverTrigger = 3;

    private readonly HammerSettings settings;
    private readonly SensorSettings hammer;
    private readonly int forceColumn;
    private readonly int width;
    private readonly double levelVolts;
    private readonly double weakestVolts;
    private readonly double[] lead;
    private readonly double[] force;
    private double leadSum;
    private long waited;

    /// <param name="settings">The lengths and the levels.</param>
    /// <param name="hammer">The force sensor.</param>
    /// <param name="roomVolts">How far that sensor can go from rest.</param>
    /// <param name="forceColumn">Where its value is in a row.</param>
    /// <param name="width">The values in a row.</param>
    public Trigger(HammerSettings settings, SensorSettings hammer, double roomVolts, int forceColumn, int width)
    {
        (this.settings, this.hammer, this.forceColumn, this.width) = (settings, hammer, forceColumn, width);
        levelVolts = settings.TriggerVolts ?? Math.Min(TriggerShare * roomVolts, settings.WeakestVolts ?? roomVolts);
        weakestVolts = settings.WeakestVolts ?? (levelVolts * WeakestOverTrigger);
        lead = new double[settings.LeadTicks * width];
        force = new double[settings.RecordTicks];
    }

    /// <summary>How many rows it has let through.</summary>
    public int Passed { get; private set; }

    public bool IsComplete => Passed == force.Length;

    /// <summary>Takes the next row, and hands on those that belong to the hit.</summary>
    public void Take(ReadOnlySpan<double> row, Action<ReadOnlySpan<double>> record)
    {
        int count = settings.LeadTicks;
        if (Passed == 0 && waited >= count && Math.Abs(Volts(row) - (leadSum / count)) >= levelVolts)
        {
            for (long tick = waited - count; tick < waited; tick++)
            {
                Pass(LeadRow(tick), record);
            }
        }

        if (Passed == 0)
        {
            var oldest = LeadRow(waited++);
            leadSum += Volts(row) - Volts(oldest);
            row.CopyTo(oldest);
        }
        else if (!IsComplete)
        {
            Pass(row, record);
        }
    }

    /// <summary>The hit, as far as it was recorded; null if none came.</summary>
    public Hit? Hit(double periodSeconds) => Passed == 0
        ? null
        : HitJudge.Of(force.AsSpan(0, Passed), settings.LeadTicks, weakestVolts, hammer, periodSeconds);

    private double Volts(ReadOnlySpan<double> row) => row[forceColumn] / hammer.UnitsPerVolt;

    private Span<double> LeadRow(long tick) => lead.AsSpan((int)(tick % settings.LeadTicks) * width, width);

    private void Pass(ReadOnlySpan<double> row, Action<ReadOnlySpan<double>> record)
    {
        force[Passed++] = Volts(row);
        record(row);
    }
}
