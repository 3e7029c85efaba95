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
    LeastThrust,
    Tilt,
    TiltRate,
    Envelope,
    Vigour,
    Lead,
    Endurance,
    VerticalSpeed,
    YawRate,
    Stability,
    Shaking,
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

    /// <summary>Empty where flying more slowly may be the cure.</summary>
    public string Cure => Limit switch
    {
        PlanLimit.Lead => "Tune the rate loop and calibrate again, or use a faster link.",
        PlanLimit.Stability => "Calibrate the vehicle, which narrows [tolerance], and plan again.",
        PlanLimit.Shaking => "Plan again for this vehicle, or cure its vibration and calibrate again.",
        PlanLimit.Endurance => "Shorten the flight, or correct [battery] in the vehicle file.",
        _ => "",
    };

    /// <summary>A clause to follow "At 1.2 s".</summary>
    public string Words => Limit switch
    {
        PlanLimit.Thrust => "the thrust, with its tube, leaves the certificate's envelope",
        PlanLimit.Roll => "the tilt in roll, with its tube, leaves the certificate's envelope",
        PlanLimit.Pitch => "the tilt in pitch, with its tube, leaves the certificate's envelope",
        PlanLimit.ThrustRate => "the thrust rate, with its tube, leaves the certificate's envelope",
        PlanLimit.RollRate => "the roll rate, with its tube, leaves the certificate's envelope",
        PlanLimit.PitchRate => "the pitch rate, with its tube, leaves the certificate's envelope",
        PlanLimit.VehicleThrust => "the thrust, with its tube, is more than the vehicle has at the charge that is left",
        PlanLimit.Speed => "the speed passes the vehicle's speed limit",
        PlanLimit.LeastThrust => "the feedback could take the thrust below the least that steers",
        PlanLimit.Tilt => "the tilt, with the wind and the feedback, could pass 70°",
        PlanLimit.TiltRate => "the rate of tilt, with the feedback, could pass 11.5 rad/s",
        PlanLimit.Envelope => "the plan, leaning into the wind, leaves the certificate's envelope",
        PlanLimit.Vigour => "the acceleration or the jerk passes what the tube allows for",
        PlanLimit.Lead => "the vehicle's rate loop and link take more than 0.28 s together",
        PlanLimit.Stability => "the loop is not shown to be stable on every vehicle within the file's tolerances",
        PlanLimit.Shaking => "the vehicle's noise would shake it, with more than 0.48 rad/s of roll and pitch rate",
        PlanLimit.Endurance => "the battery is down to what the landing takes, and a reserve of 20%",
        PlanLimit.VerticalSpeed => "the vertical speed passes the vehicle's climb_limit or descent_limit",
        PlanLimit.YawRate => "the rate of yaw passes the vehicle's yaw_rate_limit",
        _ => "the guarantee closes",
    };
}
