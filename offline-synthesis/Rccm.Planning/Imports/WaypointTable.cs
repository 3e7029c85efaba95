using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Imports;

/// <summary>Reads positions that have no times as the waypoints of a scene, with any hold, yaw and speed.</summary>
internal static class WaypointTable
{
    public static Scene Read(PathTable path, WorldFrame frame, Action<string> warn)
    {
        CsvTable table = path.Table;
        if (table.Rows.Count is 0 or > SceneFile.MostWaypoints)
        {
            throw new InputException(
                table.Source,
                $"with no column of times the rows are waypoints, of which there must be from 1 to {SceneFile.MostWaypoints}, "
                + $"but there are {table.Rows.Count}. If this is a point cloud, give it as --scene.");
        }

        Vec3[] positions = path.Positions();
        double?[] Column(int? column, IReadOnlyDictionary<string, double> units, double least, double most) =>
        [
            .. table.Rows.Select(row => column is not { } at || row.Text(at).Length == 0 ? (double?)null
                : path.Scale(at, units) * row.Number(at) is var value && value >= least && value <= most ? value
                : throw row.Error($"the {table.Columns[at]} must be from {NumberText.Brief(least / path.Scale(at, units))} to "
                    + $"{NumberText.Brief(most / path.Scale(at, units))}."
                    + (units == ColumnName.Angles && !path.HasUnit(at) ? $" {YawColumn.Cure}" : ""))),
        ];
        double?[] holds = Column(path.Find("hold"), ColumnName.Times, 0, SceneFile.LongestHold);
        double?[] speeds = Column(path.Find("speed"), ColumnName.Speeds, Pace.Slowest, Pace.Fastest);
        double?[] yaws = Column(YawColumn.Find(path), ColumnName.Angles, -YawColumn.OneTurn, YawColumn.OneTurn);
        TimeColumn.RejectLookalike(path);
        warn($"{table.Source}: there is no column of times, so the rows are planned as waypoints.");
        return new Scene(table.Source)
        {
            Frame = frame,
            Waypoints =
            [
                .. table.Rows.Select((row, i) =>
                    new Waypoint($"the waypoint on line {row.Line}", Aabb.Around(Frames.ToNed(frame, positions[i])))
                    {
                        Hold = holds[i] is > 0 ? holds[i] : null,
                        Yaw = yaws[i] is { } yaw ? Frames.ConvertYaw(frame, yaw) : null,
                        Pace = new Pace(speeds[i] ?? double.MaxValue),
                    }),
            ],
        };
    }
}
