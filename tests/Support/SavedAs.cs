using System.Text;
using System.Text.RegularExpressions;
using CsCheck;

namespace Rccm.Testing;

/// <summary>A file as editors and spreadsheets save it, and as accidents leave it.</summary>
internal static class SavedAs
{
    /// <summary>The same text in every encoding and with every line end that we read.</summary>
    public static IEnumerable<byte[]> Encodings(string text) =>
        from encoding in new Encoding[]
        {
            new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode,
            new UnicodeEncoding(bigEndian: false, byteOrderMark: false), Encoding.UTF32,
        }
        from lineEnd in new[] { "\n", "\r\n", "\r" }
        select (byte[])[.. encoding.GetPreamble(), .. encoding.GetBytes(text.Replace("\n", lineEnd))];

    /// <summary>A comma-separated table, as spreadsheets in several locales would save it.</summary>
    public static IEnumerable<string> Tables(string csv) =>
    [
        csv.Replace(',', ';').Replace('.', ','),
        csv.Replace(',', ';'),
        csv.Replace(',', '\t'),
        csv.Replace(",", " , "),
        csv.ToUpperInvariant(),
        csv.Replace("\n", ",\n"),
        csv.Replace("\n", "\n\n,,\n"),
        "Survey of the north field, second try\n\n" + csv,
        "sep=;\n" + csv.Replace(',', ';'),
        "# " + csv,
        Regex.Replace(csv, "[^,\n]+", "\"$0\""),
    ];

    /// <summary>The text with a few pieces cut, repeated or replaced by what parsers trip on.</summary>
    public static Gen<string> Damaged(string text)
    {
        Gen<string> junk = Gen.OneOf<string>(
            "", "", "0", "-1", "1e999", "1e-320", "1e300", "nan", "inf", "null", "true", "99999999999999999999", "\"", "\\", "[",
            "]",
            "[]", "{", "}", "{}", ",", ";", ".", "=", ":", "#", "\n", "\t", "é", "\\ud800", "[[a]]\n");
        return Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 12], junk).Array[1, 3].Select(edits => edits.Aggregate(text, Edit));
    }

    private static string Edit(string text, (int At, int Cut, string Insert) edit)
    {
        int at = Math.Min(edit.At, text.Length);
        return text[..at] + edit.Insert + text[Math.Min(at + edit.Cut, text.Length)..];
    }
}
