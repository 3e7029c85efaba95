using Rccm.Sim.Geometry;

namespace Rccm.Sim;

/// <summary>
/// Seeded random numbers (SplitMix64) that are the same on every machine and runtime. Each user names its own stream, so
/// switching one source of noise on does not change what the others draw.
/// </summary>
internal sealed class Noise
{
    private ulong state;
    private double? spareNormal;

    public Noise(long seed, string stream)
    {
        state = (ulong)seed;
        foreach (char letter in stream)
        {
            state = NextBits() ^ letter;
        }
    }

    public double Uniform(double low = 0, double high = 1) => low + ((high - low) * (NextBits() >> 11) / (1UL << 53));

    public bool Chance(double probability) => probability > 0 && Uniform() < probability;

    /// <summary>A standard normal number, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (spareNormal is { } spare)
        {
            spareNormal = null;
            return spare;
        }

        double x, y, square;
        do
        {
            (x, y) = (Uniform(-1, 1), Uniform(-1, 1));
            square = (x * x) + (y * y);
        }
        while (square is >= 1 or 0);

        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        spareNormal = y * scale;
        return x * scale;
    }

    public Vector3D Normal3() => new(Normal(), Normal(), Normal());

    /// <summary>A unit vector, evenly spread over the sphere.</summary>
    public Vector3D Direction() => Normal3().UnitOr(Vector3D.Down);

    /// <summary>A level unit vector, evenly spread over the compass.</summary>
    public Vector3D LevelDirection() => Normal3().Horizontal.UnitOr(new(1, 0, 0));

    private ulong NextBits()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
