using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Hands the controller its state, and turns its answer into a setpoint that suits the autopilot.</summary>
internal sealed class ControlAdapter
{
    /// <summary>A longer delay each way, in seconds, is past what any loop can predict over.</summary>
    private const double LongestDelay = 0.15;

    private readonly StateTracker state;
    private readonly AngleLoopCanceller canceller;

    public ControlAdapter(
        OnboardCertificate certificate, QuadrotorLaw law, ControllerSettings settings, VehicleProfile vehicle, StateTracker state)
    {
        this.state = state;
        Thrust = new ThrustModel(vehicle, certificate.Gravity);
        canceller = new AngleLoopCanceller(vehicle);
        Controller = new QuadrotorController(certificate, settings, law);
        Readings = Controller.Loop.Readings;
    }

    public QuadrotorController Controller { get; }

    public TubeBudget Budget => Controller.Loop.Budget;

    /// <summary>Of the last step.</summary>
    public LoopReadings Readings { get; private set; }

    /// <summary>By what has been learnt.</summary>
    public double HoverThrottle => Thrust.ThrottleFor(Thrust.Gravity / Readings.ThrustGain);

    public ThrustModel Thrust { get; }

    public bool HasStarted { get; private set; }

    public ControlOutput Output { get; private set; }

    /// <summary>Takes over a vehicle. The first four arguments are those of <see cref="TrackingLoop.Reset"/>.</summary>
    public void Start(double thrust, double measuredGain, double uplink, double stateAge, Vec3 angleGains)
    {
        HasStarted = true;
        Controller.Loop.Reset(
            thrust, measuredGain, PortableMath.Min(uplink, LongestDelay), PortableMath.Min(stateAge, LongestDelay));
        Readings = Controller.Loop.Readings;
        canceller.Gains = angleGains;
    }

    public Setpoint Step(in ReferencePoint reference, bool beforePlan, double dt)
    {
        Controller.ObserversRunning = state.Age < Timeouts.FreshState && !state.Stepped;
        Controller.Loop.Trimming = beforePlan;
        Controller.Loop.MaxThrust = PortableMath.Max(Thrust.ThrustOf(VehicleProfile.HighestThrottle), Thrust.Gravity);
        StateEstimate estimate = new()
        {
            PositionNed = state.PositionNed,
            VelocityNed = state.VelocityNed,
            Attitude = state.Attitude,
            RatesFrd = state.RatesFrd,
        };
        Output = Controller.Step(estimate, reference, dt);
        Readings = Controller.Loop.Readings;
        return new Setpoint(Output.Thrust, canceller.Command(Output.RatesFrd, dt));
    }

    /// <summary>The command of <see cref="Leveller"/>, for the thrust that has been learnt.</summary>
    public Setpoint Level()
    {
        Setpoint level = Leveller.Step(state, Thrust.Gravity);
        return new Setpoint(level.Thrust / Readings.ThrustGain, level.RatesFrd);
    }

    /// <inheritdoc cref="TrackingLoop.Unsettle"/>
    public void Unsettle() => Controller.Loop.Unsettle();
}
