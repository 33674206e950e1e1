using Rig.Acquisition.Configuration;
using Rig.Acquisition.Numerics;

namespace Rig.Benchmarks.Faults;

/// <summary>One fault, some time into a run.</summary>
/// <param name="Seconds">When it happens.</param>
/// <param name="Kind">One of `emulate --fault`, or one that happens to the host.</param>
/// <param name="Amount">Its length or size, if its kind has one.</param>
internal sealed record Fault(double Seconds, string Kind, double? Amount)
{
    public const string HostPause = "host-pause";
    public const string HostCrash = "host-crash";
    public const string UserStop = "user-stop";
    public const string Knock = "knock";

    /// <summary>A cut or a stall this long outlasts the run.</summary>
    public const double Lasting = 5;

    public bool IsOnHost => Kind is HostPause or HostCrash or UserStop;

    /// <summary>Whether the output must go to neutral because of this fault, whatever else happens.</summary>
    public bool MustEndRun =>
        Kind is HostCrash or UserStop or Knock or "reset" or "power" or "hang" or "unplug" || Amount == Lasting;

    /// <summary>Whether the chip goes through its bootloader, during which nothing can write to the DAC.</summary>
    public bool Reboots => Kind is "reset" or "power";

    public override string ToString() => Amount is null ? $"{Seconds:F3}:{Kind}" : $"{Seconds:F3}:{Kind}:{Amount:G4}";
}

/// <summary>A run and the faults that it meets, drawn at random.</summary>
internal sealed record Scenario(Config Config, IReadOnlyList<Fault> Faults)
{
    public const double AbortVolts = 1.5;

    // The last fault comes early enough that the run's own end cannot pass for a quick reaction to it.
    private const double RunSeconds = 0.5;
    private const double LastFaultSeconds = 0.15;
    private const double AloneShare = 0.3;
    private const int MostTogether = 8;
    private const double PwmShare = 0.15;

    // The lowest rate, usual ones, and the highest for each count of sensors.
    private static readonly (double RateHz, int Sensors)[] Rates =
    [
        (31, 1), (100, 4), (200, 1), (200, 2), (500, 3), (1000, 1), (1000, 4), (2500, 1),
        (3814, 4), (5000, 2), (10_171, 1),
    ];

    private static readonly string[] Kinds =
    [
        "corrupt-to-board", "corrupt-to-host", "drop-to-board", "drop-to-host", "repeat-to-board", "repeat-to-host",
        "noise", "cut-to-board", "cut-to-host", "stall", Fault.HostPause,
        Fault.HostCrash, Fault.UserStop, Fault.Knock, "reset", "power", "hang", "unplug",
    ];

    public static Scenario Draw(SeededRandom random)
    {
        var (rateHz, sensors) = Rates[(int)(random.Uniform() * Rates.Length)];
        string output = rateHz <= 2500 && random.Uniform() < PwmShare ? "pwm" : "dac";
        string toml = $$"""
            rig = "serial"
            serial.output = "{{output}}"
            experiment = { rate_hz = {{rateHz}}, duration_s = {{Math.Max(RunSeconds, 32 / rateHz)}} }
            excitation = { kind = "noise", peak_v = 1, seed = {{(int)(random.Uniform() * int.MaxValue)}} }
            drive = { ramp_s = 0, settle_s = 0 }
            sensor = [{{string.Join(", ", Enumerable.Repeat($"{{ abort_v = {AbortVolts} }}", sensors))}}]
            """;
        int count = random.Uniform() < AloneShare ? 1 : 2 + (int)(random.Uniform() * (MostTogether - 1));
        return new(Config.Parse(toml, "the campaign"), [.. Enumerable.Range(0, count).Select(_ => DrawFault(random))]);
    }

    public override string ToString() =>
        $"{Config.Experiment.RateHz} Hz, {Config.Sensors.Count} sensors: {string.Join(' ', Faults)}";

    private static Fault DrawFault(SeededRandom random)
    {
        double Between(double least, double most) => least * Math.Pow(most / least, random.Uniform());
        string kind = Kinds[(int)(random.Uniform() * Kinds.Length)];
        double? amount = kind switch
        {
            "noise" => Between(0.001, 0.5),
            "cut-to-board" or "cut-to-host" or "stall" or Fault.HostPause =>
                random.Uniform() < 0.2 ? Fault.Lasting : Between(0.002, 0.4),
            Fault.Knock => Between(2, 4),
            _ => null,
        };
        return new Fault(Math.Round(random.Uniform() * LastFaultSeconds, 3), kind, amount);
    }
}
