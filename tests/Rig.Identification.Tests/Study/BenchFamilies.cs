namespace Rig.Identification.Tests.Study;

/// <summary>
/// The kinds of record in the accuracy study whose input is not exact, or whose structure is not linear.
/// </summary>
internal static class BenchFamilies
{
    public const int Length = 16384;

    public static Dictionary<string, Func<Random, BenchTrial>> All { get; } = new()
    {
        ["shaker"] = random => LoadedShaker.Drawn(random).Test(random, Length),
        ["servo"] = random => Servo.Drawn(random, unstable: false).Test(random, Length),
        ["levitated"] = random => Servo.Drawn(random, unstable: true).Test(random, Length),
        ["filtered"] = Filtered,
        ["hammered"] = Hammered,
        ["knocked"] = random => Knocked(
            random,
            [random.Between(2, 7), random.Between(9, 14)],
            [.. Enumerable.Range(0, 6).Select(index => (index % 2, random.Next(Length)))]),
        ["joint-noise"] = random => Jointed(random, () => Frame.RandomForce(random, Length / 2)),
        ["joint-periods"] = random => Jointed(random, () => random.Multisine(1024).Repeated(8)),
        ["joint-gaps"] = random => Jointed(random, () => Gapped(random, 2048).Repeated(8)),
        ["joint-hit"] = random => Jointed(random, () => Draw.Hit(Length / 4, 100).Times(random.Between(0.95, 1.05))),
    };

    /// <summary>
    /// Soft blows at some samples, with noise in the force channel at a share of the first one's height.
    /// </summary>
    public static BenchTrial Struck(
        Random random, int length, double forceNoise, params (double At, double Height)[] blows)
    {
        // The simulation wraps around, so the ringing is given as long again to die away.
        var frame = Frame.Drawn(random, 4).WithModeAbove(random);
        var force = blows.Aggregate(
            new double[2 * length], (sum, blow) => sum.Plus(Draw.Hit(2 * length, blow.At), blow.Height));
        var measurement = new Measurement(
            [force[..length].Plus(random.White(length), forceNoise * blows[0].Height)],
            [.. Frame.SensorPoints.Select(at => random.Sensed(frame.Acceleration(force, at)[..length], 35))],
            1 / Specimen.Rate);
        return new(measurement, frame.Truth(Frame.SensorPoints));
    }

    /// <summary>A random force, blows that no input records, and samples that the converter got wrong.</summary>
    public static BenchTrial Knocked(Random random, double[] knockSeconds, (int Output, int Sample)[] wild)
    {
        const double WildSigmas = 25;
        var frame = Frame.Drawn(random, 4).WithModeAbove(random);
        var force = Frame.RandomForce(random, 2 * Length);
        var knocks = knockSeconds.Aggregate(new double[2 * Length], (sum, seconds) =>
            sum.Plus(Draw.Hit(2 * Length, Length + seconds * Specimen.Rate), random.Between(8, 25)));
        var outputs = Array.ConvertAll(Frame.SensorPoints, at =>
            random.Sensed(
                frame.Acceleration(force, at).Plus(frame.Acceleration(knocks, at, Frame.FarPoint))[Length..], 40));
        foreach (var (output, sample) in wild)
        {
            outputs[output][sample] = WildSigmas * random.Sign() * outputs[output].Rms();
        }

        return new(new([force[Length..]], outputs, 1 / Specimen.Rate), frame.Truth(Frame.SensorPoints));
    }

    /// <summary>Two tests of one jointed frame, each with a force of its own.</summary>
    public static BenchTrial Jointed(Random random, Func<double[]> drawForce)
    {
        var force = drawForce();
        var jointed = JointedFrame.Drawn(random, force);
        return new(jointed.Measured(random, force), jointed.Frame.Truth(Frame.SensorPoints))
        {
            Repeat = jointed.Measured(random, drawForce()),
        };
    }

    /// <summary>A multisine on the odd lines, less one in each four of them, where odd distortion then shows.</summary>
    private static double[] Gapped(Random random, int length)
    {
        const int Group = 4;
        int[] gaps = [.. Enumerable.Range(0, length / Group).Select(_ => random.Next(Group))];
        return Specimen.Filtered(random.Multisine(length), s =>
        {
            var line = (int)Math.Round(s.Imaginary / (2 * Math.PI * Specimen.Rate) * length);
            return line % 2 == 1 && line / 2 % Group != gaps[line / 2 / Group] ? 1 : 0;
        });
    }

    /// <summary>A held drive through an amplifier, and each sensor with its own filters and delay.</summary>
    private static BenchTrial Filtered(Random random)
    {
        var frame = Frame.Drawn(random, 4).WithModeAbove(random);
        var (drive, amplifier) = (random.White(Length), 2 * Math.PI * random.Between(250, 900));
        var outputs = Array.ConvertAll(Frame.SensorPoints, at =>
        {
            var chain = SensorChain.Drawn(random);
            var steady = SensorChain.Held(drive, s =>
                s * s * frame.Receptance(s, at, Frame.DrivePoint) * chain.Response(s) / (1 + s / amplifier));
            return random.Sensed(steady[(Length / 2)..], 35);
        });
        return new(new([drive[(Length / 2)..]], outputs, 1 / Specimen.Rate), frame.Truth(Frame.SensorPoints))
        {
            Options = new() { Sensor = Sensor.Acceleration, Hold = Hold.ZeroOrder, Band = Frame.Band },
        };
    }

    /// <summary>Three hits in one record. The hammer bounces after the second.</summary>
    private static BenchTrial Hammered(Random random)
    {
        (double At, double Height)[] hits =
            [.. Enumerable.Range(0, 3).Select(hit => (5000 * hit + random.Between(100, 900), random.Between(0.6, 1)))];
        var bounce = (hits[1].At + random.Between(15, 80), hits[1].Height * random.Between(0.4, 0.9));
        return Struck(random, Length, random.LogBetween(0.002, 0.005), [.. hits, bounce]);
    }
}
