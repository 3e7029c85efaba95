using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// Learns the thrust gain k from the vertical speed v, with a double pole at ω. It is run only in free flight.
/// <code>
/// v̂′ = (modelled acceleration)_down + 2ω·(v − v̂)          k′ = −k·ω²·(v − v̂) / g
/// </code>
/// </summary>
internal sealed class HoverEstimator
{
    /// <summary>At first, in rad/s: a gain that is 30% wrong is mostly put right within a second.</summary>
    private const double FirstBandwidth = 4;

    /// <summary>In the end, in rad/s: it follows a battery, and leaves gusts to the controller's faster, bounded observer.</summary>
    private const double LastBandwidth = 0.5;

    private const double SlowingTime = 1.2;

    /// <summary>A larger surprise, in m/s, is a knock or a jump of the estimate, and says no more about thrust.</summary>
    private const double LargestSurprise = 2;

    private readonly ThrustModel model;
    private double bandwidth;
    private double expectedSpeed;

    public HoverEstimator(ThrustModel model) => this.model = model;

    public void Start(double speedDown)
    {
        bandwidth = FirstBandwidth;
        expectedSpeed = speedDown;
    }

    public void Update(double speedDown, double modelledAccelerationDown, double dt)
    {
        expectedSpeed += dt * modelledAccelerationDown;
        double surprise = PortableMath.Clamp(speedDown - expectedSpeed, -LargestSurprise, LargestSurprise);
        expectedSpeed = speedDown - (surprise * (1 - PortableMath.Min(2 * bandwidth * dt, 1)));
        model.Gain *= 1 - (bandwidth * bandwidth * surprise * dt / model.Gravity);
        bandwidth += (LastBandwidth - bandwidth) * dt / (dt + SlowingTime);
    }
}
