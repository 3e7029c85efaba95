using Rccm.Sim.Geometry;

namespace Rccm.Sim.Winds;

/// <summary>A wind as moving air, in m/s.</summary>
/// <param name="Mean">Of its level part.</param>
/// <param name="Peak">Of its level part.</param>
/// <param name="Sudden">The part that may come and go at once.</param>
/// <param name="Rate">Of the rest, in m/s².</param>
/// <param name="Vertical">The most that blows up or down.</param>
internal sealed record AirLimits(double Mean, double Peak, double Sudden, double Rate, double Vertical)
{
    /// <summary>The nearest velocity that keeps this far within the peaks.</summary>
    public Vector3D Clip(Vector3D air, double margin = 0) =>
        air.Horizontal.LimitedTo(Peak - margin) with { Z = Math.Clamp(air.Z, margin - Vertical, Vertical - margin) };
}
