using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The most link latency at which the loop stays stable on a vehicle whose rate loop may be half as slow again as its file says.
/// The theorem takes the straying of the thrust axis as a condition; this linear analysis asks whether that can hold. In level
/// flight each horizontal axis has the characteristic function
/// <code>
/// χ(s) = (s³ + kₐ·s² + kᵥ·s + kₚ)·(s + k + k·B·Δ)  +  (kₚ·(1 + L·s) + kᵥ·s)·(s + k − k·B·G)·Δ
/// </code>
/// with the gains found by differencing the law, G the model of link and rate loop, L its lead, Δ what the true ones differ by,
/// and k and B = 1 + β·T·s the gain and the gyro's share in <see cref="AxisFollower"/>.
/// </summary>
internal static class DelayMargin
{
    /// <summary>Past this the state is so old that its uncertainty takes up most of a tube, whatever the loop can bear.</summary>
    private const double LongestLatency = 0.06;

    /// <summary>In 1/s. The analysis leaves out the hold, and with ticks of 4 ms a larger kₐ begins to chatter.</summary>
    private const double StiffestLean = 60;

    private const double Slower = 1.5;
    private const double Nudge = 1e-3;
    private const int Halvings = 6;

    /// <summary>The sweep of frequency, in rad/s, fine enough that the phase moves by much less than π in a step.</summary>
    private const double LowestFrequency = 0.3, HighestFrequency = 1000, FrequencyStep = 1.1;

    /// <summary>In seconds. Zero if the law is too stiff for the rate loop alone.</summary>
    public static double LatencyLimit(OnboardCertificate certificate, QuadrotorLaw law, VehicleProfile vehicle)
    {
        Vec3 gains = StiffestGains(certificate, law);
        if (!gains.IsFinite || gains.Z > StiffestLean || !IsStable(gains, vehicle, 0))
        {
            return 0;
        }

        double low = IsStable(gains, vehicle, LongestLatency) ? LongestLatency : 0, high = LongestLatency;
        for (int i = 0; i < Halvings && low < high; i++)
        {
            double latency = (low + high) / 2;
            bool stable = IsStable(gains, vehicle, latency);
            low = stable ? latency : low;
            high = stable ? high : latency;
        }

        return low;
    }

    /// <summary>
    /// Of both axes, at the weight and halfway to each end of the envelope's thrust, those with the largest kₐ.
    /// </summary>
    private static Vec3 StiffestGains(OnboardCertificate certificate, QuadrotorLaw law)
    {
        double g = certificate.Gravity;
        Vec3 stiffest = Vec3.Zero;
        foreach (double tau in new[] { (g + certificate.Envelope.Tau.Low) / 2, g, (g + certificate.Envelope.Tau.High) / 2 })
        {
            Vec3 north = Gains(law, tau, north: true), east = Gains(law, tau, north: false);
            stiffest = north.Z > stiffest.Z ? north : stiffest;
            stiffest = east.Z > stiffest.Z ? east : stiffest;
        }

        law.Reset();
        return stiffest;
    }

    /// <summary>(kₚ, kᵥ, kₐ) northward, which pitch drives, or eastward, which roll does.</summary>
    public static Vec3 Gains(QuadrotorLaw law, double tau, bool north)
    {
        Vec3 level = new(tau, 0, 0), nudge = north ? new Vec3(Nudge, 0, 0) : new Vec3(0, Nudge, 0);
        Vec3 tilted = level + (north ? new Vec3(0, 0, -Nudge / tau) : new Vec3(0, Nudge / tau, 0));
        NominalPoint steady = new() { State = new ModelState(Vec3.Zero, Vec3.Zero, level) };
        law.Control(new ModelState(nudge, Vec3.Zero, level), steady, 0, out Vec3 byPosition);
        law.Control(new ModelState(Vec3.Zero, nudge, level), steady, 0, out Vec3 byVelocity);
        law.Control(new ModelState(Vec3.Zero, Vec3.Zero, tilted), steady, 0, out Vec3 byTilt);

        // The jerk is −τ·θ̇ northward and τ·φ̇ eastward.
        return north
            ? tau / Nudge * new Vec3(byPosition.Z, byVelocity.Z, byTilt.Z)
            : -tau / Nudge * new Vec3(byPosition.Y, byVelocity.Y, byTilt.Y);
    }

    /// <summary>Mikhailov's criterion: χ turns through 2π along the imaginary axis, less 2π for each unstable pair.</summary>
    private static bool IsStable(Vec3 gains, VehicleProfile vehicle, double latency)
    {
        double turned = 0;
        for (double w = LowestFrequency; w < HighestFrequency; w *= FrequencyStep)
        {
            Vec3 value = Characteristic(gains, vehicle, latency, w);
            turned += PortableMath.WrapPi(PortableMath.Atan2(value.Y, value.X) - turned);
        }

        return turned > PortableMath.Pi;
    }

    /// <summary>χ(j·w). A complex number is held as (real, imaginary, 0).</summary>
    private static Vec3 Characteristic(Vec3 k, VehicleProfile vehicle, double latency, double w)
    {
        double lag = vehicle.RateLag, delay = vehicle.RateDelay + latency;
        Vec3 model = Response(lag * w, delay * w);
        Vec3 difference = Response(Slower * lag * w, ((Slower * vehicle.RateDelay) + latency) * w) - model;
        Vec3 follower = new(AxisFollower.Gain, w, 0), gyro = AxisFollower.Gain * new Vec3(1, AxisFollower.GyroShare * lag * w, 0);
        Vec3 nominal = new(k.X - (k.Z * w * w), w * (k.Y - (w * w)), 0);
        Vec3 feedback = new(k.X, w * ((k.X * (lag + delay)) + k.Y), 0);
        return Times(nominal, follower + Times(gyro, difference))
            + Times(Times(feedback, follower - Times(gyro, model)), difference);
    }

    /// <summary>e^(−j·delayAngle) / (1 + j·lagAngle).</summary>
    private static Vec3 Response(double lagAngle, double delayAngle) =>
        Times(new Vec3(PortableMath.Cos(delayAngle), -PortableMath.Sin(delayAngle), 0), new Vec3(1, -lagAngle, 0))
        / (1 + (lagAngle * lagAngle));

    private static Vec3 Times(Vec3 a, Vec3 b) => new((a.X * b.X) - (a.Y * b.Y), (a.X * b.Y) + (a.Y * b.X), 0);
}
