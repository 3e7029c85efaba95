using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Sensors;

internal enum EstimatorAilment
{
    None,
    Silent,
    Frozen,
    NotANumber,
}

/// <summary>How far a modelled autopilot's estimate is from the truth. Each scale is 0 for none and 1 for typical.</summary>
/// <param name="Noise">White noise on every value.</param>
/// <param name="Drift">Slow errors, as with a good satellite fix.</param>
internal readonly record struct EstimatorError(double Noise, double Drift)
{
    /// <summary>
    /// In m/s and m: a vehicle file's bounds on the noise. If they are given, they set the noise of the velocity and the
    /// position, and <see cref="Noise"/> only that of the attitude and the rates.
    /// </summary>
    public (double Velocity, double Position)? Tolerance { get; init; }
}

/// <summary>Stands in for an autopilot's Kalman filter: the truth, plus the errors, resets and ailments that one has.</summary>
internal sealed class Estimator(EstimatorError error, double accuracy, Noise noise)
{
    /// <summary>Standard deviations of the white noise, in m, m/s, rad and rad/s.</summary>
    private const double PositionNoise = 0.002, VelocityNoise = 0.01, AttitudeNoise = 0.001, RateNoise = 0.015;

    /// <summary>Standard deviations of the drift. The velocity's is not the slope of the position's, as on PX4.</summary>
    private const double PositionDrift = 0.15, VelocityDrift = 0.15, AttitudeDrift = 0.01;

    private readonly Wander position = new(noise, seconds: 10), velocity = new(noise, seconds: 3), attitude = new(
        noise, seconds: 10);
    private readonly BoundedNoise positionNoise = new(error.Tolerance?.Position ?? 0, noise);
    private readonly BoundedNoise velocityNoise = new(error.Tolerance?.Velocity ?? 0, noise);
    private Vector3D resetShift;
    private Rotation resetTurn = Rotation.Identity;

    public EstimatorAilment Ailment { get; set; }

    public Aiding Aiding { get; } = new(accuracy);

    /// <summary>Clears the position flags while the position stays good, as PX4 1.14 does when an accelerometer clips.</summary>
    public bool FlagsCleared { get; set; }

    public BodyState Estimate { get; private set; }

    public long SampledMicros { get; private set; }

    public byte ResetCounter { get; private set; }

    /// <summary>The estimated position less the true one, through noise and drift alone: no fault is excused by it.</summary>
    public Vector3D PositionErrorNed { get; private set; }

    /// <summary>Makes the estimated position and heading jump, and stay there.</summary>
    public void Reset(Vector3D shiftNed, double turn, bool announce)
    {
        resetShift += shiftNed;
        resetTurn *= Rotation.FromHeading(turn);
        ResetCounter += (byte)(announce ? 1 : 0);
    }

    public void Sample(in BodyState truth, long nowMicros)
    {
        double dt = Micros.ToSeconds(nowMicros - SampledMicros);
        BodyState seen = error == default ? truth : Blur(truth, nowMicros, dt);
        Aiding.Advance(dt);
        PositionErrorNed = seen.PositionNed - truth.PositionNed;
        SampledMicros = nowMicros;
        Vector3D nan = new(double.NaN, double.NaN, double.NaN);
        Estimate = Ailment switch
        {
            EstimatorAilment.Frozen => Estimate,
            EstimatorAilment.NotANumber => new(nan, nan, new(double.NaN, nan), nan),
            _ => seen with
            {
                PositionNed = seen.PositionNed + resetShift + Aiding.ErrorNed,
                Attitude = resetTurn * seen.Attitude,
            },
        };
    }

    private BodyState Blur(in BodyState truth, long nowMicros, double dt) => new(
        truth.PositionNed + Drift(position, PositionDrift, dt)
            + (error.Tolerance is null ? White(PositionNoise) : positionNoise.At(nowMicros)),
        truth.VelocityNed + Drift(velocity, VelocityDrift, dt)
            + (error.Tolerance is null ? White(VelocityNoise) : velocityNoise.At(nowMicros)),
        Rotation.About(Drift(attitude, AttitudeDrift, dt) + White(AttitudeNoise)) * truth.Attitude,
        truth.RatesFrd + White(RateNoise));

    private Vector3D Drift(Wander wander, double deviation, double dt) =>
        error.Drift > 0 ? error.Drift * deviation * wander.Advance(dt) : Vector3D.Zero;

    private Vector3D White(double deviation) => error.Noise * deviation * noise.Normal3();
}
