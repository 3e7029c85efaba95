namespace Rccm.Control;

/// <summary>
/// What a certificate leaves to a plan on the model. The guarantee closes only while the plan's thrust, angles and rates, with
/// room for the onboard estimate of the disturbance, and with the tubes around that, stay inside the envelope. Drag is part of
/// the plan.
/// </summary>
internal sealed class PlanLimits
{
    /// <summary>Every plan keeps this much room for the estimated disturbance, in m/s², and for its rate, in m/s³.</summary>
    public const double EstimateRoom = 0.5, EstimateRateRoom = 0.5;

    public readonly OperatingBox Envelope;

    private readonly Vec3 attitudeTubes;
    private readonly Vec3 inputTubes;
    private readonly double shift;
    private readonly double shiftRate;

    /// <summary>With the usual room for the estimate.</summary>
    public PlanLimits(OnboardCertificate certificate, double disturbanceBound)
        : this(certificate, disturbanceBound, EstimateRoom, EstimateRateRoom)
    {
    }

    /// <summary>With room for an estimate of the given size (m/s²) and rate (m/s³).</summary>
    public PlanLimits(OnboardCertificate certificate, double disturbanceBound, double estimateLimit, double estimateRateLimit)
    {
        TubeGains gains = certificate.Tubes;
        Envelope = certificate.Envelope;
        PositionTube = disturbanceBound * gains.Position;
        EnergyBound = disturbanceBound * disturbanceBound * certificate.Mu / certificate.Lambda;
        attitudeTubes = disturbanceBound * gains.Attitude;
        inputTubes = disturbanceBound * gains.Input;
        shift = (disturbanceBound * gains.Acceleration) + estimateLimit;
        shiftRate = (disturbanceBound * gains.Jerk) + estimateRateLimit;
    }

    public double PositionTube { get; }

    /// <summary>μ·w̄²/λ, which the energy never passes while the disturbance is within its bound.</summary>
    public double EnergyBound { get; }

    /// <summary>All that a flight can ask of the envelope while its plan stays in the given box.</summary>
    public OperatingBox Demand(in OperatingBox plan) =>
        plan.WithThrustShifted(shift, shiftRate).Widened(attitudeTubes, inputTubes);

    /// <summary>Whether the guarantee closes on a stretch of plan. The shorter the stretch, the less this gives away.</summary>
    public bool Admits(in OperatingBox plan) => Envelope.Contains(Demand(plan));
}
