using Rccm.Control;
using Rccm.Flight;
using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;
using Rccm.Sim.Winds;
using Rccm.Trials.Adversaries;
using Rccm.Trials.Baselines;
using Rccm.Trials.Judging;

namespace Rccm.Trials;

/// <summary>
/// Flies the bare law, at 250 Hz, on the model that the certificate is about. Here every tube is a theorem, so each is measured:
/// one that is left on a plan that closes refutes the certificate, its proof or the law. The drag along the plan is
/// the nominal disturbance w*, and the wind is w − w*.
/// </summary>
internal sealed class NineStateTrial(Scenario scenario, Referee referee)
{
    private const double Period = 0.004;

    private readonly QuadrotorLaw law = BaselineSwitch.CreateLaw(scenario) ?? scenario.Onboard.CreateLaw();
    private readonly DragModel drag = scenario.Drag;
    private readonly Adversary? adversary = scenario.World.Wind == WindKind.Worst
        ? new(ImpulseResponse.Of(scenario.Onboard.CreateLaw(), scenario.Onboard.Gravity), scenario.World.Seed)
        : null;

    private readonly PlanLimits limits =
        new(scenario.Onboard, scenario.Allowances.WholeWind, estimateLimit: 0, estimateRateLimit: 0);
    private readonly TubeMeter meter = new(scenario);
    private readonly bool windIsWithin = Promise.WindExcuse(scenario) is null;
    private readonly Wind wind =
        scenario.World.Recording ?? Wind.Create(scenario.World.Wind, scenario.World.WindBound, scenario.World.Seed);

    /// <summary>Whether the plan with its tubes has stayed inside the envelope so far.</summary>
    private bool closes = true;

    public Run Fly(CancellationToken cancel)
    {
        ModelState start = NominalAt(0).State;
        NineStateModel body = new(start.PositionNed.ToSim(), start.VelocityNed.ToSim(), start.Attitude.ToSim());
        for (long tick = 0; tick * Period <= scenario.Plan.Duration; tick++)
        {
            cancel.ThrowIfCancellationRequested();
            body = Step(body, tick * Period);
        }

        Run run = referee.Conclude([]);
        return run with { Record = run.Record with { Verdict = run.Record.Verdict with { TubeUse = meter.Use } } };
    }

    private NominalPoint NominalAt(double seconds) =>
        NominalPoint.From(scenario.Plan.Sample(seconds), scenario.Onboard.Gravity, drag, Vec3.Zero, Vec3.Zero);

    private NineStateModel Step(NineStateModel body, double seconds)
    {
        NominalPoint nominal = NominalAt(seconds);
        var state = new ModelState(body.PositionNed.ToFlight(), body.VelocityNed.ToFlight(), body.Thrust.ToFlight());
        LawResult result = law.Control(state, nominal, Period, out Vec3 input);
        if (adversary?.Next((state.PositionNed - nominal.State.PositionNed).Length, Period) is var (fast, drift))
        {
            wind.Steer(fast, drift);
        }

        Vector3D push = wind.Blow(seconds, Period, body.PositionNed, body.VelocityNed);
        meter.Measure(state, input, nominal, result.Energy / limits.EnergyBound);
        var truth = new Truth(body.PositionNed, body.VelocityNed, push, default, FlightMode.Companion, Crashed: false);
        referee.Observe(new Claim(StatusOf(seconds, state, nominal, result), state.Attitude, input), truth);
        Vector3D planned = NominalAt(seconds + (Period / 2)).DisturbanceNed.ToSim();
        return body.Step(input.ToSim(), planned + push, scenario.Onboard.Gravity, Period);
    }

    /// <summary>
    /// The claim rests on the theorem's premises alone: the energy is not consulted, or it could never be false.
    /// </summary>
    private FlightStatus StatusOf(double seconds, in ModelState state, in NominalPoint nominal, in LawResult result)
    {
        bool premisesHold = scenario.Onboard.IsProved && scenario.Controller == ControllerKind.Rccm && windIsWithin;
        closes &= limits.Admits(OperatingBox.At(nominal.State.Attitude, nominal.Input));
        return new()
        {
            Time = seconds,
            Phase = FlightPhase.Track,
            Outcome = FlightOutcome.Completed,
            Certified = premisesHold && closes,
            Doubts = !premisesHold ? Doubts.Unproved : closes ? Doubts.None : Doubts.OutsideEnvelope,
            PositionNed = state.PositionNed,
            ReferencePositionNed = nominal.State.PositionNed,
            Tube = limits.PositionTube,
            Energy = result.Energy,
            EnergyBound = limits.EnergyBound,
            Commanding = true,
        };
    }
}
