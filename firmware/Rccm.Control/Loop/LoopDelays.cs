namespace Rccm.Control;

/// <summary>Where the seconds go between a state and the effect of the command that is made from it.</summary>
internal readonly struct LoopDelays
{
    /// <summary>T: the time constant of the rate loop. Thrust is shaped to the same.</summary>
    public readonly double Lag;

    /// <summary>The dead time of the rate loop.</summary>
    public readonly double RateDelay;

    /// <summary>
    /// From a tick to the autopilot. A command that is held for a tick is late by half of it, which counts here.
    /// </summary>
    public readonly double Uplink;

    /// <summary>The usual age of a state at its tick.</summary>
    public readonly double Age;

    public LoopDelays(double lag, double rateDelay, double uplink, double age)
    {
        Lag = lag;
        RateDelay = rateDelay;
        Uplink = uplink;
        Age = age;
    }

    /// <summary>d.</summary>
    public double DeadTime => RateDelay + Uplink + Age;

    /// <summary>L = T + d.</summary>
    public double Lead => Lag + DeadTime;

    /// <summary>m = d²/2 + d·T: what <see cref="DelayModel.Progress.Moment"/> makes of a steady command.</summary>
    public double Moment => DeadTime * ((DeadTime / 2) + Lag);

    /// <summary>The same delays, counted from the tick and not from the state.</summary>
    public LoopDelays FromTick => new(Lag, RateDelay, Uplink, 0);
}
