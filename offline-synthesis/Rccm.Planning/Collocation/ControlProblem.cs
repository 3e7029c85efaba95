namespace Rccm.Planning.Collocation;

/// <summary>ẋ for a point (x, u).</summary>
internal delegate void Dynamics(ReadOnlySpan<double> point, Span<double> rate);

/// <summary>
/// Takes a plant from one state to another for the least ∫|u|² dt + TimeWeight·T, past discs in the plane of its first two
/// states.
/// </summary>
/// <param name="Dynamics">Without disturbance.</param>
/// <param name="Start">The first state.</param>
/// <param name="Goal">The last state.</param>
/// <param name="RestingInput">The input that holds the plant still.</param>
/// <param name="Limits">For each state and then each input, already tightened by whatever tubes are to count.</param>
/// <param name="TimeWeight">The cost of a second.</param>
internal sealed record ControlProblem(
    Dynamics Dynamics, double[] Start, double[] Goal, double[] RestingInput, Extent[] Limits, double TimeWeight)
{
    public IReadOnlyList<(double X, double Y, double Radius)> Discs { get; init; } = [];

    /// <summary>The distance to keep from every disc: the position tube.</summary>
    public double Clearance { get; init; }

    public int States => Start.Length;

    public int Variables => Limits.Length;
}
