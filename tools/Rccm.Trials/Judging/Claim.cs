using Rccm.Control;
using Rccm.Flight;

namespace Rccm.Trials.Judging;

/// <summary>What the flight code believed, claimed and did on one tick.</summary>
internal readonly struct Claim(in FlightStatus status, Vec3 attitude, Vec3 input)
{
    public readonly FlightStatus Status = status;

    public Claim(in FlightStatus status, QuadrotorController controller)
        : this(status, status.Commanding ? controller.Loop.Readings : default)
    {
    }

    private Claim(in FlightStatus status, in LoopReadings loop)
        : this(status, loop.Attitude, loop.Input) => IsLeashed = loop.IsLeashed;

    /// <summary>Whether the leash changed the law's answer.</summary>
    public bool IsLeashed { get; }

    /// <summary>(τ, φ, θ).</summary>
    public Vec3 Attitude => attitude;

    /// <summary>(τ̇, φ̇, θ̇).</summary>
    public Vec3 Input => input;
}
