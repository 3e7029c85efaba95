using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

public class DelayModelTests
{
    /// <summary>The theorem rests on these two identities. The ticks are uneven, and some are closer than the entries.</summary>
    [Theory]
    [InlineData(0.055, 0.04)]
    [InlineData(0.0, 0.1)]
    [InlineData(0.08, 0.0)]
    public void What_is_to_come_is_the_integral_of_what_has_not_arrived(double lag, double delay)
    {
        static Vec3 Command(double t) => new(1 - Math.Cos(7 * t), t * t, 0);
        var random = new Random(3);
        var delayModel = new DelayModel { Lag = lag };
        DelayModel.Progress last = default;
        Vec3 toCome = default, moment = default;
        for (double t = 0, dt; t < 2; t += dt)
        {
            dt = random.Between(0.001, 0.005);
            delayModel.Advance(Command(t + dt), dt);
            DelayModel.Progress now = delayModel.Behind(delay);
            toCome += dt / 2 * (Command(t) + Command(t + dt) - last.Reached - now.Reached);
            moment += dt / 2 * (last.ToCome + now.ToCome - ((lag + delay) * (last.Reached + now.Reached)));
            last = now;

            AssertNear(toCome, now.ToCome, 2e-4);
            AssertNear(moment, now.Moment, 1e-4);
        }

        Assert.True(last.ToCome.Length > 0.2);
    }
}
