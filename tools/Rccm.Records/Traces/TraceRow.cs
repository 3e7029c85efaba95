using Rccm.Control;

namespace Rccm.Records.Traces;

/// <summary>One tick of a simulated flight: the truth beside what the flight code believed and did.</summary>
internal readonly record struct TraceRow
{
    /// <summary>The value of <see cref="Phase"/> while the plan is followed.</summary>
    public const string Tracking = "track";

    /// <summary>Seconds since the flight code started.</summary>
    public double Time { get; init; }

    public string Phase { get; init; }

    public bool Certified { get; init; }

    /// <summary>The simulator's truth.</summary>
    public Vec3 PositionNed { get; init; }

    public Vec3 ReferenceNed { get; init; }

    /// <summary>The simulator's truth.</summary>
    public Vec3 VelocityNed { get; init; }

    /// <summary>The position that the flight code believed.</summary>
    public Vec3 EstimateNed { get; init; }

    /// <summary>The radius of the position tube.</summary>
    public double Tube { get; init; }

    public double Energy { get; init; }

    public double EnergyBound { get; init; }

    /// <summary>The true wind, in m/s².</summary>
    public Vec3 WindNed { get; init; }

    /// <summary>The flight code's estimate of wind and thrust error, in m/s².</summary>
    public Vec3 DisturbanceNed { get; init; }

    /// <summary>(τ, φ, θ), which the envelope limits.</summary>
    public Vec3 Attitude { get; init; }

    /// <summary>The law's (τ̇, φ̇, θ̇), which the envelope limits too.</summary>
    public Vec3 Input { get; init; }

    /// <summary>The body rates that were sent.</summary>
    public Vec3 RatesFrd { get; init; }

    /// <summary>The thrust that was sent, from 0 to 1.</summary>
    public double Throttle { get; init; }

    /// <summary>The autopilot's throttle, also in its own modes. NaN where a real flight's log cannot tell.</summary>
    public double FlownThrottle { get; init; }

    /// <summary>Two of the conditions, as the monitor sees them, in m/s² and seconds.</summary>
    public double TiltResidual { get; init; }

    /// <inheritdoc cref="TiltResidual"/>
    public double Latency { get; init; }

    /// <summary>Of the battery, from 0 to 1.</summary>
    public double Charge { get; init; }

    /// <summary>The gap between the vehicle's sphere and the nearest obstacle. Zero with no scene.</summary>
    public double Clearance { get; init; }

    public double Error => (PositionNed - ReferenceNed).Length;
}
