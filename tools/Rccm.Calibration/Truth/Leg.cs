using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Truth;

/// <summary>A moment of a true path, long enough that the noise of its positions does not swamp its velocity.</summary>
internal readonly record struct Leg(double From, double To, Vec3 Velocity)
{
    private const double Shortest = 0.19, Longest = 1.1;
    private const int Samples = 5;

    public static IEnumerable<Leg> Of(TruePath path)
    {
        for (int from = 0, to = 1; to < path.Times.Length; to++)
        {
            double seconds = path.Times[to] - path.Times[from];
            if (seconds is >= Shortest and <= Longest)
            {
                yield return new Leg(path.Times[from], path.Times[to], (path.Positions[to] - path.Positions[from]) / seconds);
            }

            from = seconds >= Shortest ? to : from;
        }
    }

    /// <summary>
    /// The estimate's mean velocity over the same moment. Null unless the log has it, and the vehicle was aloft.
    /// </summary>
    public Vec3? Believed(Series<Belief> beliefs, double clockOffset)
    {
        Vec3 sum = Vec3.Zero;
        for (int i = 0; i < Samples; i++)
        {
            if (beliefs.At(double.Lerp(From, To, (i + 0.5) / Samples) + clockOffset) is not { Aloft: true } belief)
            {
                return null;
            }

            sum += belief.VelocityNed;
        }

        return sum / Samples;
    }
}

internal static class BeliefSeries
{
    /// <summary>Null in a gap of the log.</summary>
    public static Belief? At(this Series<Belief> beliefs, double time) => beliefs.GapAt(time) < UsableFlight.LongestGap
        ? beliefs.Between(time, (a, b, share) => new Belief(
            FlightRecord.Blend(a.PositionNed, b.PositionNed, share),
            FlightRecord.Blend(a.VelocityNed, b.VelocityNed, share),
            a.Aloft || b.Aloft))
        : null;
}
