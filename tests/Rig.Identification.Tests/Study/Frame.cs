using System.Numerics;

namespace Rig.Identification.Tests.Study;

/// <summary>A mode whose shape is normalised to unit mass, with an entry for each point.</summary>
internal sealed record FrameMode(double Hz, double Damping, double[] Shape)
{
    public double Omega => 2 * Math.PI * Hz;
}

/// <summary>
/// A structure that can be pushed and measured at any of its points, for tests with a bench's physics.
/// </summary>
internal sealed record Frame(FrameMode[] Modes)
{
    /// <summary>Where the measured force acts.</summary>
    public const int DrivePoint = 0;

    /// <summary>Where the floor pushes, a knock lands or a joint sits.</summary>
    public const int FarPoint = 3;

    /// <summary>The inputs reach to this share of the rate, as behind an anti-alias filter.</summary>
    private const double Bandwidth = 0.42;

    public static int[] SensorPoints { get; } = [1, 2];

    /// <summary>It holds every mode that <see cref="Drawn"/> spreads.</summary>
    public static Band Band { get; } = new(15, 340);

    /// <summary>Modes that are spread from 30 Hz up, with 0.5 to 2 % damping and no point on a node.</summary>
    public static Frame Drawn(Random random, int count, double highHz = 300) => new(
    [
        .. Enumerable.Range(0, count).Select(slot => DrawnMode(
            random, 30 * Math.Pow(highHz / 30, (slot + random.Between(0.2, 0.8)) / count))),
    ]);

    /// <summary>Gaussian noise of about unit variance, with nothing near half the rate.</summary>
    public static double[] RandomForce(Random random, int length) =>
        Specimen.Filtered(random.White(length), s => s.Imaginary < 2 * Math.PI * Bandwidth * Specimen.Rate ? 1 : 0);

    /// <summary>The same with a mode above the band, as every real structure has.</summary>
    public Frame WithModeAbove(Random random) => new([.. Modes, DrawnMode(random, random.Between(440, 480))]);

    /// <summary>Displacement over force, Σ φ(at)·φ(by) / (s² + 2ζωs + ω²).</summary>
    public Complex Receptance(Complex s, int at, int by) => Modes.Aggregate(Complex.Zero, (sum, mode) =>
        sum + mode.Shape[at] * mode.Shape[by] / (s * s + 2 * mode.Damping * mode.Omega * s + mode.Omega * mode.Omega));

    /// <summary>The steady acceleration under a force that repeats.</summary>
    public double[] Acceleration(double[] force, int at, int by = DrivePoint) =>
        Specimen.Filtered(force, s => s * s * Receptance(s, at, by));

    /// <summary>The modes in the band, with their gains from the drive point to some points.</summary>
    public TrueMode[] Truth(params int[] points) =>
    [
        .. Modes.Where(mode => mode.Hz < Band.HighHz).Select(mode => new TrueMode(
            mode.Hz,
            mode.Damping,
            [.. points.Select(at => new[] { mode.Shape[at] * mode.Shape[DrivePoint] / (mode.Omega * mode.Omega) })])),
    ];

    private static FrameMode DrawnMode(Random random, double hz) => new(
        hz,
        random.LogBetween(0.005, 0.02),
        [.. Enumerable.Range(0, FarPoint + 1).Select(_ => random.Between(0.4, 1) * random.Sign())]);
}
