namespace Rccm.Planning.Scenes;

/// <summary>The highest speeds on a part of a flight, in m/s: along the path, upward and downward.</summary>
internal readonly record struct Pace(double Speed, double Climb = double.MaxValue, double Descent = double.MaxValue)
{
    /// <summary>In m/s. Much faster, a small multirotor sinks into its rotors' wake, and its thrust no longer follows.</summary>
    public const double UsualDescent = 3;

    /// <summary>The least and the most that a file may give.</summary>
    public const double Slowest = 0.05, Fastest = 1000;

    public static Pace Free { get; } = new(double.MaxValue);

    /// <summary>Keeps both.</summary>
    public Pace Within(Pace other) =>
        new(Math.Min(Speed, other.Speed), Math.Min(Climb, other.Climb), Math.Min(Descent, other.Descent));

    /// <summary>The limit on the vertical part of a velocity, as a down component: negative in a climb.</summary>
    public double VerticalFor(Vec3 velocityNed) => velocityNed.Z < 0 ? -Climb : Descent;

    /// <summary>Whether a piece climbs and descends no faster, at every instant.</summary>
    public bool AllowsHeightsOf(TrajectoryPiece piece, AxisRate walk) =>
        walk.Keeps(piece.Down, piece.Duration, new Extent(-Climb, Descent), out _);

    /// <summary>The highest speed along a unit vector.</summary>
    public double Along(Vec3 directionNed) => Math.Min(Speed, Math.Abs(VerticalFor(directionNed) / directionNed.Z));
}
