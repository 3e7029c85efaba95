using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// Measures the state's rate and the link's latency as delivered. An autopilot accepts requests that it cannot meet.
/// </summary>
internal sealed class LinkMeter
{
    private const double Window = 0.5;

    private readonly StateSamples samples;
    private readonly StateTracker state;
    private readonly ClockSync clock;
    private readonly double period;
    private double windowStart = Timeouts.Never;
    private int motionsBefore;
    private int attitudesBefore;
    private double ageSum;
    private int ticks;

    public LinkMeter(StateSamples samples, StateTracker state, ClockSync clock, double period)
    {
        this.samples = samples;
        this.state = state;
        this.clock = clock;
        this.period = period;
    }

    /// <summary>Whether a whole window has passed since state began to arrive.</summary>
    public bool Measured { get; private set; }

    /// <summary>Whole states a second.</summary>
    public double StateRate { get; private set; }

    /// <summary>From the sampling of a state to the middle of the time for which the command made from it is flown.</summary>
    public double Latency { get; private set; }

    /// <summary>The part of that before the tick: the mean age of the state.</summary>
    public double StateAge { get; private set; }

    public void Tick(double now)
    {
        if (state.Age > Timeouts.SlowStream)
        {
            Measured = false;
            StateRate = 0;
            Restart(now);
            return;
        }

        ageSum += state.Age;
        ticks++;
        if (now - windowStart >= Window)
        {
            int states = (int)PortableMath.Min(samples.MotionCount - motionsBefore, samples.AttitudeCount - attitudesBefore);
            StateRate = states / (now - windowStart);
            StateAge = ageSum / ticks;
            Latency = StateAge + (clock.RoundTrip / 2) + (period / 2);
            Measured = true;
            Restart(now);
        }
    }

    private void Restart(double now)
    {
        windowStart = now;
        motionsBefore = samples.MotionCount;
        attitudesBefore = samples.AttitudeCount;
        ageSum = 0;
        ticks = 0;
    }
}
