using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Fuzz.Logs;

/// <summary>One millisecond of a <see cref="HandFlight"/>. Vectors of the world are north-east-down.</summary>
internal readonly record struct Moment(
    int Millis, Vec3 Position, Vec3 Velocity, Quat Attitude, Vec3 Rates, Vec3 Force, Vec3 AskedRates, double Throttle)
{
    public ulong Micros => (ulong)Millis * 1000;
}

/// <summary>A known vehicle, under a pilot who sways about in a steady wind. It shares no code with the fits.</summary>
internal static class HandFlight
{
    /// <summary>Since boot.</summary>
    public const int StartMillis = 20_000;

    private const double Step = 0.001, Gravity = 9.80665;

    /// <summary>It differs by 20% or more in every fitted value from the default vehicle.</summary>
    public static Vehicle Vehicle { get; } = BuiltInVehicles.Default with
    {
        Thrust = new(Hover: 0.38, Expo: 0.6),
        Rotors = BuiltInVehicles.Default.Rotors with { Lag = 0.07 },
        RateLoop = new(Delay: 0.04, Lag: 0.07, YawDelay: 0.06, YawLag: 0.2),
        Drag = new(Rotor: 0.45, Axial: 0.3, Body: 0.03),
    };

    /// <param name="seconds">Of flight.</param>
    /// <param name="sticks">How far the pilot moves them, from 0 to 1, at each time.</param>
    public static IEnumerable<Moment> Fly(double seconds, Func<double, double>? sticks = null)
    {
        (RateLoop loop, Drag drag) = (Vehicle.RateLoop, Vehicle.Drag);
        Axis roll = new(loop.Delay, loop.Lag), pitch = new(loop.Delay, loop.Lag), yaw = new(loop.YawDelay, loop.YawLag);
        (Vec3 position, Vec3 velocity, Quat attitude, double thrust) = (Vec3.Zero, Vec3.Zero, Quat.Identity, Gravity);
        for (int i = 0; i < seconds / Step; i++)
        {
            (double t, double reach) = (i * Step, sticks?.Invoke(i * Step) ?? 1);
            double Sway(double slow, double fast) => reach * (Math.Sin(slow * t) + (0.3 * Math.Sin(fast * t)));
            Vec3 lean = new Vec3(0.35 * Sway(0.45, 7), 0.25 * Sway(0.7, 11), 1);
            Vec3 turn = attitude.DownNed.Cross(lean / lean.Length);
            Vec3 asked = (5 * attitude.ToFrd(turn)) + new Vec3(0, 0, 0.5 * Sway(1.3, 6));
            double climb = (0.5 * (position.Z + 12)) + (2 * Sway(0.9, 9));
            double throttle = Math.Clamp(Vehicle.Thrust.Hover + (0.06 * (climb + velocity.Z)), 0.1, 0.9);

            Vec3 rates = new(roll.Follow(asked.X), pitch.Follow(asked.Y), yaw.Follow(asked.Z));
            Vec3 air = attitude.ToFrd(velocity - new Vec3(1.5, -1, 0));
            Vec3 force = new Vec3(-drag.Rotor * air.X, -drag.Rotor * air.Y, (-drag.Axial * air.Z) - thrust)
                - (drag.Body * air.Length * air);
            yield return new Moment(StartMillis + i, position, velocity, attitude, rates, force, asked, throttle);

            thrust += Step * ((Gravity * Vehicle.Thrust.Share(throttle) * Vehicle.Thrust.ThrustToWeight) - thrust)
                / Vehicle.Rotors.Lag;
            velocity += Step * (attitude.ToNed(force) + new Vec3(0, 0, Gravity));
            (position, attitude) = (position + (Step * velocity), attitude.Advanced(rates, Step).Normalized());
        }
    }

    /// <summary>The loop that a delay and a lag stand for.</summary>
    private sealed class Axis(double delay, double lag)
    {
        private readonly Queue<double> waiting = new(new double[(int)Math.Round(delay / 4 / Step)]);
        private double rate, acceleration;

        public double Follow(double command)
        {
            waiting.Enqueue(command);
            acceleration += Step * (((waiting.Dequeue() - rate) / (lag + (delay / 2))) - acceleration) / delay;
            return rate += Step * acceleration;
        }
    }
}
