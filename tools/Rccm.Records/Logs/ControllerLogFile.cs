using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Logs;
using Rccm.Formats.Text;
using Rccm.Mavlink;
using Rccm.Records.Text;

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
        using FileStream file = TextFile.Open(path);
        return [.. Read(file, path, out heading)];
    }

    /// <summary>The rows, read from the stream as they are asked for.</summary>
    public static IEnumerable<ControllerLogRow> Read(Stream log, string source, out ControllerLogHeading heading)
    {
        var table = new LongTable(log, source, ControllerLogColumns.Doubts, IsWhole);
        CheckVersion(table.Head);
        heading = ControllerLogHeading.FromLines(table.Head.Preamble);
        return Rows(table, [.. ControllerLogColumns.Numbers.Select(column =>
            column.IsOptional ? table.Head.Find(column.Name) : table.Head.Column(column.Name))]);
    }

    private static IEnumerable<ControllerLogRow> Rows(LongTable table, int?[] numbers) =>
        table.Rows().DefaultIfEmpty().Select(row => row is not null
            ? Read(table.Head, row, numbers)
            : throw new InputException(table.Head.Source, table.Head.HeaderLine, "the log has no rows."));

    /// <summary>A last line without its line end is kept only if it reaches the separator after its last number.</summary>
    private static bool IsWhole(string line, CsvTable table) =>
        line.AsSpan().CountAny(',', ';', '\t') >= table.Columns.Count - 1;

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

    private static ControllerLogRow Read(CsvTable table, CsvRow cells, int?[] numbers)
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
            ControllerLogColumns.Numbers[i].Set(ref row, numbers[i] is { } at ? cells.Number(at) : 0);
        }

        return row;

        double Number(string column) => cells.Number(table.Column(column));

        T Word<T>(string column, Dictionary<string, T> words) =>
            words.TryGetValue(cells.Text(table.Column(column)), out T? value)
                ? value
                : throw cells.Error($"{NumberText.Quote(cells.Text(table.Column(column)))} is not a known {column}.");
    }
}
