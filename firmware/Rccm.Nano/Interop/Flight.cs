using System.Runtime.CompilerServices;

namespace RccmFlight;

/// <summary>
/// The managed side of the interop assembly RccmFlight: the functions of rccm_flight.h. The firmware must be built with its
/// native side and librccm.a, which hold the whole flight code and the mission.
/// </summary>
public static class Flight
{
    /// <summary>The number that identifies the library in the firmware.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern uint Fingerprint();

    /// <summary>Begins a flight. False after a failure.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern bool Start();

    /// <summary>Takes so many bytes from the buffer, runs one tick, and returns how many it has left there to be sent.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Tick(byte[] buffer, int count);

    /// <summary>Ends the flight by giving the vehicle to its autopilot. Keep ticking until it is done.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void HandOver();

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern bool IsDone();

    /// <summary>An <c>rccm_failure</c>, which is 0 for none.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Failure();
}
