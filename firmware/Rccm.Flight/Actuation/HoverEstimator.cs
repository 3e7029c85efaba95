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

    /// <summary>
    /// In the end, in rad/s: it follows a battery, and leaves gusts to the controller's faster, bounded observer.
    /// </summary>
    private const double LastBandwidth = 0.5;

    private const double SlowingTime = 1.2;

    /// <summary>
    /// In the end the gain moves by no more than this share a second: ten times what a battery does, yet too slowly to learn
    /// much of an updraught, whose reversal would then count twice against the tube.
    /// </summary>
    private const double SlowestSlew = 0.003;

    /// <summary>
    /// A shortfall of more than this, in m/s², is no wind that the tube allows for, and is learnt at full speed.
    /// </summary>
    private const double BeyondWind = 1.6;

    /// <summary>A larger surprise, in m/s, is a knock or a jump of the estimate, and says no more about thrust.</summary>
    private const double LargestSurprise = 3;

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

        // A steady error in acceleration leaves a surprise of that error over 2ω.
        double rate = bandwidth * bandwidth * surprise / model.Gravity, haste = bandwidth - LastBandwidth;
        double slew = SlowestSlew + (haste * haste / model.Gravity);
        bool beyondWind = 2 * bandwidth * PortableMath.Abs(surprise) > BeyondWind;
        model.Gain *= 1 - (dt * (beyondWind ? rate : PortableMath.Clamp(rate, -slew, slew)));
        bandwidth += (LastBandwidth - bandwidth) * dt / (dt + SlowingTime);
    }
}
