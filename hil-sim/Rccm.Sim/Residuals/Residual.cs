using Rccm.Sim.Geometry;

namespace Rccm.Sim.Residuals;

/// <summary>What a vehicle and its estimator do at one instant that no model explains.</summary>
/// <param name="DisturbanceNed">In m/s²: the rate of the estimated velocity, less what thrust, drag and the wind give.</param>
/// <param name="OffsetNed">In m/s: the rate of the estimated position, less the estimated velocity.</param>
/// <param name="RateNed">In rad/s: the angular velocity of the thrust axis, less what the rate loop gives.</param>
internal readonly record struct Residual(Vector3D DisturbanceNed, Vector3D OffsetNed, Vector3D RateNed)
{
    public static Residual operator +(in Residual a, in Residual b) =>
        new(a.DisturbanceNed + b.DisturbanceNed, a.OffsetNed + b.OffsetNed, a.RateNed + b.RateNed);

    public static Residual operator *(double k, in Residual a) => new(k * a.DisturbanceNed, k * a.OffsetNed, k * a.RateNed);
}
