namespace Rig.Identification.Checking;

/// <summary>Refuses samples and options that no fit could use, naming the cause and the place.</summary>
internal static class Requirements
{
    /// <summary>A fit under this many per cent has an error that is ten times the signal.</summary>
    private const double LeastSoundFit = -1000;

    public const int FewestSamples = 64;
    private const int MostInputs = 16;

    public static void Check(IReadOnlyList<Measurement> measurements, IdentificationOptions options)
    {
        var first = measurements[0];
        for (var m = 0; m < measurements.Count; m++)
        {
            var measurement = measurements[m];
            var place = measurements.Count > 1 ? $" of {Phrases.Record(measurements, m)}" : "";
            CheckShape(measurement, place);
            Require(
                measurement.Inputs.Count == first.Inputs.Count && measurement.Outputs.Count == first.Outputs.Count,
                $"Record {m + 1} has other channels than the first. Records that are fitted together need the same "
                    + "inputs and outputs.");
            Require(
                Math.Abs(measurement.SamplePeriodSeconds / first.SamplePeriodSeconds - 1) < 1e-5
                    || (measurement.TimesSeconds is not null && first.TimesSeconds is not null),
                $"Record {m + 1} is sampled at {1 / measurement.SamplePeriodSeconds:G7} Hz and the first "
                    + $"at {1 / first.SamplePeriodSeconds:G7} Hz. Records that are fitted together need one rate.");
        }

        CheckChannels(measurements, measurement => measurement.Inputs, Phrases.Input,
            "it holds no excitation. Choose the channel that holds the force or the drive as the input");
        CheckChannels(measurements, measurement => measurement.Outputs, Phrases.Output,
            "it shows no response. Check the sensor, or leave the channel out");
        CheckReferences(measurements, options);
        CheckOptions(options, measurements);
    }

    /// <summary>
    /// Each record is fitted for its own gains, so each must hold by itself. Their sensors may differ in number.
    /// </summary>
    public static void CheckForRoving(IReadOnlyList<Measurement> measurements, IdentificationOptions options)
    {
        CheckAutomatic(options, "A roving test");
        foreach (var (m, one) in measurements.Index())
        {
            var name = Phrases.Record(measurements, m);
            try
            {
                Check([one], options);
            }
            catch (IdentificationException error)
            {
                throw new IdentificationException($"In {name}: {error.Message}");
            }

            Require(
                one.Inputs.Count == 1,
                $"A roving test needs one measured input in each record, and {name} has {one.Inputs.Count}.");
            Require(
                one.References.Count == 0 && one.TimesSeconds is null,
                $"A roving test cannot use references or uneven samples, which {name} has. Leave them out.");
            Require(
                Math.Abs(one.SamplePeriodSeconds / measurements[0].SamplePeriodSeconds - 1) < 1e-5,
                $"The rate of {name} is not that of the first record. Records that are fitted together need one rate.");
        }
    }

    public static void CheckForNoInput(IReadOnlyList<Measurement> measurements, IdentificationOptions options)
    {
        CheckAutomatic(options, "A record with no input");
        Require(
            options.Kind is null or TestKind.Taps or TestKind.Ambient,
            "With no input, a test is taps or ambient motion.");
        Require(options.DelaySeconds is null or 0, "A record with no input has no delay. Leave the delay out.");
        Require(
            measurements.All(one => one.References.Count == 0 && one.TimesSeconds is null),
            "A record with no input cannot use references or uneven samples. Leave them out.");
    }

    public static void CheckForResponses(IdentificationOptions options, double highestHz)
    {
        CheckAutomatic(options, "A frequency response");
        Require(options.Hold is null or Hold.BandLimited, "A frequency response has no hold. Leave the hold out.");
        Require(double.IsFinite(options.DelaySeconds ?? 0), "The delay must be a number of seconds.");
        CheckSearch(options, highestHz);
    }

    /// <summary>
    /// Signals such as a ramp or one pure tone fix so little that the arithmetic can fail. No number from such a fit is
    /// reported.
    /// </summary>
    /// <param name="result">The result.</param>
    /// <param name="hasReference">Whether there is one. The model may then be far off where it drives nothing.</param>
    public static void CheckSound(IdentificationResult result, bool hasReference = false) => Require(
        result.FitPercent.All(fit => fit > (hasReference ? double.MinValue : LeastSoundFit))
            && double.IsFinite(result.DelayStdSeconds ?? 0)
            && result.Stages.All(stage => double.IsFinite(stage.Cost))
            && result.Modes.Concat(result.Doubtful).All(mode => double.IsFinite(
                mode.FrequencyStdHz + mode.DampingStd + mode.Evidence
                + mode.Gains.Concat(mode.GainStds).Sum(row => row.Sum()))),
        "The fit broke down and gave no usable model. The usual cause is an input that holds too few frequencies. "
        + "Check that the right channel is the input, and drive with noise, a multisine or a hit.");

    public static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new IdentificationException(message);
        }
    }

    private static void CheckAutomatic(IdentificationOptions options, string test) => Require(
        options.Structure is null && options.Method == Method.BlockDescent,
        $"{test} is fitted only by the automatic method. Leave the method and the structure out.");

    private static void CheckReferences(IReadOnlyList<Measurement> measurements, IdentificationOptions options)
    {
        var (count, inputs) = (measurements[0].References.Count, measurements[0].Inputs.Count);
        Require(
            measurements.All(
                one => one.References.Count == count && one.References.All(samples => samples.Length == one.Length)),
            "Every record needs the same references, each as long as its inputs.");
        Require(count == 0 || count >= inputs,
            $"There are {inputs} inputs and only {count} references. Each input needs a reference.");
        Require(count <= MostInputs, $"There are {count} references, and at most {MostInputs} can be used.");
        Require(
            count == 0 || measurements.All(one => one.TimesSeconds is null),
            "A reference needs evenly spaced samples. Leave the reference out, or the samples' own times.");
        Require(
            count == 0 || (options.Structure is null && options.Method == Method.BlockDescent),
            "A chosen method or structure cannot use a reference. Leave them out, or leave the reference out.");
        CheckChannels(measurements, one => one.References, Phrases.Reference,
            "it drives nothing. Choose the channel that holds the drive");
    }

    private static void CheckShape(Measurement measurement, string place)
    {
        Require(measurement.Outputs.Count > 0, $"At least one output{place} is needed.");
        Require(
            (measurement.InputPoints?.Count ?? measurement.Inputs.Count) == measurement.Inputs.Count
            && (measurement.OutputPoints?.Count ?? measurement.Outputs.Count) == measurement.Outputs.Count,
            $"The points{place} must be one for each channel.");
        Require(
            measurement.Inputs.Count <= MostInputs, $"There are {measurement.Inputs.Count} inputs, and at "
                + $"most {MostInputs} can be fitted.");
        Require(measurement.Inputs.Concat(measurement.Outputs).All(samples => samples.Length == measurement.Length),
            $"The channels{place} differ in length.");
        Require(measurement.Length >= FewestSamples,
            $"The {measurement.Length} samples{place} are too few: at least {FewestSamples} are needed. "
            + "Record for longer.");
        Require(measurement.SamplePeriodSeconds is > 1e-30 and < 1e30,
            $"The sample period{place} must be a positive number of seconds.");
        Require(
            measurement.OutputLagsSeconds is not { } lags || (lags.Count == measurement.Outputs.Count
                && lags.All(lag => Math.Abs(lag) <= 2 * measurement.SamplePeriodSeconds)),
            $"Each output{place} needs one lag, of at most two sample periods.");
        if (measurement.TimesSeconds is { } times)
        {
            Require(times.Count == measurement.Length, $"The times{place} differ in length from the channels.");
            var late = Enumerable.Range(0, times.Count)
                .FirstOrDefault(n => !double.IsFinite(times[n]) || (n > 0 && times[n] <= times[n - 1]), -1);
            Require(late < 0, $"The time of sample {late + 1}{place} is not after the one before.");
        }
    }

    private static void CheckChannels(
        IReadOnlyList<Measurement> measurements, Func<Measurement, IReadOnlyList<double[]>> channels,
            Func<Measurement, int, string> name, string ifConstant)
    {
        for (var c = 0; c < channels(measurements[0]).Count; c++)
        {
            var varies = false;
            for (var m = 0; m < measurements.Count; m++)
            {
                var samples = channels(measurements[m])[c];
                for (var n = 0; n < samples.Length; n++)
                {
                    // Beyond these sizes a sum of squares leaves the range of a double.
                    varies |= Math.Abs(samples[n] - samples[0]) > 1e-100;
                    if (!(Math.Abs(samples[n]) < 1e100))
                    {
                        var place = measurements.Count > 1 ? $" in {Phrases.Record(measurements, m)}" : "";
                        throw new IdentificationException($"Sample {n + 1} of {name(measurements[m], c)}{place} is "
                            + $"{(double.IsNaN(samples[n]) ? "not a number (NaN)" : "infinite or too large")}. Use a "
                            + "stretch of the record without it.");
                    }
                }
            }

            Require(varies, $"{Phrases.Capital(name(measurements[0], c))} is constant, so {ifConstant}.");
        }
    }

    private static void CheckOptions(IdentificationOptions options, IReadOnlyList<Measurement> measurements)
    {
        var (period, length) =
            (measurements[0].SamplePeriodSeconds, measurements.Min(measurement => measurement.Length));
        var nyquist = 0.5 / period;
        CheckSearch(options, nyquist);
        Require(options.ModeCount is null || 8 * options.ModeCount + 32 <= measurements.Sum(measurement =>
            measurement.Length), $"{length} samples are too few for {options.ModeCount} modes. Record for longer.");
        Require(
            options.Band is not { } band || band.LowHz < nyquist,
            $"The band lies above half the sample rate, {Phrases.Number(nyquist)} Hz. "
            + "Check the rate, or choose a lower band.");
        Require(
            options.DelaySeconds is not { } delay
                || Math.Abs(delay) / period <= Math.Min(length / 2, length - FewestSamples + 2),
            "The delay leaves too little of the record. It is in seconds.");
        Require(
            options.Hold is null or Hold.ZeroOrder || measurements.All(measurement => measurement.TimesSeconds is null),
            "Uneven sampling needs an input that is held from each tick to the next. "
            + "Leave the hold out, or make it zero-order.");
    }

    private static void CheckSearch(IdentificationOptions options, double highestHz)
    {
        Require(
            options.ModeCount is not { } count || (count >= 1 && count <= IdentificationOptions.MostModes),
            $"The mode count must be from 1 to {IdentificationOptions.MostModes}.");
        Require(
            options.Band is not { } band || (band.LowHz >= 0 && band.HighHz > band.LowHz),
            "The band must run from a lower frequency, not below zero, to a higher one.");
        Require(
            options.StartFrequenciesHz?.All(hz => hz > 0 && hz < highestHz) != false,
            $"Each start frequency must lie between 0 and {Phrases.Number(highestHz)} Hz.");
        Require(options.StartFrequenciesHz is null
            || options.StartFrequenciesHz.Count <= IdentificationOptions.MostModes,
            $"At most {IdentificationOptions.MostModes} start frequencies can be given.");
        double[] edits = [.. options.AddedModesHz ?? [], .. options.StruckModesHz ?? []];
        Require(
            edits.All(hz => hz > 0 && hz < highestHz),
            $"Each added or struck mode must lie between 0 and {Phrases.Number(highestHz)} Hz.");
        Require(edits.Length <= IdentificationOptions.MostModes,
            $"At most {IdentificationOptions.MostModes} modes can be added or struck.");
        Require(options.Tolerance is null or >= 0, "The tolerance must not be negative.");
        Require(options.MostSweeps is null or >= 1 && options.MostBlockSteps is null or >= 1
            && options.Threads is null or >= 1, "The limits on sweeps, steps and threads must be at least 1.");
    }
}
