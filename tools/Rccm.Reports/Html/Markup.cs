using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Rccm.Reports.Html;

/// <summary>
/// A piece of HTML, written as an interpolated string. Whatever goes into a hole is escaped unless it is itself markup, so a
/// name from a user's file stays text without anyone having to remember it.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + (8 * formattedCount));

    public static Markup Empty => new(0, 0);

    /// <summary>HTML that the product itself made, such as a drawn chart.</summary>
    public static Markup Trusted(string html)
    {
        Markup markup = Empty;
        markup.AppendLiteral(html);
        return markup;
    }

    public static Markup Of(Markup interpolated) => interpolated;

    public static Markup Join(IEnumerable<Markup> pieces) => Trusted(string.Concat(pieces));

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted(Markup markup) => html.Append(markup.html);

    public void AppendFormatted<T>(T value, string? format = null) => html.Append(
        WebUtility.HtmlEncode(
            value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value?.ToString()));

    public override string ToString() => html.ToString();
}
