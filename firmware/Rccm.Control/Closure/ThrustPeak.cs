namespace Rccm.Control;

/// <summary>Bounds the thrust that a plan can ask for at any instant, with its wind and its feedback.</summary>
internal sealed class ThrustPeak : PieceWalk
{
    /// <summary>The bound is raised to this many times what the middle of a stretch asks for, whenever that passes it.</summary>
    private const double Precision = 1.01;

    private readonly PlanDemand demand;
    private double bound;

    public ThrustPeak(PlanDemand demand) => this.demand = demand;

    /// <summary>In m/s².</summary>
    public double Of(Trajectory plan)
    {
        bound = 0;
        for (int i = 0; i < plan.PieceCount; i++)
        {
            bound = Walk(plan.Piece(i), out _) ? bound : Extent.Huge;
        }

        return bound;
    }

    protected override bool Holds(PieceEnclosure stretch)
    {
        bound = PortableMath.Max(bound, Precision * demand.Near(stretch.Middle, default).Tau.High);
        return demand.Near(stretch.Middle, stretch.Radii).Tau.High <= bound;
    }
}
