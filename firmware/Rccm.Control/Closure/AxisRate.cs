namespace Rccm.Control;

/// <summary>Shows that one coordinate of a piece, its height or its yaw, changes at an allowed rate at every instant.</summary>
internal sealed class AxisRate : PieceWalk
{
    private readonly double[] none = new double[0];
    private Extent allowed;

    /// <summary>If it does not, it does until <paramref name="until"/> seconds into the piece.</summary>
    public bool Keeps(double[] axis, double duration, in Extent rates, out double until)
    {
        allowed = rates;
        until = duration;
        return axis.Length == 0 || !rates.IsLimited || Walk(new TrajectoryPiece(duration, axis, none, none, none), out until);
    }

    protected override bool Holds(PieceEnclosure stretch) =>
        allowed.Contains(Extent.Around(stretch.Middle.VelocityNed.X, stretch.Radius(1)));
}
