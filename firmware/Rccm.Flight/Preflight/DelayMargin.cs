using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The most link latency that the law can take on a vehicle. It is a linear analysis and not a proof. About a steady thrust,
/// each horizontal axis is the loop
/// <code>
/// L(s) = (kₐ·s² + kᵥ·s + kₚ)/s³ · (1 + T·s)/(1 + lag·s) · e^(−delay·s)
/// </code>
/// with the gains found by differencing the law, the delay that of the rate loop and the link, and the lead T = lag + delay.
/// </summary>
internal static class DelayMargin
{
    /// <summary>With less than this, in radians, the vehicle rings for seconds after every gust.</summary>
    private const double LeastPhaseMargin = 10 * PortableMath.RadiansPerDegree;

    private const double Nudge = 1e-3;
    private const double SlowestCrossover = 0.1, FastestCrossover = 1000;
    private const int Halvings = 14;

    public static double LatencyLimit(OnboardCertificate certificate, QuadrotorLaw law, VehicleProfile vehicle)
    {
        double limit = Timeouts.FreshState;
        for (int axis = 0; axis < 2; axis++)
        {
            limit = LatencyLimit(Gains(law, certificate.Gravity, axis == 0), vehicle, limit);
        }

        law.Reset();
        return limit;
    }

    /// <summary>(kₚ, kᵥ, kₐ) northward, which pitch drives, or eastward, which roll does.</summary>
    private static Vec3 Gains(QuadrotorLaw law, double tau, bool north)
    {
        Vec3 level = new(tau, 0, 0), nudge = north ? new Vec3(Nudge, 0, 0) : new Vec3(0, Nudge, 0);
        Vec3 tilted = level + (north ? new Vec3(0, 0, -Nudge / tau) : new Vec3(0, Nudge / tau, 0));
        NominalPoint hover = new() { State = new ModelState(Vec3.Zero, Vec3.Zero, level) };
        law.Control(new ModelState(nudge, Vec3.Zero, level), hover, 0, out Vec3 byPosition);
        law.Control(new ModelState(Vec3.Zero, nudge, level), hover, 0, out Vec3 byVelocity);
        law.Control(new ModelState(Vec3.Zero, Vec3.Zero, tilted), hover, 0, out Vec3 byTilt);

        // The jerk is −τ·θ̇ northward and τ·φ̇ eastward.
        return north
            ? tau / Nudge * new Vec3(byPosition.Z, byVelocity.Z, byTilt.Z)
            : -tau / Nudge * new Vec3(byPosition.Y, byVelocity.Y, byTilt.Y);
    }

    private static double LatencyLimit(Vec3 gains, VehicleProfile vehicle, double ceiling)
    {
        double low = 0, high = ceiling;
        for (int i = 0; i < Halvings; i++)
        {
            double latency = (low + high) / 2;
            bool stable = PhaseMargin(gains, vehicle.RateLag, vehicle.RateDelay + latency) >= LeastPhaseMargin;
            low = stable ? latency : low;
            high = stable ? high : latency;
        }

        return low;
    }

    private static double PhaseMargin(Vec3 gains, double lag, double delay)
    {
        double lead = lag + delay, low = SlowestCrossover, high = FastestCrossover, w = 0;
        for (int i = 0; i < Halvings; i++)
        {
            w = PortableMath.Sqrt(low * high);
            double real = gains.X - (gains.Z * w * w), imaginary = gains.Y * w, cube = w * w * w;
            bool above = ((real * real) + (imaginary * imaginary)) * (1 + (lead * lead * w * w)) > cube * cube * (1 + (lag * lag * w * w));
            low = above ? w : low;
            high = above ? high : w;
        }

        // π + arg L(jω), with the three integrators' −3π/2.
        return PortableMath.Atan2(gains.Y * w, gains.X - (gains.Z * w * w)) - PortableMath.HalfPi
            + PortableMath.Atan2(lead * w, 1) - PortableMath.Atan2(lag * w, 1) - (delay * w);
    }
}
