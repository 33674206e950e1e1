using Rig.Identification.Measuring;
using Rig.Identification.Mending;
using Rig.Identification.Spectra;

namespace Rig.Identification.Automatic;

/// <summary>
/// What is settled from the samples before any model: the force window, the periods and the lines to fit.
/// </summary>
/// <param name="Whole">The whole records, on the lines to fit.</param>
/// <param name="Averaged">Their mean periods on the excited lines, if they repeat and those are enough to fit.</param>
/// <param name="Scatter">The scatter between the periods, if they repeat.</param>
/// <param name="Excited">The band that the test excites.</param>
/// <param name="Band">The band to report.</param>
internal sealed record Preparation(
    SpectralData Whole,
    SpectralData? Averaged,
    PeriodScatter[]? Scatter,
    Band Excited,
    Band Band)
{
    /// <summary>
    /// The fit takes in this much more than a stated band, so that the modes just outside get poles of their own.
    /// </summary>
    private const double Margin = 1.3;

    /// <summary>
    /// The fewest lines that leave something over after the background terms, and after a few modes too.
    /// </summary>
    private const int FewestLines = 24,
        FewestTones = 40;

    /// <summary>
    /// A window may leave this many times as much unexplained, since a noisy force is easier to fit locally.
    /// </summary>
    private const double MostWindowLoss = 4;

    public static Preparation Of(Experiment measured, Band? wanted, bool mayRepeat)
    {
        measured.Workload.AllowFor(measured.Measurements.Sum(one => (double)one.Length * one.Outputs.Count));
        var all = Windowed(measured);
        var experiment = all.Source;
        var scatter = mayRepeat ? PeriodScatter.Of(experiment) : null;
        var bands = scatter is null
            ? Array.ConvertAll(all.Records, record =>
                ExcitedBand.Of(record, experiment.Characters[record.Measurement], experiment.Scales))
            : Array.ConvertAll(scatter, one =>
                (Low: one.Tones[0] * one.Mean.Lines.Spacing, High: one.Tones[^1] * one.Mean.Lines.Spacing));
        var (low, high) = (bands.Min(one => one.Low), bands.Max(one => one.High));
        var excited = new Band(all.ToHz(low), all.ToHz(high));
        var band = wanted is { } stated ? stated with { HighHz = Math.Min(stated.HighHz, all.ToHz(Math.PI)) } : excited;
        double from = all.FromHz(band.LowHz),
            to = all.FromHz(band.HighHz);
        (from, to) = from < high && to > low ? (Math.Max(from / Margin, low), Math.Min(to * Margin, high)) : (from, to);

        // Between and beyond a few tones, the transient is all that shows a mode.
        var driven = all.Confined(experiment with { Fitted = (low, high) });
        (from, to) = driven.IsSparse ? (from / Margin, to * Margin) : (from, to);
        var least = FewestLines * all.Records.Max(record => record.Lines.Spacing);
        from = Math.Max(Math.Min(Math.Min(from, (from + to - least) / 2), Math.PI - least), 0);
        to = Math.Max(to, from + least);
        experiment = experiment with { Fitted = (from, to), IsCut = (from > Margin * low, Margin * to < high) };
        var averaged = scatter is null ? null : MeanPeriods(experiment, scatter);

        // Most often the lines to fit are the excited ones, which are cut out already.
        var whole = ((from, to) == (low, high) ? driven : all).Confined(experiment);
        return new(whole, averaged?.LineCount >= FewestTones ? averaged : null, scatter, excited, band);
    }

    /// <summary>The mean is already the part that a reference explains, so it needs none.</summary>
    private static SpectralData MeanPeriods(Experiment experiment, PeriodScatter[] scatter) => (experiment with
    {
        Measurements = [.. experiment.Measurements.Select(one => one.Unreferenced())],
        Averaged = [.. scatter.Select(one => (one.Periods, one.Tones))],
    }).Transform();

    /// <summary>
    /// The spectra with a force window, unless the measured response shows that it cuts away real excitation.
    /// </summary>
    private static SpectralData Windowed(Experiment measured)
    {
        var windowed = HitWindows.Apply(measured).Transform();
        if (ReferenceEquals(windowed.Source, measured))
        {
            return windowed;
        }

        var whole = measured.Transform();
        return Unexplained(windowed) > MostWindowLoss * Unexplained(whole) ? whole : windowed;

        static double Unexplained(SpectralData data) =>
            new MeasuredResponse(data, new double[data.Outputs]).Unexplained.Sum();
    }
}
