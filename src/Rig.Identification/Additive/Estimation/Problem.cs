using System.Numerics;
using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive.Estimation;

/// <summary>The samples to fit, in units that make the sample period and both signals' peaks 1.</summary>
internal sealed record Problem
{
    /// <summary>A pole that decays faster than this, per sample, cannot be told from a feed-through.</summary>
    private const double FastestDecay = 20;

    /// <summary>Partial fractions cannot hold a repeated pole, so poles stay this share of their size apart.</summary>
    private const double LeastSeparation = 2e-3;

    private readonly double gainScale;

    public Problem(double[] input, double[] output, double samplePeriodSeconds, Hold hold, double delaySeconds, bool fitsOffset = true)
    {
        double inputScale = input.Max(Math.Abs), mean = fitsOffset ? output.Sum(value => value / output.Length) : 0;
        double outputScale = output.Max(value => Math.Abs(value - mean));
        Input = new HeldSignal([.. input.Select(value => value / inputScale)], hold, delaySeconds / samplePeriodSeconds);
        Output = [.. output.Select(value => (value - mean) / outputScale)];
        Drives = [Input];
        Trends = fitsOffset ? [[.. output.Select(_ => 1.0)]] : [];
        SamplePeriodSeconds = samplePeriodSeconds;
        OutputMean = mean;
        OutputScale = outputScale;
        gainScale = outputScale / inputScale;
    }

    public HeldSignal Input { get; }

    public double[] Output { get; init; }

    /// <summary>
    /// What the poles filter: the input, and then a pulse that sets their state if they do not start at rest.
    /// </summary>
    public HeldSignal[] Drives { get; private init; }

    /// <summary>The shapes that the sensor adds to the output: its offset, and then its drift if it has one.</summary>
    public double[][] Trends { get; private init; }

    public double SamplePeriodSeconds { get; }

    public double OutputMean { get; }

    public double OutputScale { get; }

    public CancellationToken Cancellation { get; init; }

    public int Length => Output.Length;

    /// <summary>The least decay per sample that a pole may have: a thousandth over the whole record.</summary>
    public double SlowestDecay => 1e-3 / Length;

    /// <summary>The same samples, from a structure that may already be moving and a sensor that may drift.</summary>
    public Problem Unsettled() => this with
    {
        Drives = [Input, HeldSignal.Pulse(Length)],
        Trends = [.. Trends, [.. Output.Select((_, k) => ((k + 0.5) / Length) - 0.5)]],
    };

    public PoleSet PerSample(PoleSet polesPerSecond) => Reflected(new(polesPerSecond.Values.Select(pole => pole * SamplePeriodSeconds)));

    public PartialFractions InUsersUnits(PartialFractions fractions) => fractions.Scaled(1 / SamplePeriodSeconds, gainScale);

    /// <summary>The poles with the unstable ones mirrored, which keeps the size of their frequency response.</summary>
    public PoleSet Reflected(PoleSet poles) => Projected(new(poles.Values.Select(pole => new Complex(-Math.Abs(pole.Real), pole.Imaginary))));

    /// <summary>The nearest poles that are stable, distinct and below the Nyquist frequency, in rising size.</summary>
    public PoleSet Projected(PoleSet poles)
    {
        List<Complex> kept = [];
        double lastReal = 0;
        foreach (var pole in poles.Values.OrderByDescending(pole => pole.Real))
        {
            double decay = Math.Clamp(-pole.Real, SlowestDecay, FastestDecay);
            kept.Add(PoleSet.IsPair(pole)
                ? new Complex(-decay, Math.Clamp(pole.Imaginary, LeastSeparation * decay, Math.PI * (1 - 1e-4)))
                : -(lastReal = Math.Max(decay, lastReal * (1 + LeastSeparation))));
        }

        return new(kept.OrderBy(pole => pole.Magnitude));
    }

    public Stage Stage(string name, Estimate estimate, int iterations, bool converged) =>
        new(name, estimate.Cost * OutputScale * OutputScale, iterations, converged);
}
