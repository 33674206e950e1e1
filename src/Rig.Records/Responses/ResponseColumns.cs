namespace Rig.Records.Responses;

/// <summary>Pairs the real columns that stand beside a frequency axis into responses.</summary>
internal sealed class ResponseColumns
{
    /// <summary>Rounding lets a coherence pass 1 a little, and analysers put a few lines well outside.</summary>
    private const double MostCoherence = 1.001, MostStrayShare = 0.01;

    private readonly IReadOnlyList<FrequencyAxis> axes;
    private readonly List<Column> columns;

    public ResponseColumns(Recording recording, IReadOnlyList<FrequencyAxis> axes)
    {
        this.axes = axes;

        // A table's column may stop early. Elsewhere another length makes a variable unrelated.
        columns =
        [
            .. recording.Channels.Index()
                .Where(column => column.Item.Role != ChannelRole.Aside && axes.All(axis => axis.Index != column.Index))
                .Where(column => recording.IsTable
                    || axes.Any(axis => axis.Hertz.Length == column.Item.Samples.Length))
                .Select(column => new Column(column.Index, column.Item, ColumnWords.PartOf(column.Item))),
        ];
    }

    public List<string> Notes { get; } = [];

    /// <summary>The columns whose headings say which part they are; none unless both parts are there.</summary>
    /// <param name="form">Overrules the units of a magnitude and a phase.</param>
    public List<Response> Labelled(PairForm? form)
    {
        var isPolar = Of(Part.Real).Count == 0 || Of(Part.Imaginary).Count == 0;
        var (firsts, seconds) = isPolar ? (Of(Part.Magnitude), Of(Part.Phase)) : (Of(Part.Real), Of(Part.Imaginary));
        if (isPolar && firsts.Count == 0)
        {
            // "FRF (g/N), Phase (deg)" names only the phase.
            firsts = [.. columns.Zip(columns.Skip(1))
                .Where(pair => pair.First.Part == Part.Unknown && pair.Second.Part == Part.Phase
                    && pair.First.Index > axes[0].Index)
                .Select(pair => pair.First)];
        }

        if (firsts.Count == 0 || seconds.Count == 0)
        {
            return [];
        }

        if (isPolar && firsts.Count > seconds.Count)
        {
            firsts = WithPhases(firsts, seconds);
        }

        if (firsts.Count != seconds.Count)
        {
            var (one, other) = isPolar ? ("magnitudes", "phases") : ("real parts", "imaginary parts");
            throw new RecordException($"it has {firsts.Count} columns of {one} and {seconds.Count} of {other}. "
                + "Each frequency response needs one of each.");
        }

        Column Partner(Column first, int order) =>
            seconds.FindAll(second => second.CurveName == first.CurveName) is [var only]
            && firsts.Count(other => other.CurveName == first.CurveName) == 1 ? only : seconds[order];
        return WithCoherence([.. firsts.Select((first, order) =>
        {
            var second = Partner(first, order);
            return Join(first, second, !isPolar ? PairForm.Rectangular : form ?? PolarForm(first, second));
        })]);
    }

    /// <summary>The columns after the axis, two by two, or three by three where each third is a coherence.</summary>
    public List<Response> InOrder(PairForm? form, bool isPolar)
    {
        var rest = columns.FindAll(column => column.Index > axes[0].Index && column.Part != Part.Coherence);
        var hasThirds = rest.Count % 3 == 0 && rest.Chunk(3).All(group => !group[2].Channel.Samples.Any(IsStray));
        if (rest.Count == 0 || (!hasThirds && rest.Count % 2 != 0))
        {
            throw new RecordException($"it has {rest.Count} column{(rest.Count == 1 ? "" : "s")} of values after the "
                + "frequencies, but --frf takes two for each response: its real and imaginary parts, or its magnitude "
                + "and phase. A magnitude alone cannot be fitted.");
        }

        var groups = rest.Chunk(hasThirds ? 3 : 2).ToList();
        form ??= isPolar ? null : Guess(groups);
        return WithCoherence(groups.ConvertAll(group =>
            Join(group[0], group[1], form ?? PolarForm(group[0], group[1])) is var curve && hasThirds
                ? curve with { Coherence = Padded(group[2], curve.Values.Length) }
                : curve));
    }

    /// <summary>Gives each curve the coherence that stands in the same order among the coherences.</summary>
    public List<Response> WithCoherence(List<Response> curves)
    {
        var found = Of(Part.Coherence);
        if (found.Count == 0)
        {
            return curves;
        }

        if (found.Count != curves.Count || !found.TrueForAll(column => IsCoherence(column.Channel.Samples)))
        {
            Notes.Add("The coherence is not used, since there is not one column from 0 to 1 for each response.");
            return curves;
        }

        return [.. curves.Zip(found, (curve, own) => curve with { Coherence = Padded(own, curve.Values.Length) })];
    }

    private static bool IsStray(double coherence) => coherence is < 0 or > MostCoherence;

    private static bool IsCoherence(double[] values) => values.Count(IsStray) <= MostStrayShare * values.Length;

    private static double[] Padded(Column column, int lines) =>
        [.. column.Channel.Samples.Select(value => IsStray(value) ? double.NaN : value)
            .Concat(Enumerable.Repeat(double.NaN, lines)).Take(lines)];

    private List<Column> Of(Part part) =>
        columns.FindAll(column => column.Part == part && !ColumnWords.IsModelled(column.Channel.Name));

    /// <summary>A Bode plotter also lists its drive's amplitude, which has no phase beside it.</summary>
    private List<Column> WithPhases(List<Column> sizes, List<Column> phases)
    {
        List<Column> paired = [.. phases.Select(phase => sizes
            .OrderBy(size => size.CurveName != phase.CurveName || phase.CurveName.Length == 0)
            .ThenBy(size => Math.Abs(phase.Index - size.Index)).First()).Distinct()];
        Notes.AddRange(sizes.Except(paired).Select(size => $"'{size.Channel.Name}' has no phase, and is not used."));
        return paired;
    }

    private PairForm Guess(List<Column[]> groups)
    {
        var form = PairForm.Guess(groups.ConvertAll(group => (group[0].Channel.Samples, group[1].Channel.Samples)))
            ?? throw new RecordException("its columns look like magnitudes and phases, but nothing says whether the "
                + $"magnitudes are in dB. Give --frf-form as {PairForm.Words}.");

        // A real part changes its sign at a resonance, except in a driving point's mobility.
        if (form.IsPolar || groups.TrueForAll(group => !Array.Exists(group[0].Channel.Samples, value => value < 0)))
        {
            Doubt(form);
        }

        return form;
    }

    private PairForm PolarForm(Column size, Column angle)
    {
        bool? inDecibels = ColumnWords.InDecibels(size.Channel) ? true : null;
        var inDegrees = ColumnWords.InDegrees(angle.Channel);
        var form = PairForm.Polar(size.Channel.Samples, angle.Channel.Samples, inDecibels, inDegrees);
        if (inDegrees is null || (inDecibels is null && form.InDecibels))
        {
            Doubt(form);
        }

        return form;
    }

    private void Doubt(PairForm form) =>
        Notes.Add($"The columns are taken as {form.Description}. If they are not, give --frf-form.");

    private Response Join(Column first, Column second, PairForm form)
    {
        // Traces saved side by side each bring their own axis. Of two axes together, the one in Hz is the surer.
        var axis = axes
            .OrderBy(axis => axis.Hertz.Length != first.Channel.Samples.Length)
            .ThenBy(axis => axis.HertzPerUnit != 1)
            .ThenBy(axis => axis.Index > first.Index)
            .ThenBy(axis => Math.Abs(first.Index - axis.Index)).First();
        var values = form.Join(first.Channel.Samples, second.Channel.Samples, axis.Hertz.Length);
        var (output, input) = form.InDecibels ? default : SplitUnit(first.Channel.Unit);
        return new(ColumnWords.IsUnnamed(first.Channel) ? "" : first.CurveName, axis.Hertz, values)
        {
            OutputUnit = output,
            InputUnit = input,
        };
    }

    /// <summary>Parts "(m/s²)/N" at its last stroke, but not "m/s²".</summary>
    private static (string? Output, string? Input) SplitUnit(string? unit) =>
        unit?.LastIndexOf('/') is > 0 and var stroke && unit[(stroke + 1)..].Trim() is [not 's', ..] input
            ? (Units.Unbracketed(unit[..stroke].Trim()), Units.Unbracketed(input))
            : default;

    private sealed record Column(int Index, Channel Channel, Part Part)
    {
        public string CurveName { get; } = ColumnWords.CurveName(Channel);
    }
}
