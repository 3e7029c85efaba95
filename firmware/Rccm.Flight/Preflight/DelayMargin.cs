using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// The most link latency that the law can take on a vehicle whose rate loop may be half as slow again as its file says. It is a
/// linear analysis, not a proof. In level flight each horizontal axis is the loop
/// <code>
/// L(s) = kₐ/s · ((1 + β·τ·s)·(G(s) − e^(−d·s)/(1 + τ·s)) + 1)  +  (kᵥ·s + kₚ)/s³ · (1 + (τ + d)·s)·G(s)
/// </code>
/// with the gains found by differencing the law, τ, d and β the lag, the whole dead time and the gyro's share in
/// <see cref="TurnPredictor"/>, and G the true link and rate loop.
/// </summary>
internal static class DelayMargin
{
    /// <summary>Past this the state is so old that its uncertainty takes up most of a tube, whatever the loop can bear.</summary>
    private const double LongestLatency = 0.06;

    /// <summary>
    /// A rate loop that takes longer than this can be flown stably, but lets wind push the vehicle out of its tube.
    /// </summary>
    private const double SlowestRateLoop = 0.25;

    private const double Slower = 1.5;
    private const double Nudge = 1e-3;
    private const int Halvings = 6;

    /// <summary>The sweep of frequency, in rad/s, fine enough that the phase moves by much less than π in a step.</summary>
    private const double LowestFrequency = 0.3, HighestFrequency = 1000, FrequencyStep = 1.1;

    /// <summary>In seconds. Zero if the law is too stiff for the rate loop alone.</summary>
    public static double LatencyLimit(OnboardCertificate certificate, QuadrotorLaw law, VehicleProfile vehicle)
    {
        Vec3 gains = StiffestGains(certificate, law);
        if (vehicle.RateDelay + vehicle.RateLag > SlowestRateLoop || !gains.IsFinite || !IsStable(gains, vehicle, 0))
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
    private static Vec3 Gains(QuadrotorLaw law, double tau, bool north)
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

    /// <summary>
    /// Mikhailov's criterion: s³·(1 + L) turns through 3π/2 along the imaginary axis, less 2π for each unstable pair.
    /// </summary>
    private static bool IsStable(Vec3 gains, VehicleProfile vehicle, double latency)
    {
        double turned = 0;
        for (double w = LowestFrequency; w < HighestFrequency; w *= FrequencyStep)
        {
            turned += PortableMath.WrapPi(Phase(gains, vehicle, latency, w) - turned);
        }

        return turned > PortableMath.HalfPi;
    }

    /// <summary>The argument of s³·(1 + L(s)) at s = j·w.</summary>
    private static double Phase(Vec3 k, VehicleProfile vehicle, double latency, double w)
    {
        double lag = vehicle.RateLag, delay = vehicle.RateDelay + latency, lead = lag + delay, square = w * w;
        double gyroLag = TurnPredictor.GyroShare * lag;

        // What multiplies G: kₐ·s²·(1 + β·τ·s) + (kᵥ·s + kₚ)·(1 + (τ + d)·s).
        Vec3 plant = Through(
            k.X - (square * (k.Z + (k.Y * lead))),
            w * (k.Y + (k.X * lead) - (k.Z * gyroLag * square)),
            Slower * lag * w,
            ((Slower * vehicle.RateDelay) + latency) * w);

        // Less kₐ·s²·(1 + β·τ·s) through the model, plus s³ + kₐ·s².
        Vec3 model = Through(-k.Z * square, -k.Z * square * gyroLag * w, lag * w, delay * w);
        return PortableMath.Atan2(plant.Y - model.Y - (square * w), plant.X - model.X - (square * k.Z));
    }

    /// <summary>A complex number times e^(−j·delayAngle) / (1 + j·lagAngle), as (real, imaginary, 0).</summary>
    private static Vec3 Through(double real, double imaginary, double lagAngle, double delayAngle)
    {
        double x = real + (imaginary * lagAngle), y = imaginary - (real * lagAngle);
        double cos = PortableMath.Cos(delayAngle), sin = PortableMath.Sin(delayAngle);
        return new Vec3((x * cos) + (y * sin), (y * cos) - (x * sin), 0) / (1 + (lagAngle * lagAngle));
    }
}
