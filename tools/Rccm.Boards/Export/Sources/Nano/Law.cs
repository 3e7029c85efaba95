using System.Runtime.CompilerServices;

namespace RccmNative;

/// <summary>
/// The managed side of the interop assembly RccmNative. The firmware must be built with its native side.
/// There is one workspace, so one controller may use it at a time.
/// </summary>
public static class Law
{
    /// <summary>
    /// Runs rccm_control. <paramref name="result"/> gets the three inputs, the energy and the count of evaluations.
    /// </summary>
    /// <returns>The faults.</returns>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Control(float[] state, float[] reference, float[] referenceInput, float[] result);

    /// <summary>Runs rccm_bound, and fills the last two places of <paramref name="result"/>.</summary>
    /// <returns>The faults.</returns>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Bound(float[] state, float[] reference, float[] result);

    /// <summary>Makes the next geodesic start from the straight line.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Reset();

    /// <summary>The number that identifies the certificate in the firmware.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern uint Fingerprint();
}
