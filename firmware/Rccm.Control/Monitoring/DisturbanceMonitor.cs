namespace Rccm.Control;

/// <summary>
/// Tests whether the measured disturbance can still be a fast part and a slow one within their allowances, beside the noise and
/// the errors that the feedback may have made. Along each of five directions it keeps the range in which the slow part must lie:
/// the range grows at the allowed rate, and each measurement cuts it. A range that is empty proves the conditions broken.
/// </summary>
internal sealed class DisturbanceMonitor
{
    /// <summary>
    /// The disturbance is measured through two lags of this many seconds, which take out the noise of differencing the velocity.
    /// A mean of a disturbance that keeps the conditions keeps them too.
    /// </summary>
    private const double Smoothing = 0.1;

    private const double Diagonal = 0.7071067811865476;

    private readonly Vec3[] directions =
        [new(0, 0, 1), new(1, 0, 0), new(0, 1, 0), new(Diagonal, Diagonal, 0), new(Diagonal, -Diagonal, 0)];

    private readonly Extent[] slow;
    private readonly Allowances allowed;

    /// <summary>In m/s²: the allowance for the measured noise, and that for the feedback's errors behind each lag.</summary>
    private readonly double noise;
    private double ownHalfway, own;
    private Vec3 halfway;

    public DisturbanceMonitor(TubeBudget budget, NoiseSpectra? spectra)
    {
        allowed = budget.Allowed;
        noise = spectra == null ? 0 : budget.NoiseMargin * Smoothed(spectra.Disturbance);
        slow = new Extent[directions.Length];
    }

    /// <summary>The measured disturbance, in m/s².</summary>
    public Vec3 DisturbanceNed { get; private set; }

    /// <summary>Starts with no slow part, as the estimate of the push does.</summary>
    public void Reset()
    {
        halfway = DisturbanceNed = default;
        ownHalfway = own = 0;
        for (int i = 0; i < slow.Length; i++)
        {
            slow[i] = default;
        }
    }

    /// <summary>False if the conditions are broken. The test then starts afresh.</summary>
    public bool Update(Predictor predictor, double dt)
    {
        double share = dt / (dt + Smoothing);
        halfway = halfway.Plus(share, predictor.Wind.MeasuredDisturbance - halfway);
        DisturbanceNed = DisturbanceNed.Plus(share, halfway - DisturbanceNed);
        ownHalfway += share * (OwnErrors(predictor) - ownHalfway);
        own += share * (ownHalfway - own);
        bool kept = true;
        for (int i = 0; i < slow.Length; i++)
        {
            Extent largest = Extent.Around(0, i == 0 ? allowed.SlowVertical : allowed.SlowLevel);
            Extent range = slow[i].Widened(allowed.Drift * dt).Within(largest)
                .Within(Extent.Around(DisturbanceNed.Dot(directions[i]), allowed.Fast + own + noise));
            kept &= range.Low <= range.High;
            slow[i] = range.Low <= range.High ? range : largest;
        }

        return kept;
    }

    /// <summary>The root mean square of a spectrum behind both lags, with each band taken at its lowest frequency.</summary>
    private static double Smoothed(double[] spectrum)
    {
        double square = 0;
        for (int band = 0; band < spectrum.Length; band++)
        {
            double angle = NoiseSpectra.Edge(band) * Smoothing, size = spectrum[band] / (1 + (angle * angle));
            square += size * size;
        }

        return PortableMath.Sqrt(square);
    }

    /// <summary>The most that the slope of thrust, the motors' lag and drag can make of what the feedback is doing now.</summary>
    private double OwnErrors(Predictor predictor) =>
        (allowed.SlopeError * ((predictor.Effect.Reached + predictor.Wind.Disturbance).Length + allowed.Fast))
        + (allowed.MotorLagError * PortableMath.Abs(predictor.Effect.Rate.Z))
        + (allowed.DragSlope.High * predictor.VelocityErrorNed.Length);
}
