using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Imports;

/// <summary>A table of positions. Its columns are found in their usual spellings, and read in the units they state.</summary>
internal sealed class PathTable
{
    private const string NotDegrees = "A table must be in metres: save such a route as KML, or as a mission.";

    /// <summary>The stems of x, y and z, most explicit first, and the frame if their names say it.</summary>
    private static readonly (string[] Stems, WorldFrame? Frame)[] Spellings =
    [
        .. "p* * p*true pos* position* *pos t* prsr* poseposition* poseposeposition* fieldposeposition* fieldposeposeposition*"
            .Split(' ').Select(pattern => (Axes(pattern), (WorldFrame?)null)),
        .. Enum.GetValues<WorldFrame>().Select(frame => (Axes("*" + frame.Letters()), (WorldFrame?)frame)),
        (["north", "east", "down"], WorldFrame.Ned),
        (["pn", "pe", "pd"], WorldFrame.Ned),
        .. "up height alt altitude".Split(' ').SelectMany(up => new (string[], WorldFrame?)[]
        {
            (["east", "north", up], WorldFrame.Enu), (["north", "west", up], WorldFrame.Nwu),
        }),
    ];

    private readonly ColumnName[] names;
    private readonly int[] axes;

    /// <summary>Finds the positions.</summary>
    /// <param name="table">From <see cref="Parse"/>.</param>
    public PathTable(CsvTable table)
    {
        (Table, Rows, names) = (table, table.Rows, [.. table.Columns.Select(ColumnName.Of)]);
        (string[] stems, NamedFrame) = Spellings.MaxBy(spelling => Count(names, spelling.Stems));

        // Our own traces are north-east-down.
        NamedFrame ??= table.Columns.Contains("px_ref") && table.Columns.Contains("tube") ? WorldFrame.Ned : null;
        axes = [.. stems.Select(stem => Find(stem) ?? throw Missing(stem))];
    }

    public CsvTable Table { get; }

    public IReadOnlyList<CsvRow> Rows { get; private set; }

    /// <summary>The frame, where the columns are named for the compass.</summary>
    public WorldFrame? NamedFrame { get; }

    /// <summary>Whether the header says what the positions are in.</summary>
    public bool HasLengthUnit => axes.Any(HasUnit);

    /// <summary>Reads a table of polynomials or of positions. With no header, it is x, y and z, or a TUM trajectory.</summary>
    public static CsvTable Parse(string text, string source) => CsvTable.Parse(text, source, lines =>
        CsvLayout.Under(lines, IsHeader) ?? RefuseDegrees(lines, source) ?? CsvLayout.Bare(lines, first => first.Length switch
        {
            2 => throw new InputException(
                source, "two columns are no path, which needs x, y and z. If this is a geofence, give it as --scene."),
            3 => ["x", "y", "z"],
            8 when Math.Abs(first[4..].Sum(part => part * part) - 1) < 0.05 => ["t", "x", "y", "z", "qx", "qy", "qz", "qw"],
            12 => throw new InputException(
                source, "these look like KITTI poses, which have no times and a camera's axes. Convert them to t,x,y,z."),
            var count => throw new InputException(
                source, $"there is no header to say what the {count} columns are. Add one, such as t,x,y,z or x,y,z,yaw_deg."),
        }) ?? throw new InputException(
            source,
            "no header was found: no line has the columns t,x,y,z of a path, or the column 'duration' of a plan. "
            + "Without one, the first row must be all numbers."));

    /// <summary>A plan may have other columns, but never those of positions with a time.</summary>
    public static bool HoldsPolynomials(CsvTable table) =>
        table.Columns.Contains(PlanFile.DurationColumn) && !table.Columns.Contains("p_x")
        && (table.Columns.Any(name => name.Contains('^')) || !NamesPositions([.. table.Columns]));

    /// <summary>The column with the first of these stems that the table has.</summary>
    public int? Find(params string[] stems)
    {
        foreach (string stem in stems)
        {
            int[] alike = [.. Enumerable.Range(0, names.Length).Where(column => names[column].Stem == stem)];
            if (alike.Length > 0)
            {
                // Of 'yaw' and 'yaw_deg', the first is taken, and the other is named as unused.
                return Table.Find(Table.Columns[alike[0]]);
            }
        }

        return null;
    }

    public bool HasUnit(int column) => names[column].Unit.Length > 0;

    /// <summary>What one of a column's units is worth, which is 1 if it states none.</summary>
    public double Scale(int column, IReadOnlyDictionary<string, double> units) => !HasUnit(column) ? 1
        : units.TryGetValue(names[column].Unit, out double worth) ? worth
        : throw Error(column, "is in a unit that is not known for it. "
            + $"The units are: {string.Join(", ", units.DistinctBy(unit => unit.Value).Select(unit => unit.Key))}.");

    /// <summary>In metres, in the table's own axes.</summary>
    public Vec3[] Positions()
    {
        double[] scales = [.. axes.Select(column => Scale(column, ColumnName.Lengths))];
        if (scales.Any(scale => scale != 1) && !axes.All(HasUnit))
        {
            throw Error(axes.First(column => !HasUnit(column)), "states no unit, and another axis is not in metres.");
        }

        Vec3[] positions = [.. Rows.Select(row => Vector(row, axes, scales))];
        return HasLengthUnit || positions.Length == 0 || !MayBeDegrees(Aabb.Around(positions))
            ? positions
            : throw new InputException(
                Table.Source,
                $"the positions look like latitudes and longitudes. {NotDegrees} If they are metres, say so: x [m].");
    }

    /// <summary>Leaves out each row that repeats the last one's time and nearly its place, as recorders may write.</summary>
    public void DropRepeats(int timeColumn, double metres, Action<string> warn)
    {
        Vec3[] positions = Positions();
        ILookup<bool, CsvRow> repeats = Rows.Index().ToLookup(
            row => row.Index > 0 && row.Item.Number(timeColumn) == Rows[row.Index - 1].Number(timeColumn)
                && (positions[row.Index] - positions[row.Index - 1]).Length <= metres,
            row => row.Item);
        if (repeats[true].FirstOrDefault() is { } first)
        {
            warn(first.Error($"the time is repeated. Such rows are left out, {repeats[true].Count()} in all.").Message);
            Rows = [.. repeats[false]];
        }
    }

    /// <summary>Velocity, acceleration and jerk in one row, as far as the table has them, in its own axes.</summary>
    public IEnumerable<Vec3> Derivatives(CsvRow row)
    {
        // Only SI units are looked for here: these merely fix the ends of a fit, which can do without.
        bool IsPlain(ColumnName name) => name.Unit is "" or "m/s" or ['m', ' ' or '/', 's', ..];
        bool inMetres = axes.All(column => Scale(column, ColumnName.Lengths) == 1) && NamedFrame is null;
        string[][] orders = [["v*", "vel*", "vrsr*"], ["alin*", "a*"], ["jerk*"]];
        return orders
            .Select(order => order.Select(Axes).FirstOrDefault(stems => Count(names.Where(IsPlain), stems) == 3))
            .TakeWhile(stems => inMetres && stems is not null)
            .Select(stems => Vector(row, [.. stems!.Select(stem => Find(stem)!.Value)], [1, 1, 1]));
    }

    public InputException Error(int column, string cause) =>
        new(Table.Source, Table.HeaderLine, $"the column {NumberText.Quote(Table.Columns[column])} {cause}");

    private static string[] Axes(string pattern) => [.. "xyz".Select(axis => pattern.Replace('*', axis))];

    private static int Count(IEnumerable<ColumnName> names, string[] stems) =>
        stems.Count(stem => names.Any(name => name.Stem == stem));

    private static bool IsHeader(string[] cells) => cells.Contains(PlanFile.DurationColumn) || NamesPositions(cells);

    /// <summary>Two axes are enough, so that the third can be called missing.</summary>
    private static bool NamesPositions(string[] cells)
    {
        ColumnName[] names = [.. cells.Select(ColumnName.Of)];
        return Spellings.Any(spelling => Count(names, spelling.Stems) >= 2);
    }

    /// <summary>
    /// A route that is no wider than a hand, away from 0, 0, is more likely to be some kilometres, in degrees. With times it may
    /// also be a recorded hover, as long as it lies within a room.
    /// </summary>
    private bool MayBeDegrees(Aabb extent)
    {
        const double Hand = 0.05, Room = 15, FarthestDegrees = 202;
        double away = extent.Min.LevelLength;
        return extent.Size.LevelLength is > 0 and < Hand
            && away > (TimeColumn.Find(this) is null ? 1 : Room) && away < FarthestDegrees;
    }

    private static CsvLayout? RefuseDegrees(string[] lines, string source) =>
        CsvLayout.Under(lines, cells => cells.Any(cell => ColumnName.Of(cell).Stem is "lat" or "latitude")) is null
            ? null
            : throw new InputException(source, $"this is a table of latitudes and longitudes. {NotDegrees}");

    private static Vec3 Vector(CsvRow row, int[] columns, double[] scales)
    {
        double Limited(int axis) => scales[axis] * row.Number(columns[axis]) is var value && Math.Abs(value) <= SceneFile.Farthest
            ? value
            : throw row.Error($"{NumberText.Quote(row.Text(columns[axis]))} is beyond the limit of ±{SceneFile.Farthest} m. "
                + "Measure from a point on the site, and not in a map's coordinates.");
        return new Vec3(Limited(0), Limited(1), Limited(2));
    }

    private InputException Missing(string stem) => new(
        Table.Source,
        Table.HeaderLine,
        $"the column '{(stem is ['p', 'x' or 'y' or 'z'] ? stem.Insert(1, "_") : stem)}' is missing.");
}
