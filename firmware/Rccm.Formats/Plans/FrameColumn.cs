using System.Text.RegularExpressions;
using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Plans;

/// <summary>
/// How a table says which axes it is in: by "frame: enu" above its header, by a column <c>frame</c>, or by a column of ones
/// such as <c>frame_enu</c>. We write the last, so that a program that takes every cell for a number still reads the file.
/// </summary>
internal static partial class FrameColumn
{
    private const string Name = "frame";

    public static IEnumerable<string> Names => Enum.GetValues<WorldFrame>().Select(For);

    /// <summary>As in <c>--frame</c>.</summary>
    public static string Letters(this WorldFrame frame) => $"{frame}".ToLowerInvariant();

    /// <summary>Such as "enu (x east, y north, z up)".</summary>
    public static string Describe(this WorldFrame frame) => frame switch
    {
        WorldFrame.Enu => "enu (x east, y north, z up)",
        WorldFrame.Ned => "ned (x north, y east, z down)",
        _ => "nwu (x north, y west, z up)",
    };

    public static string For(WorldFrame frame) => $"{Name}_{frame.Letters()}";

    /// <summary>The frame that the table states, or else the one that was asked for, or else null.</summary>
    /// <param name="table">A plan or a path.</param>
    /// <param name="asked">By <c>--frame</c>.</param>
    /// <param name="named">What the names of its positions say, as north, east and down do.</param>
    /// <exception cref="InputException">Any two differ.</exception>
    public static WorldFrame? Read(CsvTable table, WorldFrame? asked, WorldFrame? named = null) => Stated(table, named) switch
    {
        [] => asked,
        [var stated] when stated == (asked ?? stated) => stated,
        [var stated] => throw new InputException(
            table.Source,
            $"the file says that its frame is {stated.Letters()}, not {asked!.Value.Letters()}. Leave out --frame."),
        _ => throw new InputException(table.Source, "the file states more than one frame."),
    };

    [GeneratedRegex(@"\bframe\W{1,4}(nwu|ned|enu)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Remark();

    private static WorldFrame[] Stated(CsvTable table, WorldFrame? named) =>
        [.. Stated(table).Union(named is { } frame ? [frame] : [])];

    private static IEnumerable<WorldFrame> Stated(CsvTable table)
    {
        foreach (Match remark in table.Preamble.SelectMany(line => Remark().Matches(line)))
        {
            yield return Enum.Parse<WorldFrame>(remark.Groups[1].Value, ignoreCase: true);
        }

        // A column 'frame' of anything else, such as the numbers of a video's frames, is only unused.
        int named = table.Columns.ToList().IndexOf(Name);
        foreach (WorldFrame frame in Enum.GetValues<WorldFrame>())
        {
            bool Names(CsvRow row) => row.Text(named).Equals(frame.Letters(), StringComparison.OrdinalIgnoreCase);
            if (named >= 0 && table.Rows.Any(Names))
            {
                table.Find(Name);
                yield return frame;
            }

            if (table.Find(For(frame)) is { } column && table.Rows.Any(row => row.Number(column) != 0))
            {
                yield return frame;
            }
        }
    }
}
