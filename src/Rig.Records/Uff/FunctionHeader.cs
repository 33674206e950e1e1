using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Rig.Records.Responses;

namespace Rig.Records.Uff;

/// <summary>The codes for what an axis or a mode shape measures, in datasets 58 and 55.</summary>
internal enum UffQuantity
{
    Unknown = 0,
    Displacement = 8,
    ReactionForce = 9,
    Velocity = 11,
    Acceleration = 12,
    ExcitationForce = 13,
    Time = 17,
    Frequency = 18,
    Rpm = 19,
    Order = 20,
}

/// <summary>The codes for what a dataset 58 holds against frequency.</summary>
internal enum UffFunction
{
    General = 0,
    CrossSpectrum = 3,
    FrequencyResponse = 4,
    Transmissibility = 5,
    Coherence = 6,
    Spectrum = 12,
    MultipleCoherence = 26,
}

/// <summary>The eleven lines that describe a dataset 58, "Function at Nodal DOF".</summary>
internal sealed class FunctionHeader
{
    public const int TimeResponse = 1;
    public const int RealSingle = 2;
    public const int RealDouble = 4;
    public const int ComplexDouble = 6;

    /// <summary>Where the entity's name, the node and the direction start in their line.</summary>
    private const int ResponseColumn = 31, ReferenceColumn = 56;

    private static readonly string[] Directions = ["", "X", "Y", "Z", "RX", "RY", "RZ"];

    private readonly int _functionType;
    private readonly int _dataType;
    private readonly Axis _abscissa;

    public FunctionHeader(UffLines lines)
    {
        const string What = "the end of a function's header";
        var title = Text(lines.Next(What));
        for (var line = 2; line <= 5; line++)
        {
            lines.Next(What);
        }

        var place = Decode(lines.Next(What)).PadRight(80);
        _functionType = Whole(place.TrimStart().Split(' ')[0]) ?? throw lines.Error("a function's type should start this line. The file is damaged.");
        (Response, Reference) = (PointAt(place, ResponseColumn), PointAt(place, ReferenceColumn));
        Point = PointOf(place);

        Span<double> form = stackalloc double[5];
        if (FortranNumbers.Parse(lines.Next(What), [10, 10, 10, 13, 13], form) < 3
            || form is not [2 or 4 or 5 or 6, >= 0 and <= long.MaxValue, 0 or 1, _, _] || !double.IsInteger(form[1]))
        {
            throw lines.Error("a function's data type (2, 4, 5 or 6), count and spacing (0 or 1) should start this line. The file is damaged.");
        }

        (_dataType, Count, IsEven, Start, Step) = ((int)form[0], (long)form[1], form[2] == 1, form[3], form[4]);
        _abscissa = Axis.Of(lines.Next(What));
        var ordinate = Axis.Of(lines.Next(What));
        var denominator = Axis.Of(lines.Next(What));
        lines.Next(What);
        (ReferenceUnit, ReferenceQuantity) = (denominator.Unit, denominator.Quantity);
        (Name, Unit, Quantity) = (title ?? Point ?? ordinate.Label, ordinate.Unit, ordinate.Quantity);
    }

    public string? Name { get; }

    /// <summary>Where the response was measured, such as "12+Z".</summary>
    public string? Point { get; }

    public string? Unit { get; }

    public UffQuantity Quantity { get; }

    public ResponsePoint? Response { get; }

    public ResponsePoint? Reference { get; }

    public string? ReferenceUnit { get; }

    public UffQuantity ReferenceQuantity { get; }

    /// <summary>Some programs leave a function of frequency marked as a time response.</summary>
    public UffFunction Function => _functionType == TimeResponse ? UffFunction.General : (UffFunction)_functionType;

    /// <summary>Whether the abscissa is said to be a frequency.</summary>
    public bool IsAgainstFrequency =>
        _abscissa.Quantity == UffQuantity.Frequency || ColumnWords.HertzIn(_abscissa.Unit ?? "") is not null;

    /// <summary>The size of the abscissa's unit, where that is a frequency.</summary>
    public double HertzPerUnit => _abscissa.Quantity == UffQuantity.Rpm
        ? 1.0 / 60
        : ColumnWords.HertzPerUnit(new Channel("frequency", []) { Unit = _abscissa.Unit }) ?? 1;

    /// <summary>How many numbers each point has, with its abscissa if that is uneven.</summary>
    public int Columns => (IsEven ? 0 : 1) + (IsComplex ? 2 : 1);

    public long Count { get; }

    public bool IsEven { get; }

    public double Start { get; }

    public double Step { get; }

    public bool IsDouble => _dataType is RealDouble or ComplexDouble;

    public bool IsComplex => _dataType > RealDouble;

    /// <summary>The unit of <see cref="Start"/>, <see cref="Step"/> and uneven instants.</summary>
    public string TimeUnit => Units.Seconds(_abscissa.Unit) is null ? "s" : _abscissa.Unit!;

    /// <summary>
    /// What the function is, in the plural; null for a time record. Some programs call those "general".
    /// </summary>
    public string? OtherKind => _functionType switch
    {
        TimeResponse when _abscissa.Quantity is not (UffQuantity.Frequency or UffQuantity.Rpm or UffQuantity.Order) => IsComplex ? "complex time functions" : null,
        0 when !IsComplex && (_abscissa.Quantity == UffQuantity.Time || Units.Seconds(_abscissa.Unit) is not null) => null,
        2 or 3 or 9 or 10 or 12 or 24 => "spectra",
        4 or 5 => "frequency response functions",
        6 or 21 or 26 => "coherences",
        7 or 8 => "correlations",
        _ => "other functions",
    };

    private static (string? Entity, int Node, int Direction) Fields(string place, int start) => (
        Meaningful(place.Substring(start, 10)),
        Whole(place.Substring(start + 10, 10)) ?? 0,
        Whole(place.Substring(start + 20, 4)) is >= -6 and <= 6 and var direction ? direction : 0);

    private static ResponsePoint? PointAt(string place, int start) => Fields(place, start) switch
    {
        (var entity, > 0 and var node, var direction) => new($"{node}", direction, entity),
        ({ } entity, _, var direction) => new(entity, direction),
        _ => null,
    };

    private static string? PointOf(string place)
    {
        var (entity, node, direction) = Fields(place, ResponseColumn);
        var axis = direction != 0 ? (direction < 0 ? "-" : "+") + Directions[Math.Abs(direction)] : "";
        return entity ?? (node > 0 ? $"{(axis.Length == 0 ? "node" : "")}{node}{axis}" : null);
    }

    private static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    private static string? Text(ReadOnlySpan<byte> bytes) => Meaningful(Decode(bytes));

    private static string? Meaningful(string text) =>
        ChannelNames.Printable(text) is { Length: > 0 } kept && !kept.Equals("NONE", StringComparison.OrdinalIgnoreCase) ? kept : null;

    private static int? Whole(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private sealed record Axis(UffQuantity Quantity, string? Label, string? Unit)
    {
        public static Axis Of(ReadOnlySpan<byte> bytes)
        {
            // Writers of UTF-8 count the columns in bytes or in characters; the blank before the unit tells which.
            var line = Decode(bytes).PadRight(80);
            var (label, unit) = bytes.Length > 47 && bytes[46] == ' ' && bytes[47] != ' '
                ? (Text(bytes[25..46]), Text(bytes[46..]))
                : (Meaningful(line[25..46]), Meaningful(line[46..]));
            return new((UffQuantity)(Whole(line[..10]) ?? 0), label, unit is null ? null : Units.Unbracketed(unit));
        }
    }
}
