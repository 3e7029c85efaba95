using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Guiding;

/// <summary>What has become of a <see cref="Goal"/>.</summary>
public enum GoalState
{
    /// <summary>The vehicle has not yet accepted a plan to it.</summary>
    Planning,

    /// <summary>The vehicle is on its way, or is paused on it.</summary>
    Flying,

    /// <summary>The plan has come to rest there.</summary>
    Reached,

    /// <summary>It cannot be reached, or no longer. <see cref="Goal.Reason"/> says why.</summary>
    Refused,

    /// <summary>A later goal has taken its place.</summary>
    Replaced,
}

/// <summary>A place that the vehicle was asked to fly to. It changes only during calls of its <see cref="Guide"/>.</summary>
public sealed class Goal
{
    /// <summary>In metres. A client that streams one target asks for one goal.</summary>
    internal const double SamePlace = 2e-3;

    internal Goal(Vec3 positionNed) => PositionNed = positionNed;

    /// <summary>
    /// In metres north, east and down from the scene's origin. For a landing that is planned, where the autopilot takes over.
    /// </summary>
    public Vec3 PositionNed { get; internal set; }

    /// <summary>How far it has got.</summary>
    public GoalState State { get; internal set; }

    /// <summary>Why it was refused, as a sentence. Otherwise empty.</summary>
    public string Reason { get; private set; } = "";

    /// <summary>The heading to turn to on the way, and the highest speed.</summary>
    internal double? Yaw { get; init; }

    /// <inheritdoc cref="Yaw"/>
    internal double? Speed { get; init; }

    /// <summary>Whether it is the place under the vehicle's next stop, and the flight ends there.</summary>
    internal bool IsLanding { get; init; }

    /// <summary>For a waypoint of the first plan, when that plan passes it.</summary>
    internal double PassedAt { get; init; }

    internal bool IsOpen => State is GoalState.Planning or GoalState.Flying;

    /// <summary>What is wrong with it whatever the scene, or null.</summary>
    internal string? Fault =>
        !PositionNed.IsFinite || !double.IsFinite((Yaw ?? 0) + (Speed ?? 0)) ? "It is not finite."
        : Speed < Pace.Slowest ? FormattableString.Invariant($"Its speed is under {Pace.Slowest} m/s.")
        : null;

    internal bool Repeats(Goal other) => (IsLanding, Yaw, Speed) == (other.IsLanding, other.Yaw, other.Speed)
        && (IsLanding || PositionNed.DistanceTo(other.PositionNed) < SamePlace);

    internal void Refuse(string reason) => (State, Reason) = (GoalState.Refused, reason);
}
