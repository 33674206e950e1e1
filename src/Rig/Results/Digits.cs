using System.Globalization;

namespace Rig.Results;

/// <summary>
/// Writes a value with as many digits as its error bar supports: two of the bar, and the value to the same place.
/// </summary>
internal static class Digits
{
    private const int MostSignificant = 10;

    public static string PlusMinus(double value, double std)
    {
        if (!(std > 0))
        {
            return Plain(value, 6);
        }

        var size = Magnitude(Math.Max(Math.Abs(value), std));
        var exponent = size is < -3 or > 5 ? size : 0;
        var scale = Math.Pow(10, exponent);
        var lastPlace = Math.Max(Magnitude(double.Parse(std.ToString("E1", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)) - 1, size + 1 - MostSignificant);

        // An error bar too small to show is rounded up, since ± 0 would claim an exact value.
        var shownStd = Math.Max(std, Math.Pow(10, lastPlace));
        var text = $"{Rounded(value / scale, lastPlace - exponent)} ± {Rounded(shownStd / scale, lastPlace - exponent)}";
        return exponent == 0 ? text : $"({text})e{exponent}";
    }

    /// <summary>A value with no error bar, rounded to a number of significant digits.</summary>
    public static string Plain(double value, int digits = 4)
    {
        var rounded = double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return rounded.ToString(rounded == 0 || Math.Abs(rounded) is >= 1e-4 and < 1e9 ? "0.###############" : "0.###############e0", CultureInfo.InvariantCulture);
    }

    /// <summary>A mode's evidence in standard deviations, which is itself only a rough figure.</summary>
    public static string Evidence(double sigmas) => Plain(sigmas, 2);

    /// <summary>Pads a column's cells so that their ± signs stand in one line.</summary>
    public static string[] AlignedOnSign(IEnumerable<string> cells)
    {
        static int Lead(string cell) => cell.IndexOf(" ±", StringComparison.Ordinal) is >= 0 and var sign ? sign : cell.Length;
        var all = cells.ToArray();
        var widest = all.Select(Lead).DefaultIfEmpty().Max();
        return Array.ConvertAll(all, cell => new string(' ', widest - Lead(cell)) + cell);
    }

    private static int Magnitude(double positive) => (int)Math.Floor(Math.Log10(positive));

    private static string Rounded(double value, int place)
    {
        var step = Math.Pow(10, place);

        // Adding zero turns −0 into 0.
        return (Math.Round(value / step) * step + 0.0).ToString($"F{Math.Max(0, -place)}", CultureInfo.InvariantCulture);
    }
}
