namespace Rccm.Flight;

/// <summary>The flight modes that we ask for or must recognise.</summary>
internal enum AutopilotMode
{
    Other,

    /// <summary>The one that obeys our setpoints: PX4's Offboard, or ArduPilot's GUIDED.</summary>
    External,

    Hold,
    Land,
}
