using Rccm.Sim.Geometry;

namespace Rccm.Sim.Winds;

/// <summary>The air's velocity in Dryden turbulence, in its low-altitude form, on top of a steady wind.</summary>
internal sealed class DrydenAir : Wind
{
    /// <summary>The model's formulas are in feet, and hold from 10 to 1,000 of them.</summary>
    private const double Foot = 0.3048, Lowest = 10 * Foot, Highest = 1000 * Foot;

    /// <summary>How often, in seconds, the scales are worked out again for the vehicle's height.</summary>
    private const double RescalePeriod = 0.5;

    private readonly double speed, verticalSigma;
    private readonly Noise noise;
    private readonly Vector3D downwind;
    private readonly TransverseFilter across, vertical;
    private double along, height, levelLength, levelSigma, untilRescale;

    /// <param name="speed">Of the steady wind, in m/s.</param>
    /// <param name="roughness">The wind whose turbulence it has. The vertical part has a tenth of that as its deviation.</param>
    /// <param name="downwind">The way that it blows.</param>
    /// <param name="noise">Drives the turbulence.</param>
    public DrydenAir(double speed, double roughness, Vector3D downwind, Noise noise)
    {
        (this.speed, verticalSigma, this.downwind, this.noise) = (speed, 0.1 * roughness, downwind, noise);
        (along, across, vertical) = (noise.Normal(), new(noise), new(noise));
    }

    public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed)
    {
        if ((untilRescale -= dt) <= 0)
        {
            Rescale(-positionNed.Z);
        }

        // The turbulence is a frozen field, crossed at the airspeed.
        double distance = dt * Math.Max(1, ((speed * downwind) - velocityNed).Length);
        along = Markov(along, distance / levelLength, noise);
        return ((speed + (levelSigma * along)) * downwind)
            + (levelSigma * across.Advance(distance / levelLength) * Vector3D.Down.Cross(downwind))
            + (verticalSigma * vertical.Advance(distance / height) * Vector3D.Down);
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
            (height / Math.Pow(k, 1.2), verticalSigma / Math.Pow(k, 0.4), RescalePeriod);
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
