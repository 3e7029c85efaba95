using System.Globalization;
using System.Text.RegularExpressions;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Imports;
using Rccm.Planning.Missions;

namespace Rccm.Calibration.Truth;

/// <summary>Where the vehicle really was, by motion capture or RTK.</summary>
/// <param name="Source">The file.</param>
/// <param name="Times">In seconds, rising, on the file's own clock.</param>
/// <param name="Positions">In metres.</param>
/// <param name="Frame">Their axes, if these are known.</param>
internal sealed partial record TruePath(string Source, double[] Times, Vec3[] Positions, WorldFrame? Frame)
{
    private const double SecondsInAWeek = 7 * 86_400;
    private const int FewestRows = 10;

    /// <summary>Whether the times are the autopilot's own, as the name of their column says.</summary>
    public bool OnBootClock { get; private init; }

    /// <summary>Where north and east are zero, if the file is in latitude and longitude.</summary>
    public EarthOrigin? Origin { get; private init; }

    /// <param name="text">A table of times and positions, or a solution that RTKLIB wrote.</param>
    /// <param name="source">Its name.</param>
    /// <param name="asked">The frame that the user gave.</param>
    /// <param name="origin">What to measure latitudes and longitudes from. Null for the first of them.</param>
    public static TruePath Parse(string text, string source, WorldFrame? asked, EarthOrigin? origin)
    {
        // A row in which the markers were hidden has a time, and then nothing or NaN.
        text = Untracked().Replace(RtklibHeader().IsMatch(text) ? FromRtklib(text) : text, "");
        CsvLayout? onEarth = CsvLayout.Under(text.Split('\n', 60), cells => Find(cells, "lat", "latitude") >= 0);
        TruePath path = onEarth is null
            ? InMetres(PathTable.Parse(text, source), asked)
            : InDegrees(CsvTable.Parse(text, source, _ => onEarth), origin);
        return path.Times.Length >= FewestRows
            ? path
            : throw new InputException(
                source,
                $"a true path needs {FewestRows} rows with a position (of RTK, a fixed one), but has {path.Times.Length}.");
    }

    private static TruePath InMetres(CsvTable table, WorldFrame? asked)
    {
        var path = new PathTable(table);
        return Timed(table, path.Positions(), FrameColumn.Read(table, asked, path.NamedFrame));
    }

    private static TruePath InDegrees(CsvTable table, EarthOrigin? origin)
    {
        int Column(params string[] stems) => Find(table.Columns, stems) is >= 0 and var found ? found : table.Column(stems[0]);
        (int latitude, int longitude) = (Column("lat", "latitude"), Column("lon", "lng", "long", "longitude"));
        int height = Column("alt", "altitude", "height", "h");
        double metres = Worth(table, height, ColumnName.Lengths) ?? 1;
        origin ??= table.Rows.Select(row => new EarthOrigin(row.Number(latitude), row.Number(longitude))).FirstOrDefault();
        Vec3 Place(CsvRow row) => new TangentPlane(origin!).Locate(row.Number(latitude), row.Number(longitude)) is { } level
            ? level - new Vec3(0, 0, metres * row.Number(height))
            : throw row.Error($"this is no place within {TangentPlane.Reach / 1000} km of the flight. Degrees are needed.");
        return Timed(table, [.. table.Rows.Select(Place)], WorldFrame.Ned) with { Origin = origin };
    }

    private static TruePath Timed(CsvTable table, Vec3[] positions, WorldFrame? frame)
    {
        int boot = Find(table.Columns, "tboot", "timeboot");
        int column = boot >= 0 ? boot : Find(table.Columns, TimeColumn.Stems) is >= 0 and var time ? time : table.Column("t");
        double first = table.Rows.Count > 0 ? table.Rows[0].Number(column) : 0;
        double seconds = Worth(table, column, ColumnName.Times) ?? TimeColumn.UnitOfUnixTime(first) ?? 1;
        double[] times = [.. table.Rows.Select(row => seconds * row.Number(column))];
        int back = Enumerable.Range(0, times.Length).FirstOrDefault(i => i > 0 && times[i] < times[i - 1]);
        return back == 0
            ? new TruePath(table.Source, times, positions, frame) { OnBootClock = boot >= 0 }
            : throw table.Rows[back].Error("the time goes backwards.");
    }

    private static int Find(IEnumerable<string> columns, params string[] stems) =>
        stems.Select(stem => columns.ToList().FindIndex(name => ColumnName.Of(name).Stem == stem))
            .FirstOrDefault(i => i >= 0, -1);

    private static double? Worth(CsvTable table, int column, IReadOnlyDictionary<string, double> units) =>
        ColumnName.Of(table.Columns[column]).Unit is not { Length: > 0 } unit ? null
        : units.TryGetValue(unit, out double worth) ? worth
        : throw new InputException(
            table.Source, table.HeaderLine, $"the column {NumberText.Quote(table.Columns[column])} is in an unknown unit.");

    /// <summary>
    /// Its time is two words, a date and a time of day or a week and its seconds. Only fixed solutions (Q = 1) are true to
    /// centimetres. Every line keeps its place, for messages.
    /// </summary>
    private static string FromRtklib(string text) => string.Join('\n', text.Split('\n').Select(line =>
        RtklibHeader().IsMatch(line) ? "t,lat,lon,alt"
        : line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries) is [var day, var time, var a, var b, var c, "1", ..]
            && day[0] != '%' ? $"{RtklibSeconds(day, time)},{a},{b},{c}"
        : ""));

    private static string RtklibSeconds(string day, string time) =>
        NumberText.TryParse(day, out double week) && NumberText.TryParse(time, out double seconds)
            ? NumberText.Exact((week * SecondsInAWeek) + seconds)
        : DateTime.TryParse($"{day} {time}", CultureInfo.InvariantCulture, out DateTime moment)
            ? NumberText.Exact((moment - DateTime.UnixEpoch).TotalSeconds)
        : $"{day} {time}";

    [GeneratedRegex(@"^%[ ]+(GPST|UTC|JST)[ ,]+latitude\(deg\)", RegexOptions.Multiline)]
    private static partial Regex RtklibHeader();

    [GeneratedRegex(
        @"^([\d.]+([,;\t][\d.]+)?[,;\t]{3,}|\d.*(\Wnan){3}.*)$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Untracked();
}
