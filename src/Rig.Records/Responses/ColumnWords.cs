using System.Text.RegularExpressions;

namespace Rig.Records.Responses;

internal enum Part
{
    Unknown,
    Real,
    Imaginary,
    Magnitude,
    Phase,
    Coherence,
}

/// <summary>What the name and the unit of a column or a variable say about its place in a frequency response.</summary>
internal static partial class ColumnWords
{
    private const string Degrees = " deg degree degrees grad ";
    private const string Radians = " rad radian radians ";

    /// <summary>In the order of trial, since "gain phase" is a phase and "coherence magnitude" a coherence.</summary>
    private static readonly (Part Part, string Words)[] Parts =
    [
        (Part.Coherence, " coh coher coherence cohérence kohärenz coherencia gamma "),
        (Part.Imaginary, " im imag imaginary imaginär imaginärteil imaginaire imaginario "),
        (Part.Real, " re real reel réel réelle realteil "),
        (Part.Phase, " ph pha phs phi phase fase angle ang arg winkel "),
        (Part.Magnitude, " mag magn magnitude abs amp ampl amplitude amplitud gain modulus module betrag "),
    ];

    public static Part PartOf(Channel column) =>
        Array.Find(Parts, part => Says(column.Name, part.Words)).Part is not Part.Unknown and var named ? named
        : InDecibels(column) ? Part.Magnitude
        : Array.Find(Parts, part => Says(column.Unit, part.Words)).Part is not Part.Unknown and var stated ? stated
        : InDegrees(column) is not null && HertzPerUnit(column) is null ? Part.Phase
        : Part.Unknown;

    public static bool InDecibels(Channel column) => Decibels().IsMatch($"{column.Name} {column.Unit}");

    public static bool? InDegrees(Channel column) => $"{column.Name} {column.Unit}" switch
    {
        var text when text.Contains('°') || Says(text, Degrees) => true,
        var text when Says(text, Radians) => false,
        _ => null,
    };

    /// <summary>How many Hz the column's unit is, or null if nothing says that it is a frequency.</summary>
    public static double? HertzPerUnit(Channel column)
    {
        var name = column.Name.Split('.', '/')[^1];
        var isNamed = Says(name, " f fr frq fvec ") || ChannelNames.Words(column.Name).Exists(word =>
            word.StartsWith("freq", StringComparison.Ordinal) || word.StartsWith("fréq", StringComparison.Ordinal)
            || word is "frecuencia" or "частота" or "频率" or "周波数");
        var isAngular = Says(name, " w omega ω ") || (isNamed && Says(name, " angular circular "));

        // A shaft's speed has these units too, so only Hz is a frequency under any name.
        var text = $"{column.Name} {column.Unit}";
        return HertzIn(column.Unit ?? column.Name) is { } hertz ? hertz
            : !isNamed && !isAngular ? null
            : Says(text, Radians) ? 1 / Math.Tau
            : Says(text, " rpm cpm ") ? 1.0 / 60
            : column.Unit is not (null or "1/s") ? null
            : isAngular ? 1 / Math.Tau : 1;
    }

    /// <summary>The size of a unit such as kHz that stands in a text. A density's "/Hz" is none.</summary>
    public static double? HertzIn(string text) => Hertz().Match(text) is { Success: true } match
        ? match.Groups[1].Value switch { "k" or "K" => 1e3, "M" => 1e6, "m" => 1e-3, _ => 1 }
        : null;

    /// <summary>Whether a curve is said to be computed from a model, and not measured.</summary>
    public static bool IsModelled(string name) =>
        Says(name, " modelled modeled fitted synthesised synthesized ");

    /// <summary>The name of the curve that a column is a part of: "tip" for "Real(tip)".</summary>
    public static string CurveName(Channel column)
    {
        var rest = Word().Replace(column.Name, word =>
            Array.Exists(Parts, part => Says(word.Value, part.Words)) || Says(word.Value, " part db ")
                ? ""
                : word.Value);
        return Units.Unbracketed(rest.Trim(' ', '_', '.', ':', '-', ',', '/'));
    }

    /// <summary>Whether a text has one of the words in a list that has a blank on both sides of each.</summary>
    public static bool Says(string? text, string words) =>
        ChannelNames.Words(text ?? "").Exists(word => words.Contains($" {word} ", StringComparison.Ordinal));

    /// <summary>Whether a column has only the name that stands in for none.</summary>
    public static bool IsUnnamed(Channel column) => StandIn().IsMatch(column.Name);

    [GeneratedRegex(@"(?<![\p{L}/√]|/ |sqrt\()([kKMm]?)(?:[Hh][Zz]|[Hh]ertz)(?!\p{L})")]
    private static partial Regex Hertz();

    [GeneratedRegex(@"(?<!\p{Lu})dB|(?<!\p{L})(?:db|DB)(?!\p{L})")]
    private static partial Regex Decibels();

    [GeneratedRegex(@"dB|\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^((column|row)\d+)?$")]
    private static partial Regex StandIn();
}
