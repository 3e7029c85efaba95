using Rccm.Control;

namespace Rccm.Calibration;

/// <summary>A plan that shows every value: each move stirs one part of the model, gently enough to be certified.</summary>
internal static class CalibrationFlight
{
    public const string Extent = "14 m to the north, 5 m to the east and 7 m up";

    private const double StartHeight = 2;

    /// <summary>The disturbance bound, in m/s². Drag can be measured only in calm air anyway.</summary>
    private const double CalmAir = 0.3;

    /// <summary>From 0 to 1 as s does, with four derivatives zero at both ends.</summary>
    private static readonly double[] SmoothStep = [0, 0, 0, 0, 0, 126, -420, 540, -315, 70];

    /// <summary>Each goes there and back, from rest to rest, so many times.</summary>
    private static readonly (int Times, double Seconds, Vec3 ShiftNed, double Turn)[] Moves =
    [
        (2, 6.5, new(0, 0, -5), 0), // axial drag
        (4, 1.8, new(0, 0, -0.75), 0), // the thrust curve
        (13, 0.7, new(0, 0, -0.044), 0), // the rotors' lag
        (2, 1.2, new(0.15, 0, 0), 0), // the rate loop, in pitch
        (4, 0.6, new(0, 0.02, 0), 0), // and faster, in roll
        (1, 1.8, new(0, 0, 0), 0.5), // the yaw loop
        (3, 0.8, new(0, 0, 0), 0.15),
        (1, 6, new(0, 5, 0), 0), // rotor drag
        (2, 8, new(14, 0, 0), 0), // body drag
    ];

    public static Trajectory Plan()
    {
        var home = new Vec3(0, 0, -StartHeight);
        return new Trajectory([.. Moves.SelectMany(move => Enumerable.Repeat(move, move.Times)).SelectMany(move => new[]
        {
            Piece(move.Seconds, home, move.ShiftNed, 0, move.Turn),
            Piece(move.Seconds, home + move.ShiftNed, -move.ShiftNed, move.Turn, -move.Turn),
        })], null, new PlanTerms(new FlightConditions(CalmAir)));
    }

    private static TrajectoryPiece Piece(double seconds, Vec3 from, Vec3 shift, double yaw, double turn)
    {
        double[] Axis(double start, double change) =>
            [.. SmoothStep.Select((c, k) => k == 0 ? start : change * c / Math.Pow(seconds, k))];
        return new TrajectoryPiece(seconds, Axis(from.X, shift.X), Axis(from.Y, shift.Y), Axis(from.Z, shift.Z), Axis(yaw, turn));
    }
}
