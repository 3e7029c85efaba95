using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

public class FlatnessTests
{
    private const double Gravity = 9.81;

    [Fact]
    public void Accelerating_north_at_one_g_pitches_down_by_45_degrees()
    {
        var point = new ReferencePoint { AccelerationNed = new Vec3(Gravity, 0, 0) };

        NominalPoint nominal = NominalPoint.From(point, Gravity, DragModel.None, default, default);

        AssertNear(new Vec3(Gravity * Math.Sqrt(2), 0, -Math.PI / 4), nominal.State.Attitude, 1e-12);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.6, 0.2, 0.05)]
    public void The_nominal_point_obeys_the_model_with_its_drag_and_estimate(double rotor, double axial, double body)
    {
        const double H = 1e-5;
        var drag = new DragModel(rotor, axial, body);
        Vec3 estimateRate = new(0.1, -0.2, 0.05);
        NominalPoint At(double t) => NominalPoint.From(Figure.At(t, 3), Gravity, drag, t * estimateRate, estimateRate);

        for (double t = 0.3; t < 6; t += 0.37)
        {
            NominalPoint now = At(t), before = At(t - H), after = At(t + H);
            (double tau, double phi, double theta) = (now.State.Attitude.X, now.State.Attitude.Y, now.State.Attitude.Z);
            var thrust = tau * new Vec3(-Math.Sin(theta), Math.Cos(theta) * Math.Sin(phi), -Math.Cos(theta) * Math.Cos(phi));

            AssertNear(Figure.At(t, 3).AccelerationNed, thrust + new Vec3(0, 0, Gravity) + now.DisturbanceNed, 1e-10);
            AssertNear(
                drag.AccelerationNed(now.State.VelocityNed, -thrust / tau) + (t * estimateRate), now.DisturbanceNed, 1e-10);
            AssertNear((after.State.Attitude - before.State.Attitude) / (2 * H), now.Input, 1e-6);
            AssertNear((after.Input - before.Input) / (2 * H), now.InputRate, 1e-6);
        }
    }

    [Fact]
    public void A_plan_in_free_fall_has_a_finite_reference()
    {
        var point = new ReferencePoint { AccelerationNed = new Vec3(0, 0, Gravity), JerkNed = new Vec3(1, 2, 3) };

        NominalPoint nominal = NominalPoint.From(point, Gravity, DragModel.None, default, default);

        Assert.True(nominal.State.Attitude.IsFinite && nominal.Input.IsFinite && nominal.InputRate.IsFinite);
    }

    [Fact]
    public void A_trajectory_gives_its_derivatives_and_holds_still_beyond_its_ends()
    {
        // North is 1 + t for a second, and then 2 + t + t⁴.
        var plan = new Trajectory([new(1, [1, 1], [], [-5], []), new(2, [2, 1, 0, 0, 1], [], [-5], [0.5, 0.25])]);

        ReferencePoint point = plan.Sample(3);

        Assert.Equal(
            [20, 33, 48, 48, 24],
            [point.PositionNed.X, point.VelocityNed.X, point.AccelerationNed.X, point.JerkNed.X, point.SnapNed.X]);
        Assert.Equal((1, 0.25), (point.Yaw, point.YawRate));
        Assert.Equal(1.5, plan.Sample(0.5).PositionNed.X);
        Assert.Equal(ReferencePoint.Hold(new Vec3(20, 0, -5), 1), plan.Sample(3.01));
        Assert.Equal(ReferencePoint.Hold(new Vec3(1, 0, -5), 0), plan.Sample(-1));
        Assert.Equal(plan.Sample(-1), plan.Sample(double.NaN));
    }
}
