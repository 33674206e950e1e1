using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>The samples of a test, and how they are cut up and transformed.</summary>
internal sealed record Experiment
{
    /// <summary>Fewer samples than this between two gaps hold hardly more than their own transient.</summary>
    private const int ShortestStretch = 16;

    public Experiment(IReadOnlyList<Measurement> measurements, ChannelScales scales, Workload workload)
    {
        (Measurements, Scales, Workload) = (measurements, scales, workload);
        Characters =
        [
            .. measurements.Select(one =>
                one.Inputs.Zip(scales.Inputs, (input, size) => InputCharacter.Of(input, size, one.Outputs)).ToArray()),
        ];
        Shifts = new int[scales.Outputs.Length];
    }

    public IReadOnlyList<Measurement> Measurements { get; init; }

    public ChannelScales Scales { get; init; }

    public Workload Workload { get; }

    /// <summary>By [measurement][input].</summary>
    public InputCharacter[][] Characters { get; init; }

    /// <summary>
    /// Each measurement's one input as it was measured, if that is hits and has been set to zero between them.
    /// </summary>
    public IReadOnlyList<double[]?> Forces { get; init; } = [];

    /// <summary>Whole samples by which each output is advanced, so that little delay is left to be modelled.</summary>
    /// <remarks>A mean period has no ends, and needs none.</remarks>
    public int[] Shifts { get; init; }

    /// <summary>The frequencies that are fitted, in radians per sample.</summary>
    public (double Low, double High) Fitted { get; init; } = (0, Math.PI);

    /// <summary>Whether the excitation goes on below and above those frequencies.</summary>
    public (bool Below, bool Above) IsCut { get; init; }

    /// <summary>
    /// Samples that are left out, in order. The stretch after each starts with a transient of its own.
    /// </summary>
    public IReadOnlyList<(int Measurement, int First, int End)> Gaps { get; init; } = [];

    /// <summary>If set, each measurement stands as its mean period, on these bins.</summary>
    public IReadOnlyList<(Periods Periods, int[] Bins)>? Averaged { get; init; }

    /// <summary>If set, the test was measured as these frequency responses, and has no samples or transient.</summary>
    public RecordSpectrum? Responses { get; init; }

    /// <summary>Whether the input is a unit impulse, under which a tone and a mode are the same term.</summary>
    public bool IsImpulseResponse { get; init; }

    public double Period => Measurements[0].SamplePeriodSeconds;

    public bool IsImpact => Characters.All(inputs => inputs.Any(input => input.IsImpact));

    public bool IsDrift => Characters.All(inputs => inputs.All(input => input.IsDrift));

    public SpectralData Transform() =>
        new(
            this,
            Responses is not null ? [Responses]
                : Averaged is null ? [.. Enumerable.Range(0, Measurements.Count).SelectMany(Stretches)]
                : [.. Averaged.Select((one, m) => MeanPeriod(m, one.Periods, one.Bins))]);

    private IEnumerable<RecordSpectrum> Stretches(int m)
    {
        int first = Math.Max(-Shifts.Min(), 0),
            last = Measurements[m].Length - Math.Max(Shifts.Max(), 0);
        var continues = false;
        foreach (var gap in Gaps.Where(gap => gap.Measurement == m).Append((Measurement: m, First: last, End: last)))
        {
            if (Math.Min(gap.First, last) - first is var length && length >= ShortestStretch)
            {
                yield return Spectrum(m, Measurements[m], first, LineGrid.Between(length, Fitted.Low, Fitted.High)) with
                {
                    Continues = continues,
                };
            }

            continues = true;
            first = Math.Max(first, gap.End);
        }
    }

    private RecordSpectrum MeanPeriod(int m, Periods periods, int[] bins)
    {
        var mean = Measurements[m].Map(periods.Mean);
        var (first, end) = new LineGrid(periods.Length, bins).Within(Fitted.Low, Fitted.High);
        first = Math.Min(first, bins.Length - 1);
        return Spectrum(m, mean, 0, new(periods.Length, bins[first..Math.Max(end, first + 1)]));
    }

    private RecordSpectrum Spectrum(int m, Measurement samples, int start, LineGrid lines)
    {
        var length = lines.Length;
        Drive[] drives =
        [
            .. samples.Inputs.Select(
                (input, i) => new Drive(new(input, start, length), 1 / Scales.Inputs[i], Characters[m][i].Baseline)),
        ];
        var spectra = new Fft(length).Real(
            [
                .. drives.Select(drive => (drive.Samples, drive.Scale)),
                .. samples.References.Select((one, r) => (Cut(one, 0), 1 / Scales.References[r])),
                .. samples.Outputs.Select((one, o) => (Cut(one, Shifts[o]), 1 / Scales.Outputs[o])),
            ],
            lines.Bins);
        return new()
        {
            Measurement = m,
            Start = start,
            Lines = lines,
            Drives = drives,
            Inputs = new(lines, spectra[..drives.Length]),
            References = spectra[drives.Length..^samples.Outputs.Count],
            Outputs = spectra[^samples.Outputs.Count..],
            Lags = [.. samples.Outputs.Select((_, o) => (samples.OutputLagsSeconds?[o] ?? 0) / Period)],
        };

        ArraySegment<double> Cut(double[] channel, int shift) => new(channel, start + shift, length);
    }
}
