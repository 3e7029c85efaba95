using Rccm.Sim.Geometry;

namespace Rccm.Sim.Autopilots.Control;

/// <summary>
/// ArduCopter's way with a rate command: it is limited in acceleration, integrated into an attitude target, and fed forward
/// beside a correction towards that target.
/// </summary>
internal sealed class RateShaper(double period)
{
    /// <summary>The target is never let further from the vehicle than this, in radians.</summary>
    private const double LongestLeash = Math.PI / 6;

    private Rotation target = Rotation.Identity;
    private Vector3D shaped;

    public void Relax(Rotation attitude, Vector3D ratesFrd) => (target, shaped) = (attitude, ratesFrd);

    /// <param name="wantedFrd">The command.</param>
    /// <param name="attitude">The vehicle's.</param>
    /// <param name="gains">Of the correction on each axis, in 1/s.</param>
    /// <param name="limits">On each axis, in rad/s², or 0 for none.</param>
    /// <param name="smoothing">A time constant on the command, or 0.</param>
    /// <param name="feedForward">False leaves only the correction towards the target.</param>
    public Vector3D Shape(
        Vector3D wantedFrd, Rotation attitude, Vector3D gains, Vector3D limits, double smoothing, bool feedForward)
    {
        Vector3D change = period / (smoothing + period) * (wantedFrd - shaped);
        shaped += new Vector3D(Limit(change.X, limits.X), Limit(change.Y, limits.Y), Limit(change.Z, limits.Z));

        Vector3D error = (attitude.Inverse * target).ToTurn().LimitedTo(LongestLeash);
        target = (attitude * Rotation.About(error + (period * shaped))).Normalised();
        return error.Times(gains) + (feedForward ? shaped : Vector3D.Zero);
    }

    private double Limit(double change, double limit) => limit > 0 ? Math.Clamp(change, -limit * period, limit * period) : change;
}
