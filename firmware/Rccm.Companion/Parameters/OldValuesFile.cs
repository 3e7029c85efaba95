using Rccm.Flight;
using Rccm.Formats.Text;

namespace Rccm.Companion.Parameters;

/// <summary>Every parameter that has been set by us, with its old value. Rows are only ever added.</summary>
internal static class OldValuesFile
{
    public const string Name = "parameters-before.csv";

    private const string Parameter = "parameter", Old = "old", New = "new";
    private const int LongestName = 16;

    /// <summary>Returns once the disk has the row.</summary>
    public static void Append(string path, in ParameterChange change)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

        // Written anew and then moved into place, so that a power cut or a full disk leaves the rows that were there.
        IEnumerable<string> rows = Rows(path, mayLack: true).Append(change)
            .Select(row => $"{row.Name},{NumberText.Exact(row.Old)},{NumberText.Exact(row.New)}\n");
        string draft = path + ".new";
        using (var file = new FileStream(draft, FileMode.Create))
        {
            file.Write(System.Text.Encoding.UTF8.GetBytes($"{Parameter},{Old},{New}\n{string.Concat(rows)}"));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>The last change of each parameter, whose old value is the pilot's latest.</summary>
    public static ParameterChange[] Load(string path, bool mayLack = false) =>
        [.. Rows(path, mayLack).GroupBy(change => change.Name, (_, changes) => changes.Last())];

    private static ParameterChange[] Rows(string path, bool mayLack)
    {
        if (mayLack && !File.Exists(path))
        {
            return [];
        }

        var table = CsvTable.Load(path, Parameter);
        (int name, int old, int value) = (table.Column(Parameter), table.Column(Old), table.Column(New));
        return
        [
            .. table.Rows.Select(row =>
                new ParameterChange { Name = NameIn(row, name), Old = ValueIn(row, old), New = ValueIn(row, value) }),
        ];
    }

    private static string NameIn(CsvRow row, int column) =>
        row.Text(column) is { Length: > 0 and <= LongestName } name && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
            ? name.ToUpperInvariant()
            : throw row.Error($"{NumberText.Quote(row.Text(column))} is not the name of a parameter.");

    private static double ValueIn(CsvRow row, int column) => row.Number(column) is var value && float.IsFinite((float)value)
        ? value
        : throw row.Error($"{NumberText.Quote(row.Text(column))} is too large for a parameter.");
}
