using Rccm.Planning.Scenes;

namespace Rccm.Planning.Checking;

/// <summary>Shows that a piece climbs and descends no faster than a pace allows, at every instant.</summary>
internal sealed class VerticalSpeed : PieceWalk
{
    private Pace pace;

    public bool Keeps(TrajectoryPiece piece, Pace limits)
    {
        pace = limits;
        return Walk(piece, out _);
    }

    protected override bool Holds(PieceEnclosure stretch)
    {
        double down = stretch.Middle.VelocityNed.Z, radius = stretch.Radius(1);
        return down + radius <= pace.Descent && radius - down <= pace.Climb;
    }
}
