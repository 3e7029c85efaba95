using System.Text.RegularExpressions;

namespace Rccm.Formats.Text;

/// <summary>Refuses a table in which a mark could be either a decimal mark or a thousands separator.</summary>
internal static partial class CsvDecimals
{
    /// <summary>
    /// "1,234" is read as 1.234 only if the table shows that its commas are decimal, and "1.234" likewise. A table that
    /// uses both marks, or one separated by commas whose quoted numbers could all be thousands, shows no such thing.
    /// </summary>
    public static void RejectAmbiguous(CsvTable table, char separator)
    {
        (CsvRow Row, string Text)[] withComma = [.. NumbersWith(table, ',')];
        if (withComma.Length == 0)
        {
            return;
        }

        (CsvRow row, string text) = withComma[0];
        if (NumbersWith(table, '.').FirstOrDefault() is ({ } other, { } otherText))
        {
            throw row.Error(
                $"{NumberText.Quote(text)} has a comma, but {NumberText.Quote(otherText)} on line {other.Line} has a point. " +
                "Use one decimal mark throughout, and no thousands separator.");
        }

        if (separator != ';' && withComma.All(cell => Thousands().IsMatch(cell.Text)))
        {
            throw row.Error(
                $"the comma in {NumberText.Quote(text)} could mark decimals or thousands. Write decimals with a point.");
        }
    }

    private static IEnumerable<(CsvRow Row, string Text)> NumbersWith(CsvTable table, char mark)
    {
        foreach (CsvRow row in table.Rows)
        {
            for (int column = 0; column < table.Columns.Count; column++)
            {
                if (row.Text(column).Contains(mark) && NumberText.TryParse(row.Text(column), out _))
                {
                    yield return (row, row.Text(column));
                }
            }
        }
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();
}
