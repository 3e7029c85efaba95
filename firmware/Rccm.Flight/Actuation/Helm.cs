using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Flies the reference with the contraction controller, and keeps the thrust model and the lead up to date.</summary>
internal sealed class Helm
{
    /// <summary>
    /// The controller's observers wait this long, so that they do not learn what the hover estimate is about to.
    /// </summary>
    private const double ObserverDelay = 1;

    /// <summary>
    /// In rad/s. Both autopilots' velocities drift from the slope of their positions as the vehicle manoeuvres, and smoothly, so
    /// a quick observer costs no noise. On PX4's SITL this halves the error that 2.5 leaves.
    /// </summary>
    private const double OffsetBandwidth = 12;

    private readonly VehicleProfile vehicle;
    private readonly StateTracker state;
    private readonly ThrustModel model;
    private readonly HoverEstimator hover;
    private readonly DragModel drag;
    private readonly TurnPredictor predictor;
    private readonly AngleLoopCanceller canceller;
    private double start;

    /// <summary>The throttle that the motors have reached.</summary>
    private double motors;

    public Helm(
        OnboardCertificate certificate, QuadrotorLaw law, FlightSettings settings, VehicleProfile vehicle, StateTracker state)
    {
        this.vehicle = vehicle;
        this.state = state;
        model = new ThrustModel(vehicle, certificate.Gravity);
        hover = new HoverEstimator(model);
        predictor = new TurnPredictor(vehicle.RateLag, settings.Period);
        canceller = new AngleLoopCanceller(vehicle);
        drag = vehicle.Drag();
        ControllerSettings tuning = new()
        {
            DisturbanceBound = settings.DisturbanceBound,
            Drag = drag,
            OffsetBandwidth = OffsetBandwidth,
        };
        Controller = new QuadrotorController(certificate, tuning, law);
    }

    public QuadrotorController Controller { get; }

    public ThrustModel Thrust => model;

    public bool HasStarted { get; private set; }

    public ControlOutput Output { get; private set; }

    /// <summary>What the vehicle is expected to be doing, in flight under our command.</summary>
    public Vec3 AccelerationNed => ModelledAccelerationNed + Controller.DisturbanceEstimateNed;

    private Vec3 ModelledAccelerationNed
    {
        get
        {
            Vec3 down = state.Attitude.DownNed;
            return new Vec3(0, 0, model.Gravity).Plus(-model.ThrustOf(motors), down) + drag.AccelerationNed(
                state.VelocityNed, down);
        }
    }

    /// <summary>Takes over a vehicle that has about this thrust, over a link with this delay from us to the motors.</summary>
    public void Start(double thrust, double uplinkDelay, Vec3 angleGains, double now)
    {
        HasStarted = true;
        start = now;
        motors = model.ThrottleFor(thrust);
        Controller.Lead = PortableMath.Min(vehicle.RateLag + vehicle.RateDelay + uplinkDelay, 1);
        Controller.ThrustLag = PortableMath.Min(vehicle.ThrustLag + uplinkDelay, 1);
        Controller.Reset(thrust);
        canceller.Gains = angleGains;
        predictor.Reset(now);
        hover.Start(state.VelocityNed.Z);
    }

    /// <summary>Follows the motors and the rate loop through the tick that has just passed.</summary>
    public void Advance(double throttleSent, double now, double dt)
    {
        predictor.Advance(Output.RatesFrd, now);
        if (dt > 0)
        {
            motors += (throttleSent - motors) * dt / (dt + Controller.ThrustLag);
        }
    }

    public Setpoint Step(in ReferencePoint reference, double now, double dt)
    {
        bool fresh = state.Age < Timeouts.FreshState;
        if (fresh)
        {
            hover.Update(state.VelocityNed.Z, ModelledAccelerationNed.Z, dt);
        }

        Controller.ObserversRunning = fresh && !state.Stepped && now - start > ObserverDelay;
        Controller.MaxThrust = PortableMath.Max(model.ThrustOf(VehicleProfile.HighestThrottle), model.Gravity);
        StateEstimate estimate = new()
        {
            PositionNed = state.PositionNed,
            VelocityNed = state.VelocityNed,
            Attitude = state.Attitude,
            RatesFrd = RatesOverLead(now),
        };
        Output = Controller.Step(estimate, reference, dt);
        return new Setpoint(Output.Thrust, canceller.Command(Output.RatesFrd, dt));
    }

    /// <summary>
    /// The controller looks ahead by lead × rates, so it is given the roll and pitch rates that make up the turn to come.
    /// </summary>
    private Vec3 RatesOverLead(double now)
    {
        double lead = Controller.Lead, carried = state.AttitudeCarried;
        if (lead <= 0)
        {
            return state.RatesFrd;
        }

        Vec3 turn = predictor.TurnAfter(state.RatesFrd, now - carried - (lead - vehicle.RateLag)).Plus(-carried, state.RatesFrd);
        return new Vec3(turn.X / lead, turn.Y / lead, state.RatesFrd.Z);
    }
}
