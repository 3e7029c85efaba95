namespace Rccm.Control;

/// <summary>
/// Turns the law's τ̇ into a thrust command. With a lead T the law steers σ = τ + T·τ̇, so the thrust τ that the vehicle should
/// have follows σ with that lag. The command runs ahead of τ by the motors' own lag, which it thereby cancels.
/// </summary>
internal sealed class ThrustIntegrator
{
    /// <summary>τ, in m/s².</summary>
    public double Present { get; private set; }

    /// <summary>σ, in m/s².</summary>
    public double Led { get; private set; }

    /// <summary>What to ask of the motors until the next step.</summary>
    public double Command { get; private set; }

    public void Reset(double thrust) => Present = Led = Command = thrust;

    /// <summary>False if a limit cut in. The integrator does not wind up past it.</summary>
    public bool Step(double tauDot, double dt, double lead, double motorLag, Extent range)
    {
        double wanted = Led + (dt * tauDot);
        Led = range.Clamp(wanted);

        // τ̇ = (σ − τ) / T by a backward Euler step. The command is held, so it aims at the middle of the step.
        double rate = lead + dt > 0 ? (Led - Present) / (lead + dt) : 0;
        double command = Present + ((motorLag + (dt / 2)) * rate);
        Present += dt * rate;
        Command = range.Clamp(command);
        return range.Contains(wanted) && range.Contains(command);
    }
}
