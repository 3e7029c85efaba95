namespace Rccm.Control;

/// <summary>
/// The whole controller: the tube-certified law of Zhao et al. (arXiv 2109.04453), behind a predictor of lag and delay, with
/// observers of the wind, the thrust and the velocity's offset, and a monitor of the conditions. A state and a reference go in;
/// thrust and body rates come out. It has no clock and no I/O, allocates nothing once it is made, and belongs to one thread at
/// a time.
/// </summary>
public sealed class QuadrotorController
{
    /// <summary>A longer tick, in seconds, is taken as this long, so that a stall cannot throw the integrators.</summary>
    private const double LongestTick = 0.1;

    /// <summary>A coordinate or derivative past this is damaged data, and its square must not reach the observers.</summary>
    private const double LargestValue = 1e8;

    /// <summary>Makes a controller that starts from the thrust of a hover. It proves its loop for these settings first.</summary>
    /// <exception cref="System.ArgumentException">A setting is out of range.</exception>
    public QuadrotorController(OnboardCertificate certificate, ControllerSettings settings)
        : this(certificate, settings, certificate.CreateLaw())
    {
    }

    /// <summary>With another law in place of the certificate's own: a baseline, the min-norm law, or native code.</summary>
    internal QuadrotorController(OnboardCertificate certificate, ControllerSettings settings, QuadrotorLaw law)
    {
        if (settings.Loop != null && certificate.Loop != null)
        {
            certificate = certificate.With(settings.Loop.WithLeash(certificate.Loop.Leash));
        }

        Loop = new TrackingLoop(certificate, settings.CheckedCopy(), law);
    }

    /// <summary>
    /// The radius of the position tube, in m, under the conditions of the settings. Unless they state a position error, it is
    /// about the estimate.
    /// </summary>
    public double PositionTube => Loop.Budget.Tube;

    /// <summary>The most energy that a certified tick can have.</summary>
    public double EnergyBound => Loop.EnergyBound;

    /// <summary>
    /// Whether the observers learn wind, thrust error and velocity offset, as the theorem needs. Clear it on the ground, which is
    /// a force too. While it is off they keep what they have.
    /// </summary>
    public bool ObserversRunning { get; set; } = true;

    internal TrackingLoop Loop { get; }

    /// <summary>Starts afresh from a thrust per unit mass, in m/s², and forgets what the observers have learnt.</summary>
    public void Reset(double initialThrust) => Loop.Reset(initialThrust, 1, 0, 0);

    /// <summary>Runs one tick.</summary>
    /// <param name="estimate">The vehicle's state now.</param>
    /// <param name="reference">Where it should be now.</param>
    /// <param name="dt">Seconds since the last tick, which is also how long the command is expected to be held.</param>
    public ControlOutput Step(in StateEstimate estimate, in ReferencePoint reference, double dt)
    {
        if (!IsUsable(estimate, reference, dt))
        {
            Loop.SkipTick();
            return new ControlOutput(Loop.Thrust, Vec3.Zero, Extent.Huge, GuaranteeFaults.InvalidInput);
        }

        if (dt > LongestTick || !ObserversRunning)
        {
            Loop.SkipJump();
            dt = PortableMath.Min(dt, LongestTick);
        }

        return Loop.Step(estimate, reference, ObserversRunning, dt);
    }

    private static bool IsUsable(in StateEstimate estimate, in ReferencePoint reference, double dt)
    {
        double squares = estimate.PositionNed.LengthSquared + estimate.VelocityNed.LengthSquared + estimate.RatesFrd.LengthSquared
            + reference.PositionNed.LengthSquared + reference.VelocityNed.LengthSquared + reference.AccelerationNed.LengthSquared
            + reference.JerkNed.LengthSquared + reference.SnapNed.LengthSquared
            + (reference.Yaw * reference.Yaw) + (reference.YawRate * reference.YawRate) + (dt * dt);
        return PortableMath.IsFinite(squares) && squares < LargestValue * LargestValue && dt >= 0 && estimate.Attitude.IsAttitude;
    }
}
