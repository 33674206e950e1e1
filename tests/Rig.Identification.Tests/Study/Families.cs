namespace Rig.Identification.Tests.Study;

/// <summary>
/// The kinds of record in the accuracy study. The user states the sensor and the hold unless a family says not.
/// </summary>
internal static class Families
{
    private const int Length = 16384;

    public static Dictionary<string, Func<Random, Trial>> All { get; } = new()
    {
        ["plain"] = random => new(random, Driven(random).WithModes(random, random.Next(1, 9)), random.Between(10, 40)),
        ["close"] = Close,
        ["moving"] = random => Noisy(random, Driven(random, lead: 8192)).Disturbed(10, _ => 1).Disturbed(random.Between(-0.06, 0.06), time => time),
        ["delayed"] = random => Noisy(random, Driven(random) with { DelaySamples = random.Next(3) == 0 ? random.Next(1, 12) : random.Between(0.2, 12) }),
        ["latency"] = random => Noisy(random, Force(random) with { DelaySamples = random.LogBetween(20, 1000) }),
        ["coloured"] = Coloured,
        ["force"] = random => Noisy(random, Force(random)),
        ["linear"] = random => Noisy(random, Driven(random) with { Hold = Hold.Linear }),
        ["blind"] = random => Noisy(random, random.Next(2) == 0 ? Force(random) : Driven(random)).Stating(_ => new()),
        ["banded"] = Banded,
        ["periodic"] = Periodic,
        ["impact"] = Impact,
        ["short"] = random => new(random, Driven(random, 512).WithModes(random, random.Next(1, 4), lowHz: 30), random.Between(20, 40)),
        ["faint"] = random => new(random, Driven(random).WithModes(random, random.Next(1, 6)), random.Between(-5, 5)),
        ["clean"] = random => new(random, Driven(random).WithModes(random, random.Next(1, 9)), random.Between(60, 100)),
        ["uneven"] = Uneven,
        ["shapes"] = random => new(random, Driven(random, 8192, inputs: 2).WithModes(random, random.Next(3, 7), outputs: 5, lowHz: 10), random.Between(15, 35)),
        ["forty"] = random => new(random, Driven(random, 65536).WithModes(random, 40), random.Between(30, 40)),
    };

    public static Specimen Driven(Random random, int length = Length, int lead = 0, int inputs = 1)
    {
        var white = random.Next(2) == 0;
        return new([.. Enumerable.Range(0, inputs).Select(_ => white ? random.White(length + lead) : random.Multisine(length + lead))])
        {
            Lead = lead,
            Sensor = (Sensor)random.Next(3),
        };
    }

    public static Specimen Force(Random random) => new([random.Multisine(2 * Length)]) { Lead = Length, Hold = Hold.BandLimited, Sensor = (Sensor)random.Next(3) };

    private static Trial Noisy(Random random, Specimen specimen) => new(random, specimen.WithModes(random, random.Next(2, 7)), random.Between(15, 40));

    private static Trial Close(Random random)
    {
        var specimen = Driven(random).WithModes(random, 3);
        var middle = specimen.Modes[1];
        var twin = new TrueMode(
            middle.Hz * (1 + 2 * middle.Damping * random.Between(1, 2)),
            middle.Damping * random.Between(0.7, 1.4),
            [[middle.Gains[0][0] * random.Between(0.5, 1) * (random.Next(2) * 2 - 1)]]);
        return new(random, specimen with { Modes = [.. specimen.Modes.Append(twin).OrderBy(mode => mode.Hz)] }, random.Between(20, 40));
    }

    private static Trial Coloured(Random random)
    {
        var specimen = Driven(random).WithModes(random, random.Next(2, 7));
        var mains = specimen.Modes.Any(mode => Math.Abs(mode.Hz / 50 - 1) < 0.05) ? 60 : 50;
        return new Trial(random, specimen, random.Between(10, 30), noisePole: random.Between(0.8, 0.98))
            .Disturbed(0.2, time => Math.Sin(2 * Math.PI * mains * time)).Disturbed(0.2, time => Math.Cos(2 * Math.PI * mains * time));
    }

    private static Trial Banded(Random random)
    {
        var specimen = Driven(random).WithModes(random, 8);
        var hz = specimen.Modes.Select(mode => mode.Hz).ToArray();
        return new Trial(random, specimen, random.Between(20, 40)).Stating(options => options with { Band = new(Math.Sqrt(hz[1] * hz[2]), Math.Sqrt(hz[5] * hz[6])) });
    }

    private static Trial Periodic(Random random)
    {
        var period = random.Multisine(Length / 4);
        return Noisy(random, new([[.. period, .. period, .. period, .. period]]) { Sensor = (Sensor)random.Next(3) });
    }

    private static Trial Impact(Random random)
    {
        // The simulation wraps around, so the record is the first quarter of a stretch in which everything dies away.
        var specimen = new Specimen([Draw.Hit(4 * 8192, 3 * 8192 + random.Between(10, 100))]) { Lead = 3 * 8192, Hold = Hold.BandLimited, Sensor = Sensor.Acceleration };
        return new(random, specimen.WithModes(random, random.Next(2, 7), lowHz: 30), random.Between(15, 40));
    }

    private static Trial Uneven(Random random)
    {
        var stalls = 0;
        double[] ticks = [.. Enumerable.Range(0, Length).Select(n => n + (stalls += random.Next(40) == 0 ? random.Next(1, 4) : 0) + random.LogBetween(0.005, 0.5))];
        return Noisy(random, Driven(random) with { Ticks = ticks });
    }
}
