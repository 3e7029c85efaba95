namespace Rccm.Control;

/// <summary>
/// A command x on its way to the vehicle, which follows it through a lag T and a dead time d. It keeps ℓ, the command behind the
/// lag alone, so that the vehicle is at ℓ(t − d). From that it tells how much of the command is still to take effect, and a
/// controller that adds this to the state steers a vehicle with neither lag nor delay.
/// </summary>
internal sealed class DelayModel
{
    /// <summary>The seconds that are remembered: more than any dead time that can be flown. Before them ℓ is constant.</summary>
    private const double Memory = 0.3;

    /// <summary>Ticks that are closer than this share an entry.</summary>
    private const double Spacing = 0.003;

    private readonly Entry[] past = new Entry[(int)(Memory / Spacing)];
    private int newest, kept = 1;
    private Entry before, now;
    private Vec3 commandBefore, command;

    /// <summary>T, in seconds.</summary>
    public double Lag { get; set; }

    /// <summary>Starts as if this had always been commanded.</summary>
    public void Reset(in Vec3 steady)
    {
        commandBefore = command = steady;
        past[newest] = before = now = new Entry { Lagged = steady };
        kept = 1;
    }

    /// <summary>Moves on to the next tick. Between ticks the command is a straight line.</summary>
    public void Advance(in Vec3 next, double dt)
    {
        before = now;
        commandBefore = command;
        if (before.Time - past[newest].Time >= Spacing)
        {
            newest = (newest + 1) % past.Length;
            past[newest] = before;
            kept += kept < past.Length ? 1 : 0;
        }

        now.Time += dt;
        Amend(next);
    }

    /// <summary>Replaces this tick's command.</summary>
    public void Amend(in Vec3 next)
    {
        command = next;
        now.Lagged = FirstOrder.Follow(before.Lagged, commandBefore, command, Lag, now.Time - before.Time);
    }

    /// <summary>The delayModel as a vehicle with this dead time, in seconds, stands in it.</summary>
    public Progress Behind(double delay)
    {
        // Along each straight piece of ℓ, from the age `from` to the age `to`: ∫ ℓ, and ∫ age·ℓ.
        Vec3 value = now.Lagged, slope = default, sum = default, moment = default;
        double from = 0;
        for (int back = 0; back == 0 || from < delay; back++)
        {
            ref Entry entry = ref past[(newest + past.Length - back) % past.Length];
            double age = now.Time - entry.Time;
            bool known = back < kept && age > from;
            double to = known ? PortableMath.Min(age, delay) : delay, span = to - from;
            slope = known ? (value - entry.Lagged) / (age - from) : default;
            Vec3 piece = span * value.Plus(-span / 2, slope);
            moment = moment.Plus(from, piece).Plus(span * span / 2, value.Plus(-2 * span / 3, slope));
            sum += piece;
            value = value.Plus(-span, slope);
            from = to;
        }

        return new Progress { Reached = value, Rate = slope, ToCome = sum.Plus(Lag, now.Lagged), Moment = moment.Plus(Lag, sum) };
    }

    /// <summary>With y = ℓ(t − d), and the lead L = T + d.</summary>
    internal struct Progress
    {
        /// <summary>y and ẏ.</summary>
        public Vec3 Reached, Rate;

        /// <summary>Q, for which Q′ = x − y.</summary>
        public Vec3 ToCome;

        /// <summary>M, for which M′ = Q − L·y.</summary>
        public Vec3 Moment;
    }

    private struct Entry
    {
        public double Time;
        public Vec3 Lagged;
    }
}
