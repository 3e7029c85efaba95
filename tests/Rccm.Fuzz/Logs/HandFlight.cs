using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Fuzz.Logs;

/// <summary>One millisecond of a <see cref="HandFlight"/>. Vectors of the world are north-east-down.</summary>
internal readonly record struct Moment(
    int Millis, Vec3 Position, Vec3 Velocity, Quat Attitude, Vec3 Rates, Vec3 Force, Vec3 AskedRates, double Throttle)
{
    public ulong Micros => (ulong)Millis * 1000;

    /// <summary>Both are zero if the vehicle has no battery.</summary>
    public (double Volts, double Amperes) Supply { get; init; }
}

/// <summary>What troubles a <see cref="HandFlight"/>. Each function is called once for each millisecond, with the time.</summary>
internal sealed record Troubles
{
    /// <summary>In m/s, on top of the steady wind.</summary>
    public Func<double, Vec3> GustNed { get; init; } = _ => default;

    /// <summary>In m/s².</summary>
    public Func<double, Vec3> DisturbanceNed { get; init; } = _ => default;

    /// <summary>In m/s: the rate of the estimated position, less the velocity.</summary>
    public Func<double, Vec3> OffsetNed { get; init; } = _ => default;

    /// <summary>In rad/s, on top of what the rate loop gives.</summary>
    public Func<double, Vec3> RatesFrd { get; init; } = _ => default;

    /// <summary>A pack that sags, and keeps its charge.</summary>
    public Battery? Battery { get; init; }

    /// <summary>Gusts, and the shaking of thrust and attitude that they bring, about as in logs of real vehicles.</summary>
    public static Troubles Turbulence(int seed)
    {
        var random = new Random(seed);
        Func<double, Vec3> Wandering(double deviation, double seconds)
        {
            double Kick() => deviation * Math.Sqrt(24 * 0.001 / seconds) * (random.NextDouble() - 0.5);
            Vec3 value = default;
            return _ => value = ((1 - (0.001 / seconds)) * value) + new Vec3(Kick(), Kick(), Kick());
        }

        return new() { GustNed = Wandering(0.7, 3), DisturbanceNed = Wandering(0.2, 0.2), RatesFrd = Wandering(0.06, 0.3) };
    }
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
    /// <param name="troubles">None by default.</param>
    public static IEnumerable<Moment> Fly(double seconds, Func<double, double>? sticks = null, Troubles? troubles = null)
    {
        troubles ??= new();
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

            Vec3 rates = new Vec3(roll.Follow(asked.X), pitch.Follow(asked.Y), yaw.Follow(asked.Z)) + troubles.RatesFrd(t);
            Vec3 air = attitude.ToFrd(velocity - new Vec3(1.5, -1, 0) - troubles.GustNed(t));
            Vec3 force = new Vec3(-drag.Rotor * air.X, -drag.Rotor * air.Y, (-drag.Axial * air.Z) - thrust)
                - (drag.Body * air.Length * air) + attitude.ToFrd(troubles.DisturbanceNed(t));
            Battery? pack = troubles.Battery;
            double amperes = pack?.HoverCurrent * Math.Pow(thrust / Gravity, 1.5) ?? 0;
            double volts = pack?.FullVoltage - (pack?.Resistance * amperes) ?? 0;
            yield return new(StartMillis + i, position, velocity, attitude, rates, force, asked, throttle)
            {
                Supply = (volts, amperes),
            };

            double full = Gravity * Vehicle.Thrust.ThrustToWeight * Math.Pow(volts / pack?.ReferenceVoltage ?? 1, 2);
            thrust += Step * ((full * Vehicle.Thrust.Share(throttle)) - thrust) / Vehicle.Rotors.Lag;
            Vec3 gained = Step * (attitude.ToNed(force) + new Vec3(0, 0, Gravity));
            position += Step * (velocity + (gained / 2) + troubles.OffsetNed(t));
            (velocity, attitude) = (velocity + gained, attitude.Advanced(rates, Step).Normalized());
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
