using Rig.Records.Binary;
using Rig.Records.Timing;

namespace Rig.Records.Arrays;

/// <summary>Collects the named arrays of a MAT, HDF5 or NumPy file, and makes channels of them.</summary>
/// <param name="joint">What stands between a struct's name and its field's.</param>
internal sealed class Workspace(char joint = '.')
{
    /// <summary>A text named as a channel with this after it is that channel's unit.</summary>
    public const string UnitSuffix = "_unit";

    private const int MostListed = 5;

    private readonly List<Vector> _vectors = [];
    private readonly List<string> _notes = [];
    private readonly List<string> _omissions = [];
    private readonly Tally _tally = new();
    private int _omitted;
    private int _variables;

    public Scope Top { get; } = new(joint: joint);

    /// <summary>Takes the complex arrays; null where they are passed over.</summary>
    public ComplexArrays? Complexes { get; private init; }

    public static Workspace For(ReadOptions options, char joint = '.') =>
        new(joint) { Complexes = options.Responses is null ? null : [] };

    public void CountVariable()
    {
        if (++_variables > Limits.MostVariables)
        {
            throw new RecordException($"it has more than {Limits.MostVariables:N0} variables, fields and cells, which is the limit. Save only the samples.");
        }
    }

    /// <summary>Reads an array's numbers into channels, or passes over them.</summary>
    public void ReadArray(ByteReader reader, Scope scope, string name, ArrayLayout layout)
    {
        var what = name.Length == 0 ? "the array" : $"'{ChannelNames.Printable(scope.PathOf(name))}'";
        switch (Matrix.Read(reader, layout, what, _tally))
        {
            case Matrix matrix:
                Add(scope, name, matrix, layout.TimeUnit);
                break;
            case Unread { Reason: { } reason }:
                Omit(scope, name, reason);
                break;
        }
    }

    /// <summary>Takes a scalar as a setting, and each column of anything longer as a channel.</summary>
    public void Add(Scope scope, string name, Matrix matrix, string? timeUnit = null, bool isAppended = false)
    {
        if (matrix.Scalar is { } value)
        {
            AddScalar(scope, name, value);
            return;
        }

        foreach (var (index, samples) in matrix.Columns.Index())
        {
            var own = matrix.Columns.Length == 1 ? name : name.Length == 0 ? "" : $"{name}_{index + 1}";
            AddVector(scope, own, samples, timeUnit);
            _vectors[^1] = _vectors[^1] with { Label = matrix.Labels[index], IsAppended = isAppended };
        }
    }

    public void Reserve(long channels, long samplesEach) => _tally.Add(channels, samplesEach);

    public void AddVector(Scope scope, string name, double[] samples, string? timeUnit)
    {
        var role = timeUnit is null ? ChannelRole.Unstated : ChannelRole.Time;
        _vectors.Add(
            new Vector(scope, name, new Channel(scope.PathOf(name), samples) { Unit = timeUnit, Role = role }));
    }

    public void Note(string note) => _notes.Add(note);

    /// <summary>Notes a variable that may hold samples but is not read.</summary>
    public void Omit(Scope scope, string name, string reason)
    {
        if (_omitted++ < MostListed)
        {
            _omissions.Add($"{(name.Length == 0 ? "the array" : $"'{ChannelNames.Printable(scope.PathOf(name))}'")} ({reason})");
        }
    }

    /// <param name="format">The format's name.</param>
    /// <param name="advice">How to save samples so that they can be read.</param>
    public Recording ToRecording(string format, string advice)
    {
        List<string> notes = _omitted == 0 ? [] : [$"Not read: {string.Join(", ", _omissions)}{(_omitted > MostListed ? $" and {_omitted - MostListed} more" : "")}."];
        if (_vectors.Count == 0 && Complexes is not [_, ..])
        {
            throw new RecordException(string.Join(' ', ["it holds no vector or matrix of real numbers.", .. notes, advice]));
        }

        var vectors = _vectors.GroupBy(vector => vector.Scope)
            .SelectMany(scope => Describe(scope.Key, [.. scope], notes))
            .ToLookup(vector => vector.IsAppended);
        var (plain, appended) = (MainFirst(vectors[false]), MainFirst(vectors[true]));

        // Beside the samples of a time series, shorter variables are its settings.
        var length = appended.FirstOrDefault()?.Samples.Length;
        var channels = plain.Select(channel =>
            channel.Samples.Length < length && !IsTime(channel) ? channel with { Role = ChannelRole.Aside } : channel);
        return new Recording(format, [.. channels, .. appended])
        {
            Notes = [.. notes.Concat(_notes).Distinct()],
            ComplexArrays = Complexes ?? [],
        };
    }

    /// <summary>
    /// A saved workspace also holds spectra and coefficients, which must not become the default input.
    /// </summary>
    private static List<Channel> MainFirst(IEnumerable<Vector> vectors)
    {
        var mainLength = vectors.Select(vector => vector.Channel).GroupBy(channel => channel.Samples.Length)
            .MaxBy(alike => (alike.Skip(1).Any(), alike.Any(IsTime), alike.Key))?.Key;
        return [.. vectors.OrderBy(vector => vector.Channel.Samples.Length != mainLength)
            .Select(vector => vector.Label?.On(vector.Channel) ?? vector.Channel)];
    }

    private static void AddScalar(Scope scope, string name, double value)
    {
        if (StatedRate.Of(scope, name, value) is { } rate)
        {
            scope.State(rate);
        }
    }

    private static IEnumerable<Vector> Describe(Scope scope, List<Vector> vectors, List<string> notes)
    {
        if (scope.Rates is [var one, var other])
        {
            notes.Add($"The file states two sample rates: {one} and {other}. Neither is used; give --rate.");
        }

        // Where a time vector shows how long the record is, arrays of other lengths are something else.
        var timedLengths = vectors.Where(vector => IsTime(vector.Channel)).Select(vector => vector.Channel.Samples.Length).ToHashSet();
        var onlyUnit = vectors.Count == 1 && scope.Depth > 0 ? scope.Units.GetValueOrDefault("unit") ?? scope.Units.GetValueOrDefault("units") : null;
        Channel Described(Vector vector) => vector.Channel with
        {
            Unit = vector.Channel.Unit ?? scope.Units.GetValueOrDefault(vector.Name + UnitSuffix) ?? onlyUnit,
            RateHz = scope.Rates is [var rate] && (timedLengths.Count == 0 || timedLengths.Contains(vector.Channel.Samples.Length)) ? rate.Hz : null,
        };

        // A time channel stamps those after it, so a struct's own must not follow its samples.
        var described = vectors.Select(vector => vector with { Channel = Described(vector) });
        return scope.Depth == 0 ? described : described.OrderBy(vector => !IsTime(vector.Channel));
    }

    private static bool IsTime(Channel channel) =>
        channel.Role == ChannelRole.Time
        || (TimeNames.SuggestsTime(channel) && channel.Samples[^1] > channel.Samples[0] && channel.Samples.Zip(channel.Samples.Skip(1)).All(pair => !(pair.Second < pair.First)));

    /// <param name="Scope">Where it stands.</param>
    /// <param name="Name">Its name there.</param>
    /// <param name="Channel">Its samples under their whole path.</param>
    /// <param name="Label">
    /// What the file says of it. This is applied last, so that it changes no channel's number.
    /// </param>
    /// <param name="IsAppended">Whether it is numbered after the plain variables, as those inside objects are.</param>
    private sealed record Vector(
        Scope Scope, string Name, Channel Channel, Label? Label = null, bool IsAppended = false);
}
