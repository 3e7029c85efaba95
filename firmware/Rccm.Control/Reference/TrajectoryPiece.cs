using System;

namespace Rccm.Control;

/// <summary>One polynomial piece. Element k of each array multiplies tᵏ, with t in seconds since the piece began.</summary>
internal sealed class TrajectoryPiece
{
    /// <summary>Like the arrays, it changes only in the pieces that a flight keeps for new plans.</summary>
    public double Duration;
    public readonly double[] North;
    public readonly double[] East;
    public readonly double[] Down;

    /// <summary>The compass heading. Empty if the plan leaves it open.</summary>
    public readonly double[] Yaw;

    /// <summary>The arrays may differ in length. They are kept, not copied.</summary>
    public TrajectoryPiece(double duration, double[] north, double[] east, double[] down, double[] yaw)
    {
        if (!PortableMath.IsFinite(duration) || duration <= 0)
        {
            throw new ArgumentException("A piece of a trajectory must last a positive, finite time.");
        }

        if (!Arrays.AreFinite(north) || !Arrays.AreFinite(east) || !Arrays.AreFinite(down) || !Arrays.AreFinite(yaw))
        {
            throw new ArgumentException("Every coefficient of a trajectory must be finite.");
        }

        Duration = duration;
        North = north;
        East = east;
        Down = down;
        Yaw = yaw;
    }

    public ReferencePoint Sample(double t)
    {
        Derivatives north = new(North, t), east = new(East, t), down = new(Down, t), yaw = new(Yaw, t);
        return new ReferencePoint
        {
            PositionNed = new Vec3(north.Value, east.Value, down.Value),
            VelocityNed = new Vec3(north.First, east.First, down.First),
            AccelerationNed = new Vec3(north.Second, east.Second, down.Second),
            JerkNed = new Vec3(north.Third, east.Third, down.Third),
            SnapNed = new Vec3(north.Fourth, east.Fourth, down.Fourth),
            Yaw = yaw.Value,
            YawRate = yaw.First,
        };
    }

    /// <summary>A polynomial and its first four derivatives at one point.</summary>
    private readonly struct Derivatives
    {
        public readonly double Value, First, Second, Third, Fourth;

        public Derivatives(double[] coefficients, double t)
        {
            // Horner's rule on the Taylor coefficients aⱼ = p⁽ʲ⁾(t) / j!
            double a0 = 0, a1 = 0, a2 = 0, a3 = 0, a4 = 0;
            for (int k = coefficients.Length - 1; k >= 0; k--)
            {
                a4 = (a4 * t) + a3;
                a3 = (a3 * t) + a2;
                a2 = (a2 * t) + a1;
                a1 = (a1 * t) + a0;
                a0 = (a0 * t) + coefficients[k];
            }

            Value = a0;
            First = a1;
            Second = 2 * a2;
            Third = 6 * a3;
            Fourth = 24 * a4;
        }
    }
}
