using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Logs;
using Rccm.Formats.Text;
using Rccm.Mavlink;

namespace Rccm.Records.Logs;

/// <summary>Reads a controller log, even one that a kill or a power cut has left unfinished.</summary>
internal static class ControllerLogFile
{
    private static readonly Dictionary<string, FlightPhase> Phases =
        Enum.GetValues<FlightPhase>().ToDictionary(Wording.Of, StringComparer.OrdinalIgnoreCase);

    private static readonly Dictionary<string, FlightOutcome> Outcomes =
        Enum.GetValues<FlightOutcome>().ToDictionary(outcome => outcome.ToString(), StringComparer.OrdinalIgnoreCase);

    public static ControllerLogRow[] Load(string path) => Load(path, out _);

    public static ControllerLogRow[] Load(string path, out ControllerLogHeading heading)
    {
        // After a power cut a file can end in zero bytes where its last blocks were never written. UTF-16 ends in just one.
        ReadOnlySpan<byte> bytes = TextFile.ReadBytes(path);
        return Parse(
            TextFile.Decode(bytes is [not 0xFF, not 0, .., 0] ? bytes.TrimEnd((byte)0) : bytes, path), path, out heading);
    }

    public static ControllerLogRow[] Parse(string text, string source) => Parse(text, source, out _);

    public static ControllerLogRow[] Parse(string text, string source, out ControllerLogHeading heading)
    {
        CsvTable table = CsvTable.Parse(WithoutCutRow(text), source, ControllerLogColumns.Doubts);
        CheckVersion(table);
        heading = ControllerLogHeading.FromLines(table.Preamble);
        int[] numbers = [.. ControllerLogColumns.Numbers.Select(column => table.Column(column.Name))];
        return table.Rows.Count > 0
            ? [.. table.Rows.Select(row => Read(table, row, numbers))]
            : throw new InputException(source, table.HeaderLine, "the log has no rows.");
    }

    /// <summary>A last line without its line end is kept only if it reaches the separator after its last number.</summary>
    private static string WithoutCutRow(string text)
    {
        int end = text.LastIndexOf('\n'), needed = ControllerLogColumns.Header.AsSpan().Count(',');
        return end < 0 || text.AsSpan(end).CountAny(',', ';', '\t') >= needed ? text : text[..end];
    }

    private static void CheckVersion(CsvTable table)
    {
        string stamp = ControllerLogColumns.Stamp;
        foreach ((int index, string line) in table.Preamble.Index())
        {
            int at = line.IndexOf(stamp, StringComparison.OrdinalIgnoreCase);
            string version = at < 0 ? "" : string.Concat(line[(at + stamp.Length)..].TakeWhile(char.IsAsciiDigit));
            if (NumberText.TryParse(version, out double number) && number > ControllerLogColumns.Version)
            {
                string newest = $"this rccm reads only up to version {ControllerLogColumns.Version}";
                throw new InputException(table.Source, index + 1, $"the log is of version {version}, but {newest}. Update rccm.");
            }
        }
    }

    private static ControllerLogRow Read(CsvTable table, CsvRow cells, int[] numbers)
    {
        var row = new ControllerLogRow
        {
            Status = new FlightStatus
            {
                Time = Number(ControllerLogColumns.Time),
                Phase = Word(ControllerLogColumns.Phase, Phases),
                Outcome = Word(ControllerLogColumns.Outcome, Outcomes),
                Certified = Number(ControllerLogColumns.Certified) != 0,
                Doubts = (Doubts)Number(ControllerLogColumns.Doubts),
                Faults = (Faults)Number(ControllerLogColumns.Faults),
                Commanding = Number(ControllerLogColumns.Commanding) != 0,
                Notice = FixedText.Of(cells.Text(table.Column(ControllerLogColumns.Notice))),
            },
        };
        for (int i = 0; i < numbers.Length; i++)
        {
            ControllerLogColumns.Numbers[i].Set(ref row, cells.Number(numbers[i]));
        }

        return row;

        double Number(string column) => cells.Number(table.Column(column));

        T Word<T>(string column, Dictionary<string, T> words) =>
            words.TryGetValue(cells.Text(table.Column(column)), out T? value)
                ? value
                : throw cells.Error($"{NumberText.Quote(cells.Text(table.Column(column)))} is not a known {column}.");
    }
}
