using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Hands the controller its state, and turns its answer into a setpoint that suits the autopilot.</summary>
internal sealed class Helm
{
    /// <summary>A longer delay each way, in seconds, is past what any loop can predict over.</summary>
    private const double LongestDelay = 0.15;

    private readonly StateTracker state;
    private readonly AngleLoopCanceller canceller;

    public Helm(
        OnboardCertificate certificate, QuadrotorLaw law, ControllerSettings settings, VehicleProfile vehicle, StateTracker state)
    {
        this.state = state;
        Thrust = new ThrustModel(vehicle, certificate.Gravity);
        canceller = new AngleLoopCanceller(vehicle);
        Controller = new QuadrotorController(certificate, settings, law);
    }

    public QuadrotorController Controller { get; }

    public ThrustModel Thrust { get; }

    public bool HasStarted { get; private set; }

    public ControlOutput Output { get; private set; }

    /// <summary>Takes over a vehicle that has about this thrust, over a link with these delays, in seconds.</summary>
    public void Start(double thrust, double uplink, double stateAge, Vec3 angleGains)
    {
        HasStarted = true;
        Controller.Reset(thrust, PortableMath.Min(uplink, LongestDelay), PortableMath.Min(stateAge, LongestDelay));
        canceller.Gains = angleGains;
    }

    public Setpoint Step(in ReferencePoint reference, bool beforePlan, double dt)
    {
        Controller.ObserversRunning = state.Age < Timeouts.FreshState && !state.Stepped;
        Controller.Trimming = beforePlan;
        Controller.MaxThrust = PortableMath.Max(Thrust.ThrustOf(VehicleProfile.HighestThrottle) / Thrust.Learnt, Thrust.Gravity);
        StateEstimate estimate = new()
        {
            PositionNed = state.PositionNed,
            VelocityNed = state.VelocityNed,
            Attitude = state.Attitude,
            RatesFrd = state.RatesFrd,
        };
        Output = Controller.Step(estimate, reference, dt);

        // The thrust model takes over the gain that the command allows for, so that a hand-over has it too.
        Thrust.Learnt = Controller.ThrustGain;
        return new Setpoint(Output.Thrust * Thrust.Learnt, canceller.Command(Output.RatesFrd, dt));
    }
}
