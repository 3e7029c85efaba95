namespace Rccm.Control;

/// <summary>The lag T·ẏ = x − y.</summary>
internal static class FirstOrder
{
    /// <summary>y after <paramref name="dt"/> seconds, in which x has moved in a straight line between two values.</summary>
    public static Vec3 Follow(in Vec3 y, in Vec3 from, in Vec3 to, double lag, double dt)
    {
        if (lag <= 0)
        {
            return to;
        }

        // With x = dt/T, e^x is taken as 1 + x·series, which stays monotone however long the step.
        double x = dt / lag, series = 1 + (x * (0.5 + (x / 6))), kept = 1 / (1 + (x * series));
        return to.Plus(kept, (y - from).Plus(series, from - to));
    }
}
