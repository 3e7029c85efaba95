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
}

/// <summary>The first instant at which a plan cannot be shown to keep a limit, or no limit if it keeps them all.</summary>
internal readonly struct Breach
{
    public const string LeadCure = "Tune the rate loop and calibrate again, or use a faster link.";

    public const string EnduranceCure = "Shorten the flight, or correct [battery] in the vehicle file.";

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
    public string Cure => Limit == PlanLimit.Lead ? LeadCure : Limit == PlanLimit.Endurance ? EnduranceCure : "";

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
        PlanLimit.Tilt => "the tilt, with the wind and the feedback, could pass 65°",
        PlanLimit.TiltRate => "the rate of tilt, with the feedback, could pass 11.5 rad/s",
        PlanLimit.Envelope => "the plan, leaning into the wind, leaves the certificate's envelope",
        PlanLimit.Vigour => "the acceleration or the jerk passes what the tube allows for",
        PlanLimit.Lead => "the vehicle's rate loop and link are slower than any for which the certificate is proved",
        PlanLimit.Endurance => "the battery is down to what the landing takes, and a reserve of 20%",
        PlanLimit.VerticalSpeed => "the vertical speed passes the vehicle's climb_limit or descent_limit",
        PlanLimit.YawRate => "the rate of yaw passes the vehicle's yaw_rate_limit",
        _ => "the guarantee closes",
    };
}
