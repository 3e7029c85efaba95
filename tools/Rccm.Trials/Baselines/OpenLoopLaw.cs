using Rccm.Control;

namespace Rccm.Trials.Baselines;

/// <summary>
/// Plays the plan's own inputs by the clock. It ignores the nominal that it is given, which the observers have shaped.
/// </summary>
internal sealed class OpenLoopLaw(Trajectory plan, double gravity, DragModel drag, double lead) : QuadrotorLaw
{
    private double seconds;

    public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
    {
        input = NominalPoint.From(plan.Sample(seconds + (dt / 2)), gravity, drag, Vec3.Zero, Vec3.Zero).Led(lead).Input;
        seconds += dt;
        return LawResult.Uncertified;
    }
}
