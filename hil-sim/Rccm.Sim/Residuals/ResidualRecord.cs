using Rccm.Formats;
using Rccm.Sim.Geometry;

namespace Rccm.Sim.Residuals;

/// <summary>The residuals of a stretch of flight, measured or synthesised. Each sample is the mean over one step.</summary>
/// <param name="Name">Of the log that they come from.</param>
/// <param name="Step">The seconds between samples.</param>
/// <param name="Samples">In order of time.</param>
internal sealed record ResidualRecord(string Name, double Step, Residual[] Samples)
{
    /// <summary>In seconds: enough for <see cref="ResidualPlayer"/> to fade in at one end and out at the other.</summary>
    private const double Shortest = 2 * ResidualPlayer.FadeSeconds;

    /// <summary>Takes the residuals of a real flight, and refuses what cannot be replayed.</summary>
    public static ResidualRecord Of(string source, double step, Vector3D[] disturbance, Vector3D[] offset, Vector3D[] rate)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(step);
        ArgumentOutOfRangeException.ThrowIfNotEqual(offset.Length, disturbance.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(rate.Length, disturbance.Length);
        if (step * disturbance.Length < Shortest)
        {
            throw new InputException(
                source, $"has {step * disturbance.Length:0.0} s of usable flight, and a replay needs at least {Shortest:0} s.");
        }

        Residual[] samples = [.. disturbance.Select((each, i) => new Residual(each, offset[i], rate[i]))];
        return samples.All(each => double.IsFinite(each.DisturbanceNed.Length + each.OffsetNed.Length + each.RateNed.Length))
            ? new(Path.GetFileName(source), step, samples)
            : throw new InputException(source, "has residuals that are not finite numbers, so it cannot be replayed.");
    }
}
