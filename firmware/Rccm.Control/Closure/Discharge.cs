namespace Rccm.Control;

/// <summary>
/// What a plan takes from a pack, with the strongest wind from the worst side throughout. It comes from samples.
/// </summary>
internal readonly struct Discharge
{
    /// <summary>The charge that a second of the plan takes on average, and that the landing from its end takes.</summary>
    public readonly double Rate, Landing;

    /// <summary>In m/s: both autopilots land at this speed or faster.</summary>
    public const double LandingSpeed = 0.5;

    private const int SamplesPerPiece = 8;

    public Discharge(Trajectory plan, Pack pack, DragModel drag, double gravity, double levelPush)
    {
        double used = 0;
        for (int i = 0; i < plan.PieceCount; i++)
        {
            TrajectoryPiece piece = plan.Piece(i);
            double step = piece.Duration / SamplesPerPiece;
            for (int k = 0; k < SamplesPerPiece; k++)
            {
                Vec3 force = new PlannedThrust(piece.Sample((k + 0.5) * step), gravity, drag, default).Force;
                double level = force.LevelLength + levelPush;
                used += step * pack.Drain(new Vec3(level, 0, force.Z).Length / gravity);
            }
        }

        double height = plan.Terms.Lands ? PlanTerms.PadHeight : -plan.Sample(plan.Duration).PositionNed.Z;
        Rate = used / plan.Duration;
        Landing = PortableMath.Max(height, 0) / LandingSpeed * pack.Drain(1);
    }
}
