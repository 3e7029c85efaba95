namespace Rccm.Control;

/// <summary>
/// Estimates the slowly changing amount d by which a measured vector z moves faster than a model says: ż = model + d.
/// <code>
/// ẑ′ = model + d̂ + 2ω·(z − ẑ)          d̂′ = ω²·(z − ẑ)
/// </code>
/// The estimate and its rate are both bounded, whatever the measurements do. On velocity, d is the disturbance; on position, it
/// is what the autopilot's velocity lacks of the slope of its own position.
/// </summary>
internal sealed class RateObserver
{
    /// <summary>Past this ω·dt the Euler step would ring, so a long tick lowers the bandwidth.</summary>
    private const double LongestStep = 0.4;

    private readonly double bandwidth, limit, rateLimit;
    private Vec3 predicted;
    private bool tracking;

    public RateObserver(double bandwidth, double limit, double rateLimit)
    {
        this.bandwidth = bandwidth;
        this.limit = limit;
        this.rateLimit = rateLimit;
    }

    public Vec3 Estimate { get; private set; }

    /// <summary>How fast the estimate moved in the last update.</summary>
    public Vec3 EstimateRate { get; private set; }

    /// <summary>Keeps the estimate, and starts afresh from the next measurement, however far that has jumped.</summary>
    public void Hold()
    {
        tracking = false;
        EstimateRate = default;
    }

    public void Reset()
    {
        Hold();
        Estimate = default;
    }

    /// <summary>
    /// Takes the measurement made <paramref name="dt"/> after the last one, and the model's rate between the two.
    /// </summary>
    public void Update(in Vec3 measured, in Vec3 modelRate, double dt)
    {
        if (!tracking || dt <= 0 || bandwidth <= 0)
        {
            predicted = measured;
            tracking = true;
            return;
        }

        double omega = PortableMath.Min(bandwidth, LongestStep / dt);
        Vec3 expected = predicted.Plus(dt, modelRate + Estimate), surprise = measured - expected;
        Vec3 next = Estimate.Plus(dt, (omega * omega * surprise).Limited(rateLimit)).Limited(limit);
        predicted = expected.Plus(2 * omega * dt, surprise);
        EstimateRate = (next - Estimate) / dt;
        Estimate = next;
    }
}
