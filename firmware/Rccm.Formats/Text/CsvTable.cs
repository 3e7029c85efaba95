using nietras.SeparatedValues;

namespace Rccm.Formats.Text;

/// <summary>
/// A table with named columns, as scripts and spreadsheets save it: commas, semicolons, tabs, bars or spaces between cells,
/// decimal points or commas, any letter case, a title above the header, blank rows, and empty cells after the last column.
/// </summary>
internal sealed class CsvTable
{
    public const int LongestLine = 1 << 16;

    private const int MostColumns = 1024;

    private readonly Dictionary<string, int> indexOf = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<CsvRow> rows = [];
    private char separator;
    private readonly HashSet<int> used = [];

    private CsvTable(string source, int headerLine, string[] columns, IReadOnlyList<string> preamble)
    {
        (Source, HeaderLine, Columns, Preamble) = (source, headerLine, columns, preamble);
        foreach ((int index, string name) in columns.Index().Where(column => column.Item.Length > 0))
        {
            if (!indexOf.TryAdd(name, index))
            {
                throw new InputException(source, headerLine, $"two columns are named {NumberText.Quote(name)}.");
            }
        }
    }

    public string Source { get; }

    public int HeaderLine { get; }

    /// <summary>The lines above the header: a title, or comments.</summary>
    public IReadOnlyList<string> Preamble { get; }

    /// <summary>The names in the header, trimmed and in lower case. A column with no name has an empty one.</summary>
    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<CsvRow> Rows => rows;

    /// <summary>Reads a file whose header is the first line to name one of the <paramref name="landmarks"/>.</summary>
    public static CsvTable Load(string path, params IReadOnlyList<string> landmarks) =>
        Parse(TextFile.Read(path), path, landmarks);

    public static CsvTable Parse(string text, string source, params IReadOnlyList<string> landmarks) =>
        Parse(text, source, lines =>
            CsvLayout.Under(lines, cells => cells.Intersect(landmarks, StringComparer.OrdinalIgnoreCase).Any())
            ?? throw new InputException(
                source, $"no header was found: no line has a column '{string.Join("' or '", landmarks)}'."));

    /// <summary>Reads a table whose layout the caller works out from its lines.</summary>
    public static CsvTable Parse(string text, string source, Func<string[], CsvLayout> layoutOf)
    {
        string[] lines =
            string.IsNullOrWhiteSpace(text) ? throw new InputException(source, "the file is empty.") : text.Split('\n');
        if (Array.FindIndex(lines, line => line.Length > LongestLine) is >= 0 and var tooLong)
        {
            throw LineTooLong(source, tooLong + 1);
        }

        (int header, int firstRow, char separator, string[] columns) = layoutOf(lines);
        if (columns.Length > MostColumns)
        {
            throw new InputException(source, header + 1, $"there are more than {MostColumns} columns.");
        }

        return new CsvTable(source, header + 1, columns, lines[..header]).Fill(lines.AsSpan(firstRow), firstRow + 1, separator);
    }

    public static InputException LineTooLong(string source, int line) =>
        new(source, line, $"the line is longer than the limit of {LongestLine} characters.");

    /// <summary>
    /// The cells of one line, unquoted and trimmed, without the empty ones at its end. A space stands for any white space.
    /// </summary>
    public static string[] Split(string line, char separator)
    {
        string[] cells = separator == ' ' ? line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            : line.Contains('"') ? SplitQuoted(line, separator)
            : line.Split(separator, StringSplitOptions.TrimEntries);
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    /// <summary>A table of later lines of the same file, under this one's header.</summary>
    public CsvTable GoingOnWith(string text, int firstLine) =>
        new CsvTable(Source, HeaderLine, [.. Columns], Preamble).Fill(text.Split('\n'), firstLine, separator);

    /// <summary>The index of a column that may be left out.</summary>
    public int? Find(string name)
    {
        if (!indexOf.TryGetValue(name, out int index))
        {
            return null;
        }

        used.Add(index);
        return index;
    }

    /// <summary>The columns that have a name or a content, and that nobody has asked for.</summary>
    public IEnumerable<int> Unused() => Enumerable.Range(0, Columns.Count)
        .Where(column => !used.Contains(column) && (Columns[column].Length > 0 || rows.Any(row => row.Text(column).Length > 0)));

    /// <summary>Names them in one warning, so that nothing in a file is dropped unseen.</summary>
    public void WarnOfUnused(Action<string>? warn)
    {
        string[] names = [.. Unused().Select(i => Columns[i].Length > 0 ? NumberText.Quote(Columns[i]) : $"{i + 1}")];
        if (names.Length > 0)
        {
            string list = string.Join(", ", names);
            warn?.Invoke($"{Source}: {(names.Length > 1 ? $"the columns {list} are" : $"the column {list} is")} not used.");
        }
    }

    /// <summary>The index of a column that must be there.</summary>
    public int Column(string name) =>
        Find(name) ?? throw new InputException(Source, HeaderLine, $"the column '{name}' is missing.");

    private static string[] SplitQuoted(string line, char separator)
    {
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, Unescape = true, Trim = SepTrim.All };
        using SepReader reader = options.FromText(line);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    private CsvTable Fill(ReadOnlySpan<string> lines, int firstLine, char separator)
    {
        this.separator = separator;
        for (int i = 0; i < lines.Length; i++)
        {
            AddRow(firstLine + i, lines[i]);
        }

        CsvDecimals.RejectAmbiguous(this, separator);
        return this;
    }

    private void AddRow(int line, string text)
    {
        // A comment needs its space: "#DIV/0!" in the first cell is a broken row, and must not vanish.
        string[] cells = text is "#" or ['#', ' ', ..] ? [] : Split(text, separator);

        // Between spaces a cell cannot be empty, so in a short row it is not known which is missing.
        if (cells.Length > Columns.Count || (separator == ' ' && cells.Length > 0 && cells.Length < Columns.Count))
        {
            string hint = separator == ',' ? " With decimal commas, separate the cells by semicolons." : "";
            throw new InputException(
                Source, line, $"the row has {cells.Length} cells, but the header has {Columns.Count}.{hint}");
        }

        if (cells.Length > 0)
        {
            rows.Add(new CsvRow(this, line, cells));
        }
    }
}
