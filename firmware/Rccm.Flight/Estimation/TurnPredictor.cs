using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// How far the vehicle is already bound to turn. Behind a dead time d and a lag τ, the sum θ + τ·ω moves at exactly the rate that
/// was commanded d ago. So the turn still to come is τ·ω plus the commands that are on their way, and a controller that adds it
/// to the attitude steers a vehicle with no delay (a Smith predictor). Extrapolating the gyro over d instead raises the loop's
/// gain with every millisecond of latency, and rings at 30 ms.
/// </summary>
internal sealed class TurnPredictor
{
    /// <summary>
    /// The gyro's share in ω; the rest is the model's. With half, a rate loop several times quicker than the vehicle file
    /// says goes into a limit cycle. With none, one that is slower loses its damping.
    /// </summary>
    public const double GyroShare = 0.25;

    /// <summary>The seconds of commands that are remembered: more than any delay that can be flown.</summary>
    private const double Memory = 0.4;

    private readonly Entry[] history;
    private readonly double lag;
    private int newest;

    public TurnPredictor(double lag, double period)
    {
        this.lag = lag;
        history = new Entry[(int)(Memory / period) + 2];
    }

    /// <summary>Starts as if no turn had ever been commanded.</summary>
    public void Reset(double now)
    {
        for (int i = 0; i < history.Length; i++)
        {
            history[i] = new Entry { Time = now };
        }
    }

    /// <summary>Records that these rates were commanded from the last tick until now.</summary>
    public void Advance(Vec3 commandedFrd, double now)
    {
        Entry last = history[newest];
        double dt = now - last.Time;
        if (dt > 0)
        {
            newest = (newest + 1) % history.Length;
            history[newest] = new Entry
            {
                Time = now,
                Turn = last.Turn.Plus(dt, commandedFrd),
                LaggedRates = last.LaggedRates.Plus(dt / (dt + lag), commandedFrd - last.LaggedRates),
            };
        }
    }

    /// <summary>
    /// The turn to come after a sample of these rates, which reflect only the commands given before a certain time.
    /// </summary>
    public Vec3 TurnAfter(Vec3 measuredFrd, double commandedBefore)
    {
        Entry later = history[newest], earlier = later;
        for (int back = 1; back < history.Length && earlier.Time > commandedBefore; back++)
        {
            later = earlier;
            earlier = history[(newest + history.Length - back) % history.Length];
        }

        double span = later.Time - earlier.Time;
        double share = span > 0 ? PortableMath.Clamp((commandedBefore - earlier.Time) / span, 0, 1) : 0;
        Vec3 onTheirWay = history[newest].Turn - earlier.Turn.Plus(share, later.Turn - earlier.Turn);
        Vec3 modelled = earlier.LaggedRates.Plus(share, later.LaggedRates - earlier.LaggedRates);
        return onTheirWay.Plus(lag, modelled.Plus(GyroShare, measuredFrd - modelled));
    }

    private struct Entry
    {
        public double Time;

        /// <summary>The integral of the commanded rates up to that time.</summary>
        public Vec3 Turn;

        /// <summary>The commanded rates behind the lag.</summary>
        public Vec3 LaggedRates;
    }
}
