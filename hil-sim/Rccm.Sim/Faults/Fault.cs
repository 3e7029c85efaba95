namespace Rccm.Sim.Faults;

internal enum FaultKind
{
    /// <summary>Nothing passes in either direction.</summary>
    LinkLoss,

    /// <summary>The state stream stops, while heartbeats and commands still pass.</summary>
    StateStall,

    /// <summary>The state stream repeats its last values under fresh time stamps.</summary>
    StateFreeze,

    /// <summary>The state stream carries NaN.</summary>
    NanState,

    /// <summary>The estimate jumps by 2 m and 30°, and the reset counter goes up if the autopilot has one.</summary>
    EkfReset,

    /// <summary>The same jump, with no change of any counter.</summary>
    EkfResetSilent,

    /// <summary>A pilot switches to a mode that brakes and holds position.</summary>
    PilotTakeover,

    /// <summary>The companion sends nothing ever again, without handing over.</summary>
    ControllerCrash,

    /// <summary>A level gust of 6 m/s², far beyond any certified bound.</summary>
    Gust,

    /// <summary>All rotors lose a quarter of their thrust at once.</summary>
    ThrustLoss,

    /// <summary>The satellites, or the motion capture, are lost. The estimate drifts.</summary>
    GpsLoss,

    /// <summary>They are wrong by 2.5 m, and the estimate follows them.</summary>
    GpsGlitch,

    /// <summary>The estimator's status denies a position that is still good.</summary>
    BadStatus,

    /// <summary>What SIGTERM does to the service: a stop along the plan. A second one hands over at once.</summary>
    Stop,
}

/// <param name="Kind">What goes wrong.</param>
/// <param name="At">Seconds after tracking begins.</param>
internal sealed record Fault(FaultKind Kind, double At)
{
    /// <summary>In seconds. A lost link outlasts the autopilots' stock timeouts; a reset or a takeover takes no time.</summary>
    public double Duration { get; init; } = Kind switch
    {
        FaultKind.LinkLoss => 4,
        FaultKind.StateStall or FaultKind.StateFreeze or FaultKind.NanState => 1,
        FaultKind.Gust => 1.5,
        FaultKind.BadStatus => 0.1,
        _ => double.PositiveInfinity,
    };

    /// <summary>Scales a reset, a glitch, a gust or a loss of thrust.</summary>
    public double Size { get; init; } = 1;

    public bool IsActiveAt(double seconds) => seconds >= At && seconds < At + Duration;
}
