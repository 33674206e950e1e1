using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Rig.Identification;
using Rig.Identification.Additive;
using Rig.Identification.Additive.Estimation;

namespace Rig.Benchmarks.Paper;

/// <summary>
/// What one method gave on one run: its fit to the noiseless output, and each tabled parameter's error.
/// </summary>
internal sealed record Outcome(double FitPercent, double[] Errors);

/// <summary>
/// One Monte Carlo run of each case study in González, Rojas, Pan and Welsh (IFAC 2023). The paper's methods run as
/// it sets them up: from rest, with no offset and no joint finish. "Rig" is the default call, with no starting values.
/// </summary>
internal static class CaseStudies
{
    public static readonly AdditiveModel FourthOrder = new(new TransferFunction([3], [1, 0.25, 0.25]), new TransferFunction([1], [1, 0.01, 0.0025]));

    /// <summary>
    /// The paper gives the gains, but only the ranges of the frequencies and dampings: those are stand-ins.
    /// </summary>
    public static readonly AdditiveModel SixteenthOrder = new([.. new double[] { 6, 24, 55, 98, 155, 230, 335, 470 }
        .Zip(new[] { 0.66, 0.24, 0.48, 0.15, 0.09, 0.15, 0.09, 0.06 })
        .Select((mode, i) => new TransferFunction([mode.Second], [1, 2 * (0.001 + (0.0001 * i)) / mode.First, 1 / (mode.First * mode.First)]))]);

    /// <summary>a₁ to a₄ and b₀ to b₃ of the unfactored form.</summary>
    public static double[] TableOne(AdditiveModel model) =>
        [.. model.ToUnfactored().Denominator.Skip(1), .. model.ToUnfactored().Numerator.Append(0).Take(4)];

    /// <summary>The gains c₁ to c₈.</summary>
    public static double[] TableTwo(AdditiveModel model) =>
        [.. AsModes(model).Blocks.OrderBy(block => -block.Denominator[2]).Select(block => block.Numerator[0])];

    public static Dictionary<string, Outcome> One(int seed)
    {
        var random = new Random(seed);
        var run = new Run(FourthOrder, [.. Normal.Samples(random, 0, 1).Take(10_000)], 0.005, 1, random, TableOne);
        double Near(double value) => value * (0.9 + (0.2 * random.NextDouble()));
        var start = new AdditiveModel([.. FourthOrder.Blocks.Select(block => new TransferFunction([.. block.Numerator.Select(Near)], [1, .. block.Denominator.Skip(1).Select(Near)]))]);
        var whole = new AdditiveModel(start.ToUnfactored());
        return new()
        {
            ["SRIV"] = run.Judge(UnfactoredFit.Run(run.From(whole, 1), Method.Sriv)),
            ["SRIVC"] = run.Judge(UnfactoredFit.Run(run.From(whole, 2), Method.Srivc)),
            ["BCD"] = run.Judge(BlockDescent.Run(run.From(start, 2), new())),
            ["Rig"] = run.JudgeDefault(),
        };
    }

    public static Dictionary<string, Outcome> Two(int seed)
    {
        const double Period = 0.001, Noise = 1.5, Tolerance = 1e-16;
        var random = new Random(seed);
        var tones = SixteenthOrder.Blocks.Select(block => block.Poles[0].Magnitude).SelectMany(mode => new[] { 0.9 * mode, 1.06 * mode })
            .Select(frequency => (Frequency: frequency, Phase: 2 * Math.PI * random.NextDouble())).ToList();
        double[] input = [.. Enumerable.Range(0, 3000).Select(k => tones.Sum(tone => Math.Sin((tone.Frequency * k * Period) + tone.Phase)))];
        double toTwentyDecibels = 10 * Noise / SixteenthOrder.Simulate(input, Period).PopulationStandardDeviation();
        var run = new Run(SixteenthOrder, [.. input.Select(value => value * toTwentyDecibels)], Period, Noise, random, TableTwo);
        var filter = new PoleSearch(run.Problem, 16, biproper: false).Run([]).Poles;
        var lssvf = UnfactoredFit.Run(new Estimate(run.Problem, new Block(filter, 2)), Method.Lssvf);
        var limits = new IdentificationOptions { Tolerance = Tolerance, MostSweeps = 10, MostBlockSteps = 200 };
        return new()
        {
            ["LSSVF"] = run.Judge(lssvf),
            ["SRIVC"] = run.Judge(UnfactoredFit.Run(lssvf.Estimate, Method.Srivc, Tolerance)),
            ["BCD"] = run.Judge(BlockDescent.Run(run.From(AsModes(Run.ModelOf(lssvf)), 2), limits)),
            ["Rig"] = run.JudgeDefault(),
        };
    }

    private static AdditiveModel AsModes(AdditiveModel model) =>
        model.Blocks is [var unfactored] ? AdditiveModel.FromUnfactored(unfactored, SixteenthOrder.Structure) : model;

    private sealed class Run
    {
        private readonly AdditiveModel truth;
        private readonly Measurement measurement;
        private readonly double[] noiseless;
        private readonly Func<AdditiveModel, double[]> parameters;

        public Run(AdditiveModel truth, double[] input, double period, double noise, Random random, Func<AdditiveModel, double[]> parameters)
        {
            (this.truth, this.parameters) = (truth, parameters);
            noiseless = truth.Simulate(input, period);
            measurement = new(input, [.. noiseless.Select(value => value + Normal.Sample(random, 0, noise))], period);
            Problem = new(input, measurement.Outputs[0], period, Hold.ZeroOrder, 0, fitsOffset: false);
        }

        public Problem Problem { get; }

        public static AdditiveModel ModelOf((Estimate Estimate, Stage Stage) result) => new AdditiveFit(result.Estimate, [result.Stage], new()).Model;

        public Estimate From(AdditiveModel start, int relativeDegree) =>
            new(Problem, [.. start.Blocks.Select(block => new Block(Problem.PerSample(block.Fractions.Poles), relativeDegree))]);

        public Outcome Judge((Estimate Estimate, Stage Stage) result) => Judge(ModelOf(result));

        public Outcome JudgeDefault() => Judge(AdditiveModel.Fit(measurement, new() { Structure = truth.Structure }).Model);

        private Outcome Judge(AdditiveModel model)
        {
            double[] simulated = model.Simulate(measurement.Inputs[0], measurement.SamplePeriodSeconds);
            double error = simulated.Zip(noiseless, (ours, theirs) => ours - theirs).RootMeanSquare();
            return new(100 * (1 - (error / noiseless.PopulationStandardDeviation())), [.. parameters(model).Zip(parameters(truth), (ours, theirs) => ours - theirs)]);
        }
    }
}
