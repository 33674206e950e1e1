using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Devices;

/// <summary>Who decides when a tick falls.</summary>
internal enum ClockKind
{
    /// <summary>A timer: tick k falls at exactly k periods.</summary>
    Hardware,

    /// <summary>A thread that may be late, so the true instants are recorded.</summary>
    Software,

    /// <summary>Simulated time, which can wait for the disk.</summary>
    Virtual,
}

/// <summary>The lowest and highest code of a converter, in volts about mid-scale.</summary>
internal readonly record struct VoltRange(double Low, double High)
{
    public bool Clips(double volts) => volts <= Low || volts >= High;
}

/// <summary>What a rig will really do.</summary>
/// <param name="PeriodSeconds">The period that its clock gives.</param>
/// <param name="Clock">Who keeps that period.</param>
/// <param name="LagsSeconds">For each sensor, how long after the drive's update it is sampled.</param>
/// <param name="DriveRange">What the output can give.</param>
/// <param name="DriveStepVolts">One code of the output, so that rounding never passes the drive's limit.</param>
/// <param name="SensorRange">What the inputs can read. A reading at either end is clipped.</param>
internal sealed record RigPlan(
    double PeriodSeconds,
    ClockKind Clock,
    IReadOnlyList<double> LagsSeconds,
    VoltRange DriveRange,
    double DriveStepVolts,
    VoltRange SensorRange)
{
    /// <summary>How far the output can go from neutral both ways.</summary>
    public double DriveReachVolts => Math.Min(-DriveRange.Low, DriveRange.High);

    /// <summary>A drive of fewer than four of the output's codes is mostly rounding.</summary>
    public double FaintestVolts => 4 * DriveStepVolts;

    /// <summary>
    /// Whether ticks are filtered from faster converters, so that the drive is smooth and not a staircase. Such a rig
    /// passes the converters' own extremes to <see cref="ITickSink.Sense"/>.
    /// </summary>
    public bool IsBandLimited { get; init; }

    /// <summary>
    /// False if the output has a clock of its own or is altered on its way, so the drive is no reference.
    /// </summary>
    public bool IsDriveInStep { get; init; } = true;

    /// <summary>What is amiss with the rig itself, however a run on it goes.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <exception cref="SettingsException">The output cannot give this peak.</exception>
    public void Require(double peakVolts)
    {
        if (peakVolts > DriveReachVolts || peakVolts < DriveStepVolts)
        {
            throw new SettingsException(
                $"excitation.peak_v is {peakVolts} V, "
                + $"but this rig's output gives from {DriveStepVolts:G3} to {DriveReachVolts:G5} V about neutral.");
        }
    }
}
