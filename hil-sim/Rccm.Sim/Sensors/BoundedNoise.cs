using Rccm.Sim.Geometry;

namespace Rccm.Sim.Sensors;

/// <summary>
/// White noise that keeps within one of a vehicle file's tolerances, which bound its length once it is smoothed over 25 ms.
/// </summary>
internal sealed class BoundedNoise(double tolerance, Noise noise)
{
    /// <summary>A value is held for a period of the slowest estimate, so that every stream of states has the same noise.</summary>
    private const long HoldMicros = 8000;

    private const double SmoothingSeconds = 0.025;

    /// <summary>The tolerance in standard deviations of one smoothed axis. One value in a thousand must be cut to it.</summary>
    private const double Deviations = 4;

    private static readonly double Blend = 1 - Math.Exp(-Micros.ToSeconds(HoldMicros) / SmoothingSeconds);

    private readonly double deviation = tolerance / Deviations * Math.Sqrt((2 - Blend) / Blend);
    private Vector3D smoothed, value;
    private long dueMicros;

    /// <summary>Calls come in order of time, and at least once for each held value.</summary>
    public Vector3D At(long nowMicros)
    {
        if (nowMicros >= dueMicros && tolerance > 0)
        {
            Vector3D next = (smoothed + (Blend * ((deviation * noise.Normal3()) - smoothed))).LimitedTo(tolerance);
            (value, smoothed, dueMicros) = (smoothed + ((next - smoothed) / Blend), next, dueMicros + HoldMicros);
        }

        return value;
    }
}
