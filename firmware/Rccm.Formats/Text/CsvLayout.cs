using System.Text.RegularExpressions;

namespace Rccm.Formats.Text;

/// <summary>Where a table's rows begin, what its columns are called, and what stands between its cells.</summary>
/// <param name="Header">The index of the header's line. In a table with no header, that of the first row.</param>
/// <param name="FirstRow">The index of the first line that can be a row.</param>
/// <param name="Separator">A space stands for any run of white space.</param>
/// <param name="Columns">In lower case.</param>
internal sealed partial record CsvLayout(int Header, int FirstRow, char Separator, string[] Columns)
{
    private const int MostLinesAboveHeader = 50;
    private const string Separators = ",;\t|";

    /// <summary>In the order in which they are tried on a row of numbers, whose commas may be decimal marks.</summary>
    private const string NumberSeparators = ";|, ";

    /// <summary>By the first line whose cells pass for a header. Null if there is none.</summary>
    public static CsvLayout? Under(string[] lines, Func<string[], bool> isHeader)
    {
        // NumPy writes its header behind "# ", and MATLAB and ROS behind "%".
        string[] heads = [.. lines.Take(MostLinesAboveHeader + 1).Select(line => line.TrimStart('#', '%').ToLowerInvariant())];
        foreach ((int index, string line) in heads.Index())
        {
            char separator = Separators.MaxBy(candidate => line.AsSpan().Count(candidate));
            if (CsvTable.Split(line, separator) is { Length: > 1 } columns && isHeader(columns))
            {
                // Such a header is only a comment to the program that wrote it, and need not be spaced like the rows.
                bool spaced = lines[index] is ['#' or '%', ..] && FirstNumbers(lines) is (_, ' ', var count)
                    && count == columns.Length;
                return new CsvLayout(index, index + 1, spaced ? ' ' : separator, columns);
            }
        }

        // A title also has spaces in it, so these words must be as many as the numbers below them.
        return FirstNumbers(lines) is var (row, between, cells)
            ? heads.Take(row).Select((line, index) => new CsvLayout(index, index + 1, between, Words(line)))
                .LastOrDefault(layout => layout.Columns.Length == cells && isHeader(layout.Columns))
            : null;
    }

    /// <summary>Of a table that is only numbers. Null if it is not, or if a line above them may be a header or a row.</summary>
    /// <param name="lines">All of the file.</param>
    /// <param name="names">Gives the columns' names, from the first row.</param>
    public static CsvLayout? Bare(string[] lines, Func<double[], string[]> names)
    {
        if (FirstNumbers(lines) is not var (row, separator, count))
        {
            return null;
        }

        bool doubtful = lines.Take(row).Where(line => line.TrimStart() is not ['#' or '%', ..])
            .Select(line => CsvTable.Split(line, separator)).Any(cells => cells.Length == count || cells.Take(1).Any(IsNumber));
        double[] first =
            [.. CsvTable.Split(lines[row], separator).Select(cell => NumberText.TryParse(cell, out double x) ? x : 0)];
        return doubtful ? null : new CsvLayout(row, row, separator, names(first));
    }

    private static bool IsNumber(string cell) => NumberText.TryParse(cell, out _);

    private static (int Row, char Separator, int Count)? FirstNumbers(string[] lines) =>
    (
        from line in lines.Take(MostLinesAboveHeader + 2).Index()
        from separator in NumberSeparators
        let cells = CsvTable.Split(line.Item, separator)
        where cells.Length > 1 && cells.All(IsNumber)
        select ((int, char, int)?)(line.Index, separator, cells.Length)
    ).FirstOrDefault();

    private static string[] Words(string line) => [.. WordWithUnit().Matches(line).Select(word => word.Value.Trim('"'))];

    [GeneratedRegex(@"\S+(\s+[\[(][^\])]{0,16}[\])]""?)?")]
    private static partial Regex WordWithUnit();
}
