using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Rig.Reports;

/// <summary>
/// Builds markup in which every interpolated value is escaped, so that a name from a file stays text.
/// </summary>
internal sealed class Html
{
    private readonly StringBuilder markup = new();

    public void Add(Escaped piece) => markup.Append(piece.Markup);

    /// <summary>Adds markup that holds no text from a user.</summary>
    public void AddTrusted(string piece) => markup.Append(piece);

    public override string ToString() => markup.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Escaped(int literalLength, int formattedCount)
    {
        public StringBuilder Markup { get; } = new(literalLength + (8 * formattedCount));

        public void AppendLiteral(string literal) => Markup.Append(literal);

        public void AppendFormatted(string? text) => Markup.Append(WebUtility.HtmlEncode(text));

        public void AppendFormatted(double number, string? format = null) =>
            Markup.Append(number.ToString(format, CultureInfo.InvariantCulture));
    }
}
