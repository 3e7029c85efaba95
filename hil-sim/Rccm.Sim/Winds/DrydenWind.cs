using Rccm.Sim.Geometry;

namespace Rccm.Sim.Winds;

/// <summary>
/// Dryden turbulence in its low-altitude form, on top of a steady wind. The air's velocity becomes an acceleration by one
/// factor, which makes the steady part two thirds of the bound; a peak beyond the bound is cut off.
/// </summary>
internal sealed class DrydenWind : Wind
{
    /// <summary>The steady wind in m/s. The vertical turbulence has a tenth of it as its standard deviation.</summary>
    private const double SteadySpeed = 7.7;

    /// <summary>The model's formulas are in feet, and hold from 10 to 1,000 of them.</summary>
    private const double Foot = 0.3048, Lowest = 10 * Foot, Highest = 1000 * Foot;

    /// <summary>How often, in seconds, the scales are worked out again for the vehicle's height.</summary>
    private const double RescalePeriod = 0.5;

    private readonly double bound;
    private readonly Noise noise;
    private readonly Vector3D downwind;
    private readonly TransverseFilter across, vertical;
    private double along, height, levelLength, levelSigma, untilRescale;

    public DrydenWind(double bound, Noise noise)
    {
        (this.bound, this.noise) = (bound, noise);
        downwind = noise.LevelDirection();
        (along, across, vertical) = (noise.Normal(), new(noise), new(noise));
    }

    public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed)
    {
        if ((untilRescale -= dt) <= 0)
        {
            Rescale(-positionNed.Z);
        }

        // The turbulence is a frozen field, crossed at the airspeed.
        double distance = dt * Math.Max(1, ((SteadySpeed * downwind) - velocityNed).Length);
        along = Markov(along, distance / levelLength, noise);
        Vector3D air = ((SteadySpeed + (levelSigma * along)) * downwind)
            + (levelSigma * across.Advance(distance / levelLength) * Vector3D.Down.Cross(downwind))
            + (0.1 * SteadySpeed * vertical.Advance(distance / height) * Vector3D.Down);
        return (bound / (1.5 * SteadySpeed) * air).LimitedTo(bound);
    }

    /// <summary>One step of a unit-variance process whose correlation is exp(−distance/L).</summary>
    private static double Markov(double value, double lengths, Noise noise)
    {
        double kept = 1 / (1 + lengths);
        return (kept * value) + (Math.Sqrt(1 - (kept * kept)) * noise.Normal());
    }

    private void Rescale(double vehicleHeight)
    {
        // L_w = h,  L_u = L_v = h / k^1.2,  σ_u = σ_v = σ_w / k^0.4,  with k = 0.177 + 0.000823·h in feet.
        height = Math.Clamp(vehicleHeight, Lowest, Highest);
        double k = 0.177 + (0.000823 * height / Foot);
        (levelLength, levelSigma, untilRescale) =
            (height / Math.Pow(k, 1.2), 0.1 * SteadySpeed / Math.Pow(k, 0.4), RescalePeriod);
    }

    /// <summary>(1 + √3·s) / (1 + s)² on white noise, with s in units of the scale length and unit variance out.</summary>
    private sealed class TransverseFilter(Noise noise)
    {
        private double first = noise.Normal();
        private double second;

        public double Advance(double lengths)
        {
            first = Markov(first, lengths, noise);
            second += (first - second) * lengths / (1 + lengths);
            return ((Math.Sqrt(3) * first) + ((1 - Math.Sqrt(3)) * second)) / Math.Sqrt(2);
        }
    }
}
