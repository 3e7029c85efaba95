namespace Rccm.Control;

/// <summary>One tick's command, and what can be promised about it. The command is always finite and within its limits.</summary>
public readonly struct ControlOutput
{
    private readonly GuaranteeFaults faults;

    /// <summary>False in the default value, which no controller made and which must promise nothing.</summary>
    private readonly bool judged;

    internal ControlOutput(double thrust, Vec3 ratesFrd, double energy, GuaranteeFaults faults)
    {
        Thrust = thrust;
        RatesFrd = ratesFrd;
        Energy = energy;
        this.faults = faults;
        judged = true;
    }

    /// <summary>Collective thrust per unit mass, in m/s². A hover needs about 9.81.</summary>
    public double Thrust { get; }

    /// <summary>Angular rates about the forward, right and down axes, in rad/s.</summary>
    public Vec3 RatesFrd { get; }

    /// <summary>The Riemannian energy between the predicted state and its reference.</summary>
    public double Energy { get; }

    /// <summary>
    /// Every reason why this tick is not certified. The default value has <see cref="GuaranteeFaults.Unproved"/>.
    /// </summary>
    public GuaranteeFaults Faults => judged ? faults : GuaranteeFaults.Unproved;

    /// <summary>
    /// Whether the conditions of the theorem have held, and the estimate is in the tube. If the certificate is proved for the
    /// model only (see <see cref="OnboardCertificate.CoversLoop"/>), that theorem knows nothing of lag or of the observers.
    /// </summary>
    public bool IsCertified => Faults == GuaranteeFaults.None;
}
