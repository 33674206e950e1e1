using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Simulated;

/// <summary>One mode of the simulated structure, with a gain for each response sensor.</summary>
internal sealed record SimulatedMode(double FrequencyHz, double DampingRatio, IReadOnlyList<double> Gains)
{
    public double Omega => Math.Tau * FrequencyHz;

    /// <summary>The modal mass at the drive point, which sets how much a shaker or a joint matters to it.</summary>
    public double MassKg { get; init; } = 1;

    /// <summary>Its motion across the joint, as a share of its motion at the drive point.</summary>
    public double AtJoint { get; init; } = 1;

    /// <summary>Its motion at each of the hammer's points, as a share of its motion at the drive point.</summary>
    public IReadOnlyList<double> AtPoints { get; init; } = [1];

    public double DriftHzPerSecond { get; init; }

    /// <summary>The mode as a force at one of the hammer's points meets it.</summary>
    public SimulatedMode HitAt(int point) => this with { Gains = [.. Gains.Select(gain => gain * AtPoints[point])] };
}

/// <summary>The [simulated] table.</summary>
internal sealed class SimulatedSettings : IRigSettings
{
    private static readonly (double Hz, double Damping, double Gain)[] BuiltInModes =
        [(12, 0.02, 0.6), (47, 0.015, -0.35), (113, 0.01, 0.15)];

    public SimulatedSettings(Section section, IReadOnlyList<SensorSettings> sensors, int seed, HammerSettings test)
    {
        (Seed, HammerTest) = (seed, test);
        SensorCount = sensors.Count;
        int force = sensors.ToList().FindIndex(sensor => sensor.Role == SensorRole.Force);
        ForceSensor = force < 0 ? null : force;
        Paced = section.Flag("paced", false);
        Sensor = section.Choice("sensor", SensorKind.Displacement);
        NoiseVolts = section.Number("noise_v", 0.01, 0, ChannelSettings.MostVolts);
        double spanVolts = 2 * section.Number("range_v", 10, 0.001, ChannelSettings.MostVolts);
        Adc = new Converter(section.Integer("adc_bits", 16, 4, 24), spanVolts);
        Dac = new Converter(section.Integer("dac_bits", 16, 4, 24), 20);
        AmbientVolts = section.Number("ambient_v", 0.5, 0, ChannelSettings.MostVolts);
        TapSeconds = section.OptionalNumber("tap_every_s", 0.1, 86_400);
        Hammer = SimulatedHammer.Read(
            section.Has("hammer") ? section.Table("hammer") : new("hammer", Entry.Table("")), spanVolts / 2);
        Shaker = section.Has("shaker") ? ShakerSettings.Read(section.Table("shaker")) : null;
        Joint = section.Has("joint") ? JointSettings.Read(section.Table("joint")) : null;
        bool builtIn = !section.Has("mode");
        var modes = section.Tables("mode", BuiltInModes.Length, 40);
        Modes = [.. modes.Select((table, index) => ReadMode(table, index, builtIn))];
    }

    public int Seed { get; }

    public int SensorCount { get; }

    /// <summary>The index of the sensor that reads the force, if one does.</summary>
    public int? ForceSensor { get; }

    public HammerSettings HammerTest { get; }

    public SimulatedHammer Hammer { get; }

    /// <summary>The deviation of the random force that moves the structure while the rig listens.</summary>
    public double AmbientVolts { get; }

    /// <summary>If set, the structure is tapped this often instead.</summary>
    public double? TapSeconds { get; }

    public ShakerSettings? Shaker { get; }

    public JointSettings? Joint { get; }

    /// <summary>Whether anything is attached that couples the modes.</summary>
    public bool IsLoaded => Shaker is not null || Joint is not null;

    /// <summary>Whether a run takes as long as it would on a real rig.</summary>
    public bool Paced { get; }

    public SensorKind Sensor { get; }

    public double NoiseVolts { get; }

    public Converter Adc { get; }

    public Converter Dac { get; }

    public IReadOnlyList<SimulatedMode> Modes { get; }

    public IReadOnlyList<string> Devices => [];

    public bool IsInRealTime => Paced;

    public IRig Open(CancellationToken stop) => new SimulatedRig(this, new SystemClock());

    private static double[] BarShape(int mode, int places) =>
        [.. Enumerable.Range(0, places).Select(place => Math.Cos(Math.PI * (mode + 1) * place / (places + 0.7)))];

    private SimulatedMode ReadMode(Section table, int index, bool builtIn)
    {
        var usual = builtIn ? BuiltInModes[index] : (Hz: 1, Damping: 0.02, Gain: 0.3);
        double hz = table.Number("frequency_hz", usual.Hz, 0.001, ExperimentSettings.HighestRateHz);
        double damping = table.Number("damping_ratio", usual.Damping, 0, 0.99);

        // The shapes of a free bar, scaled so that every kind of sensor gives about the same volts.
        double gain = usual.Gain / Math.Pow(Math.Tau * hz, (int)Sensor);
        int responses = SensorCount - (ForceSensor is null ? 0 : 1);
        double[] shape = Array.ConvertAll(BarShape(index, responses), motion => gain * motion);
        double[] gains = table.Numbers("gains", SensorSettings.MostSensors, -1e9, 1e9, shape)!;
        table.Require(builtIn || table.Has("frequency_hz"), "frequency_hz", "is missing");
        string each = ForceSensor is null ? "each sensor" : "each sensor but the force";
        table.Require(
            gains.Length == responses, "gains", $"must have one number for {each}: {responses}, not {gains.Length}");
        int points = HammerTest.Points.Count;
        double[] atPoints =
            table.Numbers("at_points", HammerSettings.MostPoints, -1000, 1000) ?? BarShape(index, points);
        table.Require(
            atPoints.Length >= points,
            "at_points",
            $"must have one number for each of hammer.points: {points}, not {atPoints.Length}");
        return new SimulatedMode(hz, damping, gains)
        {
            AtPoints = atPoints,
            DriftHzPerSecond = IsLoaded ? 0 : table.OptionalNumber("drift_hz_per_s", -1e6, 1e6) ?? 0,
            MassKg = IsLoaded ? table.Number("modal_mass_kg", 1, 1e-9, 1e9) : 1,
            AtJoint = Joint is null ? 1 : table.Number("at_joint", 1, -1000, 1000),
        };
    }
}
