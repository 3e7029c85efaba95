namespace Rccm.Flight;

internal enum ArmState
{
    /// <summary>No recent heartbeat.</summary>
    Unknown,
    Disarmed,
    Armed,
}
