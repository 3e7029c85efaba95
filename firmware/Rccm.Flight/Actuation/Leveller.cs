using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The command for a vehicle that is changing hands: level, and neither climbing nor sinking. It uses no position, no heading
/// and nothing of the controller, so it still works when one of those is what failed.
/// </summary>
internal static class Leveller
{
    /// <summary>Rate per radian of tilt, in 1/s: softer than either autopilot's own angle loop.</summary>
    private const double TiltGain = 4;

    private const double FastestRate = 2;

    /// <summary>Acceleration per m/s of vertical speed, in 1/s, and its limit in m/s².</summary>
    private const double SinkGain = 1.5, HardestCatch = 2;

    /// <summary>Thrust makes up for tilt as far as about 37°.</summary>
    private const double LeastCosine = 0.8;

    public static Setpoint Step(StateTracker state, double gravity)
    {
        // Turning about (body down) × (true down) brings the first to the second.
        Vec3 downFrd = state.Attitude.ToFrd(new Vec3(0, 0, 1));
        Vec3 rates = (TiltGain * new Vec3(-downFrd.Y, downFrd.X, 0)).Limited(FastestRate);
        double lift = gravity + PortableMath.Clamp(SinkGain * state.VelocityNed.Z, -HardestCatch, HardestCatch);
        return new Setpoint(lift / PortableMath.Max(downFrd.Z, LeastCosine), rates);
    }
}
