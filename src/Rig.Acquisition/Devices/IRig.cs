namespace Rig.Acquisition.Devices;

/// <summary>
/// An open device with one drive and some sensors, all in volts about mid-scale. Limits, ramps, calibration and
/// the record are the caller's work. One thread uses it at a time. Faults are a <see cref="RigException"/>.
/// </summary>
internal interface IRig : IDisposable
{
    /// <summary>What answered, in one line for people.</summary>
    string Identity { get; }

    /// <summary>
    /// Says what a run at about this period will really be. Nothing moves. A period that the rig cannot keep is
    /// refused with a <see cref="Settings.SettingsException"/>.
    /// </summary>
    RigPlan Prepare(double periodSeconds);

    /// <summary>
    /// Plays the whole drive as last prepared and hands over every tick in order. Returns at once, without
    /// throwing, when stopped. The caller follows every end with <see cref="Neutral"/>.
    /// </summary>
    /// <returns>Warnings for the user, such as faults that were recovered.</returns>
    IReadOnlyList<string> Run(IDrive drive, ITickSink sink, CancellationToken stop);

    /// <summary>
    /// Tells a simulation that the next run is a hit at this point, counted from 0. On a real rig a person does it.
    /// </summary>
    void ExpectHit(int point)
    {
    }

    /// <summary>Disables the amplifier and puts the output at neutral, whatever state the device is in.</summary>
    void Neutral();

    /// <summary>The plan with what only the last run could show, however that ended, such as its true lags.</summary>
    RigPlan Revise(RigPlan plan) => plan;
}

/// <summary>The drive, already ramped and limited. A rig may read as far ahead as it likes.</summary>
internal interface IDrive
{
    /// <summary>How many ticks it lasts.</summary>
    long Ticks { get; }

    /// <summary>Whether the run only listens, so that a rig which can leave its amplifier off does.</summary>
    bool IsSilent => false;

    /// <summary>Gives the next ticks, and returns how many: fewer than asked for only at the end.</summary>
    int Read(Span<double> volts);
}

/// <summary>
/// Takes a rig's ticks, from one thread at a time. It neither allocates nor throws, and never holds up a real rig.
/// </summary>
internal interface ITickSink
{
    /// <param name="tick">Counted from 0. A number out of turn ends the run as a gap.</param>
    /// <param name="seconds">
    /// When the tick fell, from when tick 0 was due. Used only if the plan has a software clock.
    /// </param>
    /// <param name="driveVolts">What was really applied, after rounding to a code.</param>
    /// <param name="sensorVolts">One value for each sensor, in the order of the settings.</param>
    void Add(long tick, double seconds, double driveVolts, ReadOnlySpan<double> sensorVolts);

    /// <summary>Whether a run goes on at this reading, for a rig that enforces the abort levels itself.</summary>
    bool Allows(int sensor, double volts) => true;

    /// <summary>
    /// Checks a reading that is not handed over as a tick for clipping and for the abort level: one from before a
    /// filter, or one whose tick was lost.
    /// </summary>
    void Sense(long tick, int sensor, double volts)
    {
    }
}
