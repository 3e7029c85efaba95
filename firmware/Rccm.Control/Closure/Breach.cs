namespace Rccm.Control;

/// <summary>What can keep a plan's guarantee from closing.</summary>
internal enum PlanLimit
{
    None,
    Thrust,
    Roll,
    Pitch,
    ThrustRate,
    RollRate,
    PitchRate,
    VehicleThrust,
    Speed,
}

/// <summary>The first instant at which a plan cannot be shown to keep a limit, or no limit if it keeps them all.</summary>
internal readonly struct Breach
{
    public readonly PlanLimit Limit;

    /// <summary>In seconds since the plan began.</summary>
    public readonly double Time;

    public Breach(PlanLimit limit, double time)
    {
        Limit = limit;
        Time = time;
    }

    public bool Closes => Limit == PlanLimit.None;

    /// <summary>A clause to follow "At 1.2 s".</summary>
    public string Words => Limit switch
    {
        PlanLimit.Thrust => "the thrust, with its tube, leaves the certificate's envelope",
        PlanLimit.Roll => "the tilt in roll, with its tube, leaves the certificate's envelope",
        PlanLimit.Pitch => "the tilt in pitch, with its tube, leaves the certificate's envelope",
        PlanLimit.ThrustRate => "the thrust rate, with its tube, leaves the certificate's envelope",
        PlanLimit.RollRate => "the roll rate, with its tube, leaves the certificate's envelope",
        PlanLimit.PitchRate => "the pitch rate, with its tube, leaves the certificate's envelope",
        PlanLimit.VehicleThrust => "the thrust, with its tube, is more than the vehicle has",
        PlanLimit.Speed => "the speed passes the vehicle's speed limit",
        _ => "the guarantee closes",
    };
}
