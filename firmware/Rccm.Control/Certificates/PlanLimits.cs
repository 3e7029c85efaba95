namespace Rccm.Control;

/// <summary>
/// What a certificate leaves to a plan. The guarantee closes only while the plan's thrust, angles and rates, with room for the
/// onboard estimate of the disturbance, and with the tubes around that, stay inside the envelope. Drag is part of the plan.
/// </summary>
internal sealed class PlanLimits
{
    /// <summary>Halvings in the search for <see cref="Allowed"/>, which finds each limit to a millionth of its range.</summary>
    private const int Halvings = 20;

    /// <summary>Taken off each limit, so that rounding cannot put <see cref="Allowed"/> outside what is admitted.</summary>
    private const double Rounding = 1e-9;

    private readonly Vec3 attitudeTubes;
    private readonly Vec3 inputTubes;
    private readonly double shift;
    private readonly double shiftRate;

    /// <summary>With room for the estimate that the controller makes by default.</summary>
    public PlanLimits(OnboardCertificate certificate, double disturbanceBound)
        : this(
            certificate, disturbanceBound, ControllerSettings.DefaultEstimateLimit, ControllerSettings.DefaultEstimateRateLimit)
    {
    }

    /// <summary>With room for an estimate of the given size (m/s²) and rate (m/s³).</summary>
    public PlanLimits(OnboardCertificate certificate, double disturbanceBound, double estimateLimit, double estimateRateLimit)
    {
        TubeGains gains = certificate.Tubes;
        Envelope = certificate.Envelope;
        PositionTube = disturbanceBound * gains.Position;
        VelocityTube = disturbanceBound * gains.Velocity;
        EnergyBound = disturbanceBound * disturbanceBound * certificate.Mu / certificate.Lambda;
        attitudeTubes = disturbanceBound * gains.Attitude;
        inputTubes = disturbanceBound * gains.Input;
        shift = (disturbanceBound * gains.Acceleration) + estimateLimit;
        shiftRate = (disturbanceBound * gains.Jerk) + estimateRateLimit;
    }

    public OperatingBox Envelope { get; }

    public double PositionTube { get; }

    public double VelocityTube { get; }

    /// <summary>μ·w̄²/λ, which the energy never passes while the disturbance is within its bound.</summary>
    public double EnergyBound { get; }

    /// <summary>All that a flight can ask of the envelope while its plan stays in the given box.</summary>
    public OperatingBox Demand(in OperatingBox plan) =>
        plan.WithThrustShifted(shift, shiftRate).Widened(attitudeTubes, inputTubes);

    /// <summary>Whether the guarantee closes on a stretch of plan. The shorter the stretch, the less this gives away.</summary>
    public bool Admits(in OperatingBox plan) => Envelope.Contains(Demand(plan));

    /// <summary>
    /// One box for a whole plan, or an empty one if nothing closes. It allows for the least thrust, the most tilt and the highest
    /// rates all at once, so <see cref="Admits"/> passes many plans that leave it.
    /// </summary>
    public OperatingBox Allowed()
    {
        OperatingBox inner = Envelope.Widened(-attitudeTubes, -inputTubes), box = inner;
        box.Tau = inner.Tau.Widened(-shift - Rounding);
        if (box.IsEmpty)
        {
            return box;
        }

        double tau = PortableMath.Max(box.Tau.Low, shift);
        box.Theta = inner.Theta.Widened(-SafeAsin(shift, tau));
        box.Phi = inner.Phi.Widened(-SafeAsin(shift, tau * PortableMath.Cos(box.Theta.Magnitude)));

        // The rates feed into each other, so they are scaled down together until they fit.
        double fits = -1, low = 0, high = 1;
        for (int i = 0; i < Halvings; i++)
        {
            double share = (low + high) / 2;
            OperatingBox demand = WithRates(box, share).WithThrustShifted(shift, shiftRate);
            if (inner.TauDot.Contains(demand.TauDot) && inner.PhiDot.Contains(demand.PhiDot)
                && inner.ThetaDot.Contains(demand.ThetaDot))
            {
                fits = low = share;
            }
            else
            {
                high = share;
            }
        }

        return WithRates(box, fits);
    }

    private static double SafeAsin(double opposite, double hypotenuse) =>
        hypotenuse > opposite ? PortableMath.Asin(opposite / hypotenuse) + Rounding : PortableMath.HalfPi;

    private static OperatingBox WithRates(OperatingBox box, double share)
    {
        box.TauDot = Extent.Around(0, share * box.TauDot.Magnitude);
        box.PhiDot = Extent.Around(0, share * box.PhiDot.Magnitude);
        box.ThetaDot = Extent.Around(0, share * box.ThetaDot.Magnitude);
        return box;
    }
}
