using Rccm.Formats.Vehicles;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;
using Rccm.Sim.Sensors;
using Rccm.Trials;

namespace Rccm.Sim.Tests.Trials;

public class SimulatedEstimateTests
{
    private static readonly AutopilotSettings Px4 = new(AutopilotKind.Px4);

    [Theory]
    [InlineData(8000, 0.017, 0.003)]
    [InlineData(2500, 0.1, 0.001)]
    [InlineData(8000, 0, 0)]
    public void White_noise_comes_close_to_the_files_tolerance_and_does_not_pass_it(long period, double velocity, double position)
    {
        Vehicle vehicle = BuiltInVehicles.Quad500 with
        {
            Tolerances = new(new() { VelocityNoise = velocity, PositionNoise = position }),
        };
        var estimator = new Estimator(SimulatedEstimate.Of(Px4, new(vehicle), null).EstimatorError, 0.05, new Noise(1, "test"));
        double blend = 1 - Math.Exp(-Micros.ToSeconds(period) / 0.025);
        (Vector3D Velocity, Vector3D Position) smoothed = default;
        (double Velocity, double Position) peak = default;
        for (long now = 0; now < 300 * Micros.PerSecond; now += period)
        {
            estimator.Sample(BodyState.AtRest(default), now);
            smoothed.Velocity += blend * (estimator.Estimate.VelocityNed - smoothed.Velocity);
            smoothed.Position += blend * (estimator.Estimate.PositionNed - smoothed.Position);
            peak = (Math.Max(peak.Velocity, smoothed.Velocity.Length), Math.Max(peak.Position, smoothed.Position.Length));
        }

        Assert.InRange(peak.Velocity, 0.95 * velocity, velocity + 1e-12);
        Assert.InRange(peak.Position, 0.95 * position, position + 1e-12);
        Assert.Equal(velocity == 0, estimator.Estimate.RatesFrd == default);
    }

    [Theory]
    [InlineData(null, 0, 0.05)]
    [InlineData(0.006, 0, 0.002)]
    [InlineData(2.0, 0, 0.05)]
    [InlineData(0.006, 1, 0.05)]
    public void The_reported_accuracy_fits_the_stated_error_unless_the_estimate_drifts(
        double? stated, int drift, double reported) =>
        Assert.Equal(
            reported,
            SimulatedEstimate.Of(Px4 with { EstimatorError = new(0, drift) }, new(BuiltInVehicles.Quad500), stated).Accuracy,
            1e-12);
}
