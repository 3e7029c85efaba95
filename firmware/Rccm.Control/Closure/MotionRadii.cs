namespace Rccm.Control;

/// <summary>How far a motion's derivatives can be from those of one reference point.</summary>
internal readonly struct MotionRadii
{
    public readonly double Velocity, Acceleration, Jerk, Snap;

    public MotionRadii(double velocity, double acceleration, double jerk, double snap)
    {
        Velocity = velocity;
        Acceleration = acceleration;
        Jerk = jerk;
        Snap = snap;
    }
}
