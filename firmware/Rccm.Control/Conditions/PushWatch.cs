namespace Rccm.Control;

/// <summary>
/// Tests whether the measured push can still be a fast part and a slow one within their allowances. Along each of five
/// directions it keeps the range in which the slow part must lie: the range grows at the allowed rate, and each measurement
/// cuts it to within the fast allowance. A range that is empty proves the conditions broken.
/// </summary>
internal sealed class PushWatch
{
    /// <summary>
    /// The push is measured through two lags of this many seconds, which take out the noise of differencing the velocity. A mean
    /// of a push that keeps the conditions keeps them too.
    /// </summary>
    public const double Smoothing = 0.1;

    private const double Diagonal = 0.7071067811865476;

    private readonly Vec3[] directions =
        [new(0, 0, 1), new(1, 0, 0), new(0, 1, 0), new(Diagonal, Diagonal, 0), new(Diagonal, -Diagonal, 0)];

    private readonly Extent[] slow;
    private readonly Allowances allowed;
    private Vec3 halfway;

    public PushWatch(Allowances allowed)
    {
        this.allowed = allowed;
        slow = new Extent[directions.Length];
    }

    /// <summary>The measured push, in m/s².</summary>
    public Vec3 PushNed { get; private set; }

    /// <summary>Starts with no slow part, as the estimate of the push does.</summary>
    public void Reset()
    {
        halfway = PushNed = default;
        for (int i = 0; i < slow.Length; i++)
        {
            slow[i] = default;
        }
    }

    /// <summary>False if the conditions are broken. The test then starts afresh.</summary>
    public bool Update(in Vec3 measured, double dt)
    {
        halfway = halfway.Plus(dt / (dt + Smoothing), measured - halfway);
        PushNed = PushNed.Plus(dt / (dt + Smoothing), halfway - PushNed);
        bool kept = true;
        for (int i = 0; i < slow.Length; i++)
        {
            Extent largest = Extent.Around(0, i == 0 ? allowed.SlowVertical : allowed.SlowLevel);
            Extent range = slow[i].Widened(allowed.Drift * dt).Within(largest)
                .Within(Extent.Around(PushNed.Dot(directions[i]), allowed.Fast));
            kept &= range.Low <= range.High;
            slow[i] = range.Low <= range.High ? range : largest;
        }

        return kept;
    }
}
