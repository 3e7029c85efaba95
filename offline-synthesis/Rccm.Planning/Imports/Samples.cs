using Rccm.Planning.Geometry;

namespace Rccm.Planning.Imports;

/// <summary>A path as its file gives it, in north-east-down.</summary>
/// <param name="Times">At least two, increasing from 0.</param>
/// <param name="Positions">One for each time.</param>
/// <param name="Headings">The same, unwrapped, if the file has a yaw.</param>
internal sealed record Samples(double[] Times, Vec3[] Positions, double[]? Headings)
{
    /// <summary>Velocity, acceleration and jerk at the start, as far as the file gives them.</summary>
    public Vec3[] FirstMotion { get; init; } = [];

    /// <summary>The same at the end.</summary>
    public Vec3[] LastMotion { get; init; } = [];

    public int Last => Times.Length - 1;

    /// <summary>Seconds from a sample to the next.</summary>
    public double Gap(int sample) => Times[sample + 1] - Times[sample];

    /// <summary>Metres from a sample to the next.</summary>
    public double Chord(int sample) => Positions[sample].DistanceTo(Positions[sample + 1]);

    /// <summary>How far a plan goes from the straight line between a sample and the next, and beyond their headings.</summary>
    /// <param name="sample">The first of the two.</param>
    /// <param name="plan">Covers both.</param>
    /// <param name="start">The time at which the plan begins.</param>
    public (double Metres, double Radians) Stray(int sample, Trajectory plan, double start)
    {
        const double Spacing = 0.02;
        int count = (int)Math.Clamp(Gap(sample) / Spacing, 2, 64);
        (double metres, double radians) = (0, 0);
        for (int i = 1; i < count; i++)
        {
            ReferencePoint point = plan.Sample(Times[sample] - start + (Gap(sample) * i / count));
            Vec3 onLine = point.PositionNed.NearestOn(Positions[sample], Positions[sample + 1]);
            metres = Math.Max(metres, point.PositionNed.DistanceTo(onLine));
            (double from, double to) = Headings is null ? (0, 0) : (Headings[sample], Headings[sample + 1]);
            radians = Math.Max(radians, Math.Abs(point.Yaw - ((from + to) / 2)) - (Math.Abs(to - from) / 2));
        }

        return (metres, radians);
    }
}
