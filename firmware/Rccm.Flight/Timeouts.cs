namespace Rccm.Flight;

/// <summary>How old each kind of news may be, in seconds.</summary>
internal static class Timeouts
{
    /// <summary>The time of something that has not happened: longer ago than any timeout.</summary>
    public const double Never = -1e9;

    /// <summary>An older state certifies nothing. In that time a disturbance of 3 g moves the vehicle 15 cm.</summary>
    public const double FreshState = 0.1;

    /// <summary>Dead reckoning is flown for this long. Then the vehicle is handed over.</summary>
    public const double State = 0.25;

    /// <summary>
    /// Silence after which setpoints stop for good. The autopilot's own timeout may not be shorter: PX4 would fail safe unseen,
    /// and go back into Offboard by itself when the stream returned.
    /// </summary>
    public const double Link = 0.25;

    /// <summary>A mode is commanded only on a heartbeat this recent, so that it cannot undo a pilot's takeover.</summary>
    public const double ModeKnowledge = 0.25;

    /// <summary>Both autopilots send a heartbeat every second, even if asking for more does not work.</summary>
    public const double Heartbeat = 2.5;

    /// <summary>For the estimator's flags and the landed state, which are asked for at 10 Hz.</summary>
    public const double SlowStream = 1.5;
}
