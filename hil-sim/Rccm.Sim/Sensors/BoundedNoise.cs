using Rccm.Sim.Geometry;

namespace Rccm.Sim.Sensors;

/// <summary>
/// White noise that keeps within one of a vehicle file's tolerances, which bound its length once it is smoothed over 25 ms.
/// </summary>
internal sealed class BoundedNoise(double tolerance, Noise noise)
{
    /// <summary>A value is held for a period of the slowest estimate, so that every autopilot has the same noise.</summary>
    private const long HoldMicros = 8000;

    private const double SmoothingSeconds = 0.025;

    /// <summary>The tolerance in standard deviations of one smoothed axis. One value in a thousand must be cut to it.</summary>
    private const double Deviations = 4;

    /// <summary>Of each held value. Smoothing leaves the share tanh(hold / 2·smoothing) of its variance.</summary>
    private readonly double deviation =
        tolerance / Deviations / Math.Sqrt(Math.Tanh(Micros.ToSeconds(HoldMicros) / (2 * SmoothingSeconds)));

    private Vector3D smoothed, held;
    private long lastMicros, dueMicros;

    /// <summary>Calls come in order of time, and at least once for each held value.</summary>
    public Vector3D At(long nowMicros)
    {
        if (tolerance == 0 || nowMicros == lastMicros)
        {
            return default;
        }

        if (nowMicros > dueMicros)
        {
            (held, dueMicros) = (deviation * noise.Normal3(), dueMicros + HoldMicros);
        }

        double blend = 1 - Math.Exp(-Micros.ToSeconds(nowMicros - lastMicros) / SmoothingSeconds);
        Vector3D before = smoothed;
        (smoothed, lastMicros) = ((before + (blend * (held - before))).LimitedTo(tolerance), nowMicros);
        return before + ((smoothed - before) / blend);
    }
}
