namespace Rccm.Control.Tests;

public class PlanLimitsTests
{
    [Fact]
    public void A_shifted_thrust_vector_never_leaves_the_box_that_allows_for_it()
    {
        var random = new Random(10);
        double closest = 0;
        for (int i = 0; i < 100_000; i++)
        {
            var attitude = new Vec3(random.Between(5, 16), random.Between(-1, 1), random.Between(-1, 1));
            Vec3 rates = random.Vector(i % 2 == 0 ? 2 : 0.2), input = new(8 * rates.X, rates.Y, rates.Z);
            double shift = random.Between(0, 2.5), shiftRate = random.Between(0, i % 3 == 0 ? 0.01 : 6);

            // The box is wider than the point, which lies at its edge or inside.
            OperatingBox plan = OperatingBox.At(attitude, input).Widened(random.Next(2) * new Vec3(0.3, 0.02, 0.02), default);
            OperatingBox box = plan.WithThrustShifted(shift, shiftRate);
            var axis = new ThrustAxis(attitude.Y, attitude.Z);
            Vec3 thrust = (attitude.X * axis.DownNed).Plus(shift, random.Direction());
            var moved = new ThrustAxis(thrust / thrust.Length);
            Vec3 newInput = moved.InputFor(
                thrust.Length, axis.ThrustRateFor(attitude.X, input).Plus(shiftRate, random.Direction()));

            Assert.True(box.Contains(OperatingBox.At(new Vec3(thrust.Length, moved.Phi, moved.Theta), newInput)));
            closest = Math.Max(closest, Math.Abs(newInput.Y) / box.PhiDot.High);
        }

        Assert.InRange(closest, 0.98, 1);
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void The_box_for_a_whole_plan_is_admitted_and_cannot_be_made_larger(string name)
    {
        var limits = new PlanLimits(Fixtures.Named(name), 1);

        OperatingBox box = limits.Allowed();

        Assert.True(box.ContainsAttitude(new Vec3(9.81, 0.15, 0.15)) && box.ContainsInput(new Vec3(1, 0.15, 0.15)));
        Assert.True(limits.Admits(box));
        Assert.False(limits.Admits(box.Widened(new Vec3(0.01, 0, 0), default)));
        Assert.False(limits.Admits(box.Widened(new Vec3(0, 0.001, 0), default)));
        Assert.False(limits.Admits(box.Widened(new Vec3(0, 0, 0.001), default)));
        Assert.False(limits.Admits(box.Widened(default, new Vec3(0.01, 0.001, 0.001))));
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void Too_large_a_disturbance_leaves_no_room_even_for_a_hover(string name)
    {
        var limits = new PlanLimits(Fixtures.Named(name), 5);

        Assert.True(limits.Allowed().IsEmpty);
        Assert.False(limits.Admits(OperatingBox.At(new Vec3(9.81, 0, 0), default)));
    }

    [Fact]
    public void A_certificate_that_states_no_input_tubes_closes_no_plan() =>
        Assert.False(new PlanLimits(Fixtures.Gridded, 0.01).Admits(OperatingBox.At(new Vec3(9.81, 0, 0), default)));
}
