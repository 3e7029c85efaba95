using Rccm.Sim.Geometry;

namespace Rccm.Sim.Physics;

/// <summary>Level ground at z = 0, met through sprung and damped legs with dry friction.</summary>
/// <param name="decks">The middles of raised places to stand on, such as a roof.</param>
internal sealed class Ground(params Vector3D[] decks)
{
    /// <summary>Of the legs, in rad/s: stiff, yet a quarter of a radian in the longest step.</summary>
    private const double LegFrequency = 60;

    /// <summary>How far the legs give under the vehicle's weight, so that it rests at z = 0 exactly.</summary>
    private const double RestingSag = RigidBody.Gravity / (LegFrequency * LegFrequency);

    private const double Friction = 0.8;

    /// <summary>In metres. A vehicle may pass under a deck.</summary>
    private const double DeckRadius = 1.5, DeckThickness = 0.3;

    public bool Touches(in BodyState state) => Depth(state.PositionNed) > -RestingSag;

    /// <summary>How far the legs are above what they would stand on. It is zero while they touch it.</summary>
    public double Gap(in BodyState state) => Math.Max(0, -RestingSag - Depth(state.PositionNed));

    /// <summary>Adds the ground's reaction to the accelerations that all else causes.</summary>
    public void React(in BodyState state, ref Vector3D linear, ref Vector3D angular)
    {
        // A critically damped spring that can only push.
        double squeeze = Depth(state.PositionNed) + RestingSag;
        double normal = Math.Max(0, LegFrequency * ((LegFrequency * squeeze) + (2 * state.VelocityNed.Z)));

        // Friction holds against what pushes sideways and stops any sliding, as far as the load on the legs allows.
        Vector3D grip = (linear + (LegFrequency * state.VelocityNed)).Horizontal.LimitedTo(Friction * normal);
        linear -= grip + (normal * Vector3D.Down);

        // The legs stand apart, so the same load levels the body and stops it from turning.
        Vector3D lean = state.Attitude.ToBody(Vector3D.Down.Cross(state.Attitude.BodyDown));
        double load = Math.Min(normal / RigidBody.Gravity, 1);
        angular -= load * LegFrequency * ((LegFrequency * lean) + (2 * state.RatesFrd));
    }

    /// <summary>How far a point is below what it would stand on.</summary>
    private double Depth(Vector3D positionNed)
    {
        double depth = positionNed.Z;
        foreach (Vector3D deck in decks)
        {
            Vector3D from = positionNed - deck;
            depth = from.Z < DeckThickness && from.Horizontal.Length < DeckRadius ? Math.Max(depth, from.Z) : depth;
        }

        return depth;
    }
}
