using System;

namespace Rccm.Control;

/// <summary>A quadrotor's certificate in the form that flies: its metric and gain, its envelope, and its tubes.</summary>
public sealed class OnboardCertificate
{
    internal OnboardCertificate()
    {
    }

    /// <summary>
    /// The radius of the position tube on the nine-state model, in metres for each m/s² of disturbance. That of a flight is
    /// <see cref="QuadrotorController.PositionTube"/>.
    /// </summary>
    public double PositionGain => Tubes.Position;

    /// <summary>Whether the file says that it was proved, and has not changed since. If not, no tick is certified.</summary>
    public bool IsProved { get; internal set; }

    /// <summary>
    /// Whether its proof is of the loop that flies, with lag, delay and the observers. If not, it is proved for the model only,
    /// and <c>rccm verify --refine</c> brings it up to date.
    /// </summary>
    public bool CoversLoop => Loop is not null;

    /// <summary>The constants of the loop around its law. Null if it is proved for the model only.</summary>
    internal LoopGains? Loop { get; set; }

    /// <summary>
    /// What has been shown of that loop on the one vehicle, and in the one wind, that it will fly in. If it is null, the loop is
    /// proved for whatever settings it is given.
    /// </summary>
    internal LoopProof? Proof { get; set; }

    /// <summary>Without a proof of the loop there is no linear feedback to hold the law to.</summary>
    internal LoopGains Gains => Loop ?? LoopGains.Usual(default, Extent.Huge);

    /// <summary>Its name, if it is a built-in one, or else an empty string.</summary>
    internal string BuiltInName { get; set; } = "";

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

    /// <summary>The same law in another loop.</summary>
    internal OnboardCertificate With(LoopGains? loop, LoopProof? proof = null)
    {
        var copy = (OnboardCertificate)MemberwiseClone();
        copy.Loop = loop;
        copy.Proof = proof;
        return copy;
    }

    /// <summary>The law for which the tubes hold: closed-form, integral, or min-norm where there is no Y.</summary>
    internal QuadrotorLaw CreateLaw()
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
    internal QuadrotorLaw CreateMinNormLaw() =>
        new PolynomialLaw(new MinNormLaw(Polynomials(), new QuadrotorDynamics(Gravity), Lambda, IsNominal ? 0 : Mu));

    private MetricData Polynomials() =>
        Metric ?? throw new InvalidOperationException("This certificate has no polynomial metric.");
}
