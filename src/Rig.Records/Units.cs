using Rig.Records.Timing;

namespace Rig.Records;

/// <summary>Recognises units as instruments and people spell them.</summary>
internal static class Units
{
    private const string Symbols = " V A N g G m s Pa Hz W K C F °C °F ° % dB rad deg in lb lbf kgf gf Nm Ohm Ω ε strain bar psi rpm mil ips gal EU LSB - ";
    private const string Words = " volt volts voltage amp amps ampere amperes newton newtons meter meters metre metres pascal pascals count counts value sequence degree degrees ";

    /// <summary>How many seconds a unit of time is, or null for any other unit.</summary>
    public static double? Seconds(string? unit) => TimeUnits.Seconds(unit);

    /// <summary>Whether a cell holds a unit and nothing else, such as "Volt", "m/s^2" or "(anything)".</summary>
    public static bool IsUnit(string text) => Unbracketed(text) != text || IsKnown(text);

    public static string Unbracketed(string text) => text is ['(', .., ')'] or ['[', .., ']'] ? text[1..^1].Trim() : text;

    /// <summary>Parts a heading such as "Force (N)", "Force [N]", "Force / N" or "Force in N".</summary>
    public static (string Name, string? Unit) Split(string heading)
    {
        heading = heading.Replace('（', '(').Replace('）', ')').Replace('【', '[').Replace('】', ']');
        var open = heading is [.., ')'] ? heading.LastIndexOf('(') : heading is [.., ']'] ? heading.LastIndexOf('[') : -1;
        if (open >= 0)
        {
            // V(in) and x[1] are names.
            var inner = heading[(open + 1)..^1].Trim();
            var isUnit = (IsKnown(inner) && inner != "in") || ((open == 0 || heading[open - 1] == ' ') && !inner.All(char.IsAsciiDigit));
            return isUnit ? (heading[..open].TrimEnd(' ', '_', '/'), inner) : (heading, null);
        }

        foreach (var joint in (ReadOnlySpan<string>)[" in ", "/", ","])
        {
            var at = (" " + heading).IndexOf(joint, StringComparison.Ordinal);
            if (at >= 0 && heading[(at + joint.Length - 1)..].Trim() is var unit && IsKnown(unit))
            {
                return (heading[..Math.Max(at - 1, 0)].Trim(), unit);
            }
        }

        return (heading, null);
    }

    private static bool IsKnown(string text) =>
        text.Length > 0 && text.Split('/', '*', '·').All(factor => IsSimple(factor.TrimEnd('2', '²', '^', ' ')))
        && !(text is [_, '2'] or [_, _, '2'] && !text.Contains('^'));

    private static bool IsSimple(string text) =>
        text.Length > 0 && (Seconds(text) is not null
            || Words.Contains($" {text} ", StringComparison.OrdinalIgnoreCase)
            || Symbols.Contains($" {text} ", StringComparison.Ordinal)
            || ("pnuµμmckM".Contains(text[0]) && Symbols.Contains($" {text[1..]} ", StringComparison.Ordinal)));
}
