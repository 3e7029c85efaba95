namespace Rccm.Control;

/// <summary>The thrust vector F = g·e₃ − a − R that a reference needs in still air, where R is its drag.</summary>
internal readonly struct PlannedThrust
{
    /// <summary>R, F and Ḟ at the reference's own instant.</summary>
    public readonly Vec3 Resistance, Force, Rate;

    /// <summary>What must be commanded now for the vehicle to have F in time: F + L·Ḟ + m·F̈, and its rate.</summary>
    public readonly Vec3 Led, LedRate;

    public PlannedThrust(in ReferencePoint point, double gravity, DragModel drag, in LoopDelays delays)
    {
        LoopDelays ahead = delays.FromTick;
        drag.Isotropic(point, out Resistance, out Vec3 resistanceRate, out _);
        Force = new Vec3(0, 0, gravity) - point.AccelerationNed - Resistance;
        Rate = -(point.JerkNed + resistanceRate);
        Led = Force.Plus(ahead.Lead, Rate).Plus(-ahead.Moment, point.SnapNed);
        LedRate = Rate.Plus(-ahead.Lead, point.SnapNed);
    }
}
