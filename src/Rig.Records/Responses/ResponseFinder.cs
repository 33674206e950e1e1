using Rig.Records.Arrays;
using Rig.Records.Timing;

namespace Rig.Records.Responses;

/// <summary>Decides whether a file's columns and arrays are frequency responses or a time record.</summary>
/// <param name="recording">The real columns, before any is taken as time.</param>
internal sealed class ResponseFinder(Recording recording)
{
    private const string ResponseNames = " h frf frfs tf g response responses receptance mobility accelerance ";

    private const string SpectrumNames = " cross spec spectrum spectra psd csd cpsd fft ";

    private const string Otherwise = "If it is a time record, name its time column with --time, or give --time none "
        + "and --rate.";

    /// <summary>What stands before a field's name in a struct, and before a dataset's in a group.</summary>
    private static readonly char[] Joints = ['.', '/'];

    private readonly IReadOnlyList<Channel> channels = recording.Channels;
    private readonly IReadOnlyList<ComplexArray> arrays = recording.ComplexArrays;
    private readonly AnalyserHeader header = new(recording.Preamble);

    /// <summary>The responses, or null for a time record.</summary>
    /// <exception cref="RecordException">It is a spectrum, but cannot be read as responses.</exception>
    public static ResponseSet? Find(Recording recording, ReadOptions options) =>
        options.Responses is not { } request ? null
        : request.IsStated && recording.Header is not null
            ? throw new RecordException("it is a time record of Rig's own. Leave --frf out.")
        : request.IsStated || recording.Channels.Count == 0 || (options.Time is null && recording.Header is null)
            ? new ResponseFinder(recording).Find(request)
        : null;

    private ResponseSet? Find(ResponseRequest request)
    {
        var axes = FrequencyAxis.Named(channels);
        if (axes.Count == 0 && channels.Count > 0 && (request.IsStated || header.HertzPerUnit is not null))
        {
            axes = arrays.Count > 0 ? Unnamed() : [FrequencyAxis.Leading(channels, header.HertzPerUnit ?? 1)];
        }

        if (!request.IsStated && channels.Count > 0 && (axes.Count == 0 || IsTimeRecord(axes)))
        {
            return axes.Count == 0 && HasResonance()
                ? throw new RecordException("it has no headings, and its columns look like a frequency response with a "
                    + $"resonance. If it is one, give --frf. {Otherwise}")
                : null;
        }

        if (!request.IsStated && channels.Count > 0 && axes.TrueForAll(axis => axis.Hertz.Length < 2))
        {
            throw new RecordException("it has only one line of a spectrum, which is too short to find a mode in.");
        }

        var columns = new ResponseColumns(recording, axes);
        var curves = columns.WithCoherence(FromArrays(axes, columns.Notes));
        if (curves.Count == 0)
        {
            columns.Notes.Clear();
            curves = FromColumns(columns, axes, request);
        }

        if (curves is [{ Name: "" } only] && header.Signal is { } signal)
        {
            curves = [only with { Name = signal }];
        }

        var notes = recording.Notes
            .Concat(axes.Exists(axis => axis.HertzPerUnit == 1) ? [] : axes.SelectMany(axis => axis.Doubts()));
        string Place(int line) => recording.IsTable ? recording.Place(line) : $"line {line + 1}";
        return new([.. curves.Select(curve => curve.Checked(Place))], [.. notes.Concat(columns.Notes).Distinct()]);
    }

    private List<Response> FromColumns(ResponseColumns columns, List<FrequencyAxis> axes, ResponseRequest request)
    {
        if (axes.Count > 0 && columns.Labelled(request.Form) is [_, ..] labelled)
        {
            return labelled;
        }

        if (arrays.Count > 0)
        {
            throw new RecordException($"it holds complex numbers in '{ChannelNames.Printable(arrays[0].Name)}', but no "
                + "vector of frequencies with one entry for each of their rows or columns. Save the frequencies in Hz "
                + "as 'f'.");
        }

        if (!FrequencyAxis.RunsOneWay(axes[0].Hertz))
        {
            throw new RecordException($"--frf takes the frequencies from '{axes[0].Column.Name}', but its values are "
                + "not in order. Put the frequencies first, or head them 'Frequency (Hz)'.");
        }

        return request.IsStated || header.IsComplex
            ? columns.InOrder(request.Form, header.IsPolar)
            : throw new RecordException($"'{axes[0].Column.Name}' is a frequency, so this looks like a spectrum, but "
                + "nothing says which columns are real and imaginary parts, or magnitudes and phases. If they follow "
                + $"it in such pairs, give --frf. A magnitude alone cannot be fitted. {Otherwise}");
    }

    private List<Response> FromArrays(List<FrequencyAxis> axes, List<string> notes)
    {
        var found = arrays.Where(array => !ColumnWords.IsModelled(array.Name)).Select(array =>
        {
            // Each struct may have its own frequencies.
            var axis = axes.Where(axis => array.HasSide(axis.Hertz.Length))
                .OrderByDescending(axis => axis.Column.Name.AsSpan(0, axis.Column.Name.LastIndexOfAny(Joints) + 1)
                    .CommonPrefixLength(array.Name))
                .ThenBy(axis => axis.HertzPerUnit != 1).FirstOrDefault();
            return (array.Name, Curves: axis is null ? array.CurvesAfterAxis() : [.. array.Curves(axis.Hertz)]);
        }).ToList();

        // A workspace also holds the transforms and the cross spectra that the responses were made from.
        var used = found.Where(array => array.Curves.Count > 0)
            .GroupBy(array =>
                (ColumnWords.Says(array.Name, ResponseNames), !ColumnWords.Says(array.Name, SpectrumNames)))
            .MaxBy(alike => alike.Key)?.ToList() ?? [];
        if (used.Count < found.Count)
        {
            notes.Add($"Of the {found.Count} complex arrays, {used.Count} "
                + $"{(used.Count == 1 ? "is" : "are")} taken as responses. The first that is left out is "
                + $"'{ChannelNames.Printable(found.Except(used).First().Name)}'.");
        }

        return [.. used.SelectMany(array => array.Curves)
            .Select(curve => curve with { Name = ChannelNames.Printable(curve.Name) })];
    }

    private List<FrequencyAxis> Unnamed() =>
    [
        .. channels.Index()
            .Where(column => !TimeNames.SuggestsTime(column.Item) && FrequencyAxis.RunsOneWay(column.Item.Samples))
            .Select(column => new FrequencyAxis(column.Index, column.Item, 1)),
    ];

    /// <summary>A sweep's log may have a column of frequencies, and a saved workspace may have spectra.</summary>
    private bool IsTimeRecord(List<FrequencyAxis> axes)
    {
        var signals = channels.Except(axes.Select(axis => axis.Column))
            .Where(channel => ColumnWords.PartOf(channel) == Part.Unknown).ToList();
        var hasTime = channels.Any(channel => channel.Role == ChannelRole.Time
            || (TimeNames.SuggestsTime(channel) && FrequencyAxis.RunsOneWay(channel.Samples)));
        var hasParts = channels.Any(channel => ColumnWords.PartOf(channel) is Part.Imaginary or Part.Phase);
        if (recording.IsTable)
        {
            // An analyser states the rate that it sampled at above a spectrum too, and a stepped sine has a clock.
            var leads = axes[0].Index == 0 || header.HertzPerUnit is not null;
            return (hasTime || (!leads && channels[0].RateHz is not null)) && !(hasParts && signals.Count <= 1);
        }

        return signals.Exists(signal => hasTime || signal.RateHz is not null
            || axes.TrueForAll(axis => signal.Samples.Length > axis.Hertz.Length));
    }

    private bool HasResonance()
    {
        if (channels.Count < 3
            || !channels.All(channel => ColumnWords.IsUnnamed(channel) && channel is { RateHz: null, Unit: null }))
        {
            return false;
        }

        var axis = FrequencyAxis.Leading(channels, 1);
        var (first, second) = (channels[axis.Index + 1].Samples, channels[axis.Index + 2].Samples);
        return FrequencyAxis.RunsOneWay(axis.Hertz)
            && (PairForm.Guess([(first, second)]) ?? new PairForm(true, InDecibels: true, InDegrees: true)) is var form
            && ResonanceShape.Fits(form.Join(first, second, first.Length));
    }
}
