using System.Text.Json;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Logs;
using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Trials.Baselines;
using Rccm.Trials.Goals;

namespace Rccm.Trials.Judging;

/// <summary>Holds each tick's claim against the truth, and gives the verdict.</summary>
internal sealed class Referee(Scenario scenario, bool keepTrace)
{
    private readonly List<TraceRow> trace = [];
    private readonly List<RunEvent> events = [];
    private readonly ClearanceWatch? clearance = scenario.Scene.Solids.Count == 0
        ? null
        : new(new(scenario.Scene.Solids), scenario.Scene.VehicleRadius ?? scenario.Vehicle.Radius);

    private readonly ClearanceWatch? bounds = scenario.Scene.Limits.Count == 0
        ? null
        : new(new(scenario.Scene.Limits), scenario.Scene.VehicleRadius ?? scenario.Vehicle.Radius);

    private readonly PadWatch pads = new(scenario);
    private readonly RoomWatch? room = scenario.Goals is null ? null : new(scenario);
    private readonly OscillationWatch oscillation = new(scenario);
    private FlightStatus last;
    private FlightMode mode;
    private RunEvent? firstDoubt;
    private Doubts doubts;
    private double? trackingSince, trackingUntil;
    private long trackedTicks, certifiedTicks, leashedTicks, falseGuarantees, estimatorExcursions;
    private double largestError, squaredErrors, largestEstimatorError;
    private bool collided, leftBounds, promised;

    public void Observe(in Claim claim, in Truth truth)
    {
        ref readonly FlightStatus status = ref claim.Status;
        Vec3 offset = truth.PositionNed.ToFlight() - status.ReferencePositionNed;
        if (status.Phase == FlightPhase.Track)
        {
            Score(status, offset.Length, truth.EstimatorErrorNed.Length);
            leashedTicks += claim.IsLeashed ? 1 : 0;
            promised |= !status.Doubts.HasFlag(Doubts.OutsideEnvelope);
            WatchRates(status, truth);
            WatchBounds(status, truth.PositionNed.ToFlight());
        }

        // Written so that a NaN counts against the claim.
        if (status.Certified && !(offset.Length <= status.Tube))
        {
            double aboutEstimate = status.Tube - Math.Max(scenario.Conditions.PositionError, 0);
            Blame(status, excused: (offset + truth.EstimatorErrorNed.ToFlight()).Length <= aboutEstimate);
        }

        if (status.Certified && room?.InTheWay(status) is { } obstacle && ++falseGuarantees == 1)
        {
            events.Add(new(status.Time, $"simulator: FALSE GUARANTEE: certified, but the tube reaches {obstacle}"));
        }

        WatchCollisions(status, truth);
        if (keepTrace)
        {
            Narrate(status, truth);
            trace.Add(RowOf(claim, truth));
        }

        last = status;
    }

    public Run Conclude(IReadOnlyList<string> refusals, Escort? escort = null)
    {
        last.Outcome = escort is { HasArrived: true } ? FlightOutcome.Completed : last.Outcome;
        IEnumerable<RunEvent> faults = scenario.World.Faults
            .Where(fault => trackingSince + fault.At <= last.Time)
            .Select(fault => new RunEvent(trackingSince!.Value + fault.At, $"simulator: fault {FaultText.Format(fault)}"));
        var record = new RunRecord
        {
            Setup = scenario.Describe(),
            Verdict = Verdict(refusals) with { Goals = escort?.Goals },
            Limits = scenario.Certificate.Envelope.ToDictionary(limit => limit.Key, limit =>
                new[] { limit.Value.Low, limit.Value.High }),
            Terms = keepTrace && !scenario.NineState && scenario.ControllerSettings is var settings
                ? FlightTerms.Of(new TubeBudget(scenario.Onboard, settings), settings)
                : null,
            Events = [.. faults.Concat(events).Concat(escort?.Events ?? []).OrderBy(each => each.Time)],
            Obstacles = keepTrace ? scenario.Scene.Meshes(scenario.Plan) : [],
        };
        return new(record, trace);
    }

    private TraceRow RowOf(in Claim claim, in Truth truth) => new()
    {
        Time = claim.Status.Time,
        Phase = Names.Of(claim.Status.Phase),
        Certified = IsCertified(claim.Status),
        PositionNed = truth.PositionNed.ToFlight(),
        ReferenceNed = claim.Status.ReferencePositionNed,
        VelocityNed = truth.VelocityNed.ToFlight(),
        EstimateNed = claim.Status.PositionNed,
        Tube = claim.Status.Tube,
        Energy = claim.Status.Energy,
        EnergyBound = claim.Status.EnergyBound,
        WindNed = truth.WindNed.ToFlight(),
        DisturbanceNed = claim.Status.DisturbanceNed,
        Attitude = claim.Attitude,
        Input = claim.Input,
        RatesFrd = claim.Status.RatesFrd,
        Throttle = claim.Status.Throttle,
        FlownThrottle = truth.Power.Throttle,
        TiltResidual = claim.Status.TiltResidual,
        Latency = claim.Status.Latency,
        Charge = truth.Power.Charge,
        Clearance = clearance?.GapAt(truth.PositionNed.ToFlight()) ?? 0,
    };

    /// <summary>The flight code does not know the scene, and vouches for the tube alone.</summary>
    private bool IsCertified(in FlightStatus status) => status.Certified && scenario.Obstruction is null;

    private void Score(in FlightStatus status, double error, double estimatorError)
    {
        (trackingSince, trackingUntil) = (trackingSince ?? status.Time, status.Time);
        trackedTicks++;
        certifiedTicks += IsCertified(status) ? 1 : 0;
        doubts = firstDoubt is null ? status.Doubts : doubts;
        firstDoubt ??= IsCertified(status) ? null : new(status.Time, WhyDoubted(status.Doubts));
        largestError = Math.Max(largestError, error);
        squaredErrors += error * error;
        largestEstimatorError = Math.Max(largestEstimatorError, estimatorError);
    }

    private void Blame(in FlightStatus status, bool excused)
    {
        if ((excused ? ++estimatorExcursions : ++falseGuarantees) == 1)
        {
            events.Add(new(status.Time, excused
                ? "simulator: the estimator's error has put the vehicle outside the tube"
                : "simulator: FALSE GUARANTEE: certified, but outside the tube"));
        }
    }

    private void WatchCollisions(in FlightStatus status, in Truth truth)
    {
        clearance?.Observe(pads.Raised(truth.PositionNed.ToFlight(), status.Tube));
        if (!collided && (truth.Crashed || clearance?.Least <= 0))
        {
            collided = true;
            events.Add(new(status.Time, truth.Crashed ? "simulator: crashed into the ground" : "simulator: hit an obstacle"));
        }
    }

    private void WatchRates(in FlightStatus status, in Truth truth)
    {
        if (oscillation.Observe(status, truth.WindNed))
        {
            events.Add(new(status.Time, "simulator: the vehicle oscillates"));
        }
    }

    private void WatchBounds(in FlightStatus status, Vec3 positionNed)
    {
        // A fence has walls, so only a flight that starts on its wrong side can be there without having met one.
        bounds?.Observe(pads.Raised(positionNed, status.Tube, scenario.Scene.Bounds.Max.Z));
        if (!leftBounds
            && (bounds?.Least <= 0 || (trackedTicks == 1 && !scenario.Scene.Fences.All(fence => fence.Allows(positionNed)))))
        {
            leftBounds = true;
            events.Add(new(status.Time, "simulator: left the bounds, or crossed a fence"));
        }
    }

    private void Narrate(in FlightStatus status, in Truth truth)
    {
        if (status.Notice.Length > 0)
        {
            events.Add(new(status.Time, status.Notice.ToString()));
        }

        if (truth.Mode != mode)
        {
            events.Add(new(status.Time, $"autopilot: {Names.Of(mode = truth.Mode)} mode"));
        }
    }

    private RunVerdict Verdict(IReadOnlyList<string> refusals)
    {
        string? excuse = Promise.Excuse(scenario, largestEstimatorError);
        bool completed = last.Outcome == FlightOutcome.Completed;
        RunEvent? doubt = firstDoubt ?? (completed ? null : new(trackingUntil ?? last.Time, WhyUnfinished(refusals)));
        return new()
        {
            Outcome = last.Outcome == FlightOutcome.None
                ? "unfinished"
                : JsonNamingPolicy.SnakeCaseLower.ConvertName($"{last.Outcome}"),
            Certified = doubt is null,
            FirstDoubt = doubt,
            Doubts = (int)doubts,
            Faults = (int)last.Faults,
            Refusals = refusals,
            Seconds = last.Time,
            TrackedTicks = trackedTicks,
            CertifiedTicks = certifiedTicks,
            LeashedTicks = leashedTicks,
            Tube = last.Tube,
            LargestError = largestError,
            RmsError = Math.Sqrt(squaredErrors / Math.Max(1, trackedTicks)),
            FalseGuarantees = falseGuarantees,
            EstimatorExcursions = estimatorExcursions,
            LargestEstimatorError = largestEstimatorError,
            Collided = collided,
            LeftBounds = leftBounds,
            Obstruction = scenario.Obstruction,
            WithinConditions = excuse is null,
            ViolatedCondition = excuse,
            PlanDoesNotClose = trackedTicks > 0 && !promised,
            RmsRollPitchRate = oscillation.RmsRate,
            Oscillated = oscillation.Oscillated || last.Faults.HasFlag(Faults.Oscillating),
            LeastClearance = clearance?.Least,
        };
    }

    private string WhyDoubted(Doubts doubts) =>
        scenario.Controller != ControllerKind.Rccm ? "only the certificate's own law is ever certified"
        : scenario.Obstruction is { } obstruction ? $"the plan does not close. {obstruction}"
        : (scenario.NineState || doubts.HasFlag(Doubts.WindHigh) ? Promise.WindExcuse(scenario) : null) ?? Wording.Of(doubts);

    private string WhyUnfinished(IReadOnlyList<string> refusals) => last.Outcome switch
    {
        FlightOutcome.None => collided ? "the vehicle crashed" : "the flight code stopped before the end",
        FlightOutcome.Refused when refusals.Count > 0 => refusals[0],
        _ when last.Faults.HasFlag(Faults.BlownAway) && Promise.WindExcuse(scenario) is { } wind => wind,
        _ => last.Faults != Faults.None ? Wording.Of(last.Faults) : Wording.Of(last.Outcome),
    };
}
