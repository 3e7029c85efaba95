using System.Globalization;

namespace Rccm.Formats.Text;

/// <summary>Numbers to and from text, the same in every locale.</summary>
internal static class NumberText
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A number for a message, to four significant digits.</summary>
    public static string Brief(double value) =>
        value.ToString(Math.Abs(value) is >= 1e4 and < 1e12 ? "0" : "G4", CultureInfo.InvariantCulture);

    /// <summary>Reads a finite number that has a decimal point or a decimal comma, and no digit grouping.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (text.ContainsAny(',', '\u2212', '\u00A0'))
        {
            text = text.ToString().Replace(',', '.').Replace('\u2212', '-').Trim();
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>A piece of the user's text, cut to fit a message and with nothing that a terminal would obey.</summary>
    public static string Quote(string text)
    {
        const int Longest = 40;
        string shown = string.Concat(text.Take(Longest).Select(letter => char.IsControl(letter) ? '?' : letter));
        return text.Length > Longest ? $"'{shown}…'" : $"'{shown}'";
    }
}
