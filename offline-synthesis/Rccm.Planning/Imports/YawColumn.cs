using Rccm.Formats.Text;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Imports;

/// <summary>Reads a path's yaw, and keeps degrees from passing for radians.</summary>
internal static class YawColumn
{
    public const string Cure = "If it is in degrees, call the column yaw_deg, and if it is in radians, yaw_rad.";

    /// <summary>In radians, with room for a rounded 2π.</summary>
    public const double OneTurn = 6.3;

    /// <summary>In rad/s: 200°/s, which is beyond what a mission asks of either autopilot.</summary>
    private const double ImplausibleRate = 3.5;

    public static int? Find(PathTable path) => path.Find("yaw", "psi");

    /// <summary>The tubes do not depend on the yaw, so no limit would stop a plan that spins.</summary>
    public static void WarnOfSpin(Trajectory plan, string source, Action<string> warn)
    {
        double rate = plan.Pieces().SelectMany(piece => piece.Samples(4)).Max(point => Math.Abs(point.YawRate));
        if (rate > ImplausibleRate)
        {
            warn($"{source}: the yaw turns at {NumberText.Brief(rate)} rad/s, which few vehicles follow. Is it in degrees?");
        }
    }

    /// <summary>Compass headings in radians, unwrapped. Null if the table has no yaw.</summary>
    public static double[]? Read(PathTable path, double[] times, WorldFrame frame, Action<string> warn)
    {
        if (Find(path) is not { } column)
        {
            return null;
        }

        double scale = path.Scale(column, ColumnName.Angles);
        double[] yaws =
        [
            .. path.Rows.Select(row => Math.Abs(row.Number(column)) <= SceneFile.Farthest
                ? scale * row.Number(column)
                : throw row.Error($"{NumberText.Quote(row.Text(column))} is beyond the limit of ±{SceneFile.Farthest}.")),
        ];

        // Radians pass one turn only where they count the turns, and then they start within the first and move slowly.
        if (!path.HasUnit(column) && yaws.MaxBy(Math.Abs) is var largest && Math.Abs(largest) > OneTurn)
        {
            string reaches = $"reaches {NumberText.Brief(largest)}";
            if (Math.Abs(yaws[0]) > OneTurn || Enumerable.Range(1, yaws.Length - 1).Any(i =>
                Math.Abs(yaws[i] - yaws[i - 1]) > Math.Min(Math.PI, ImplausibleRate * (times[i] - times[i - 1]))))
            {
                throw path.Error(column, $"{reaches}, which looks like degrees and not radians. {Cure}");
            }

            warn(path.Error(column, $"{reaches}, and is taken as radians. {Cure}").Message);
        }

        // A column that goes beyond one turn counts its turns. Any other may wrap, and is followed the short way.
        bool counts = yaws.Any(yaw => Math.Abs(yaw) > OneTurn);
        int leap = Enumerable.Range(1, yaws.Length - 1).FirstOrDefault(i =>
            Math.Abs(yaws[i] - yaws[i - 1]) > OneTurn / 2 && times[i] - times[i - 1] > Keyframes.Sparse);
        if (!counts && leap > 0)
        {
            warn(path.Rows[leap].Error("the yaw turns the short way to this row. For the long way, add a row between.").Message);
        }

        double last = yaws[0];
        return [.. yaws.Select(yaw => Frames.ConvertYaw(frame, last = counts ? yaw : last + PortableMath.WrapPi(yaw - last)))];
    }
}
