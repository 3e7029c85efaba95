using System;

namespace Rccm.Control;

/// <summary>A quadrotor's certificate in the form that flies: its metric and gain, its envelope, and its tubes.</summary>
public sealed class OnboardCertificate
{
    internal OnboardCertificate()
    {
    }

    /// <summary>The radius of the position tube in metres, for each m/s² of disturbance.</summary>
    public double PositionGain => Tubes.Position;

    /// <summary>Whether the file says that it was proved, and has not changed since. If not, no tick is certified.</summary>
    public bool IsProved { get; internal set; }

    /// <summary>The digest of the file, or an empty string if it had none that matched.</summary>
    internal string Digest { get; set; } = "";

    internal double Gravity { get; set; }

    /// <summary>λ and μ of the promise dE/dt ≤ −λ·E + μ·|w − w*|².</summary>
    internal double Lambda { get; set; }

    /// <inheritdoc cref="Lambda"/>
    internal double Mu { get; set; }

    /// <summary>Whether this is a plain CCM, which promises dE/dt ≤ −2λ·E where there is no disturbance.</summary>
    internal bool IsNominal { get; set; }

    /// <summary>The box on which the certificate's claims hold.</summary>
    internal OperatingBox StatedEnvelope { get; set; }

    /// <summary>
    /// The part of that box in which the controller's default limits change no command. A plan must close in this part, since
    /// the theorem says nothing of a command that was cut short.
    /// </summary>
    internal OperatingBox Envelope
    {
        get
        {
            // The limit is on roll and pitch together, so each gets the side of the square within that circle.
            Extent rates = Extent.Around(0, ControllerSettings.DefaultMaxTiltRate / PortableMath.Sqrt(2));
            OperatingBox box = StatedEnvelope;
            box.Tau = box.Tau.Within(new Extent(ControllerSettings.DefaultMinThrust, Extent.Huge));
            box.PhiDot = box.PhiDot.Within(rates);
            box.ThetaDot = box.ThetaDot.Within(rates);
            return box;
        }
    }

    internal TubeGains Tubes { get; set; } = new();

    /// <summary>Null if the metric is the closed-form one, or lives in native code.</summary>
    internal MetricData? Metric { get; set; }

    /// <summary>Null unless the metric is the closed-form one.</summary>
    internal FlatGains? Flat { get; set; }

    /// <summary>The law for which the tubes hold: closed-form, integral, or min-norm where there is no Y.</summary>
    internal CertifiedLaw CreateLaw()
    {
        if (Flat is not null)
        {
            return new FlatLaw(Flat, StatedEnvelope);
        }

        return Polynomials().Y.Length == 0 ? CreateMinNormLaw() : new PolynomialLaw(new IntegralLaw(Polynomials()));
    }

    /// <summary>
    /// The least feedback that keeps the energy's promise. The state tubes hold for it; the input tubes do not.
    /// </summary>
    internal CertifiedLaw CreateMinNormLaw() =>
        new PolynomialLaw(new MinNormLaw(Polynomials(), new QuadrotorDynamics(Gravity), Lambda, IsNominal ? 0 : Mu));

    private MetricData Polynomials() =>
        Metric ?? throw new InvalidOperationException("This certificate has no polynomial metric.");
}
