using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>
/// Where the autopilots fly the same mission differently, with their parameters at the defaults for a multirotor. Read in the
/// source of ArduCopter 4.7 (mode_auto.cpp, mode_rtl.cpp) and PX4 1.17 (navigator).
/// </summary>
internal sealed record MissionRules
{
    /// <summary>WPNAV_SPEED, WPNAV_SPEED_UP and WPNAV_SPEED_DN; RTL_ALT, RTL_CONE_SLOPE and RTL_LOIT_TIME.</summary>
    public static MissionRules ArduCopter { get; } = new()
    {
        IsArduPilot = true,
        Pace = new Pace(10, 2.5, 1.5),
        ReturnHeight = 15,
        ReturnCone = metres => 3 * metres,
        ReturnPause = 5,
    };

    /// <summary>MPC_XY_CRUISE and MPC_Z_V_AUTO_*; RTL_RETURN_ALT, with NAV_ACC_RAD, RTL_MIN_DIST and RTL_CONE_ANG.</summary>
    public static MissionRules Px4 { get; } = new()
    {
        Pace = new Pace(5, 3, 1.5),
        ReturnHeight = 30,
        ReturnCone = metres => metres <= 2 ? 2 * metres : metres <= 10 ? Math.Max(metres, 4) : double.MaxValue,
    };

    /// <summary>
    /// ArduPilot writes 0 for "not set" where PX4 writes NaN. It takes off straight up wherever the item lies, changes height on
    /// the way to a loiter and not there, keeps its heading on a return, and after a landing goes on only to a take-off.
    /// </summary>
    public bool IsArduPilot { get; private init; }

    /// <summary>Until an item changes it, and again on a return.</summary>
    public required Pace Pace { get; init; }

    /// <summary>A return climbs to this, in metres, unless it is higher already.</summary>
    public required double ReturnHeight { get; init; }

    /// <summary>Near home a return climbs less: to no more than this, from its distance.</summary>
    public required Func<double, double> ReturnCone { get; init; }

    /// <summary>Seconds above home before the descent.</summary>
    public double ReturnPause { get; private init; }
}
