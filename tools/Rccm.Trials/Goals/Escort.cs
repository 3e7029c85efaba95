using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Plans;
using Rccm.Guiding;
using Rccm.Guiding.Plans;
using Rccm.Planning;
using Rccm.Records.Traces;
using Rccm.Sim;
using Rccm.Sim.Links;

namespace Rccm.Trials.Goals;

/// <summary>The real guide in a lockstep flight, on a link of its own. Its planning takes no simulated time.</summary>
internal sealed class Escort
{
    /// <summary>The seconds for which the last hover is watched, and one whose guide was killed.</summary>
    private const double Hover = 1, Abandoned = 2 * PlanDesk.Silence;

    private readonly Scenario scenario;
    private readonly IReadOnlyList<TimedGoal> script;
    private readonly List<Goal> given = [];
    private readonly ImpairedLink up, down;
    private long nowMicros;
    private double flightTime, restingSince;
    private Vec3 lastReference;

    public Escort(Scenario scenario, GoalScript goals, FlightSettings settings)
    {
        (this.scenario, script) = (scenario, goals.For(scenario));
        var quality = new LinkQuality { Loss = goals.Loss, Delay = goals.Delay };
        up = new(quality with { Baud = goals.Baud }, new Noise(scenario.World.Seed, "plans"));
        down = new(quality, new Noise(scenario.World.Seed, "reports"));
        var conditions = StatedConditions.Of(scenario.Conditions);
        var problem =
            new PlanningProblem(scenario.Onboard, scenario.Autopilot.AsFlown(scenario.Vehicle), scenario.Scene, conditions);
        Guide = new Guide(
            new GuideSetup(scenario.Plan, scenario.Vehicle)
            {
                Flight = (settings.TargetSystem, settings.OwnComponent),
                Own = settings.Guide!,
            },
            new Airspace(problem, scenario.Plan),
            bytes => up.Send(bytes, nowMicros),
            text => Events.Add(new(flightTime, $"guide: {text}")));
    }

    public Guide Guide { get; }

    public List<RunEvent> Events { get; } = [];

    public double LastGoalAt => script.Count > 0 ? script[^1].Time : 0;

    public IReadOnlyList<GoalRecord> Goals =>
    [
        .. script.Select((goal, i) =>
            (goal.Time, Place: Frames.FromNed(scenario.Scene.Frame, goal.PositionNed), Goal: given.ElementAtOrDefault(i)))
            .Select(each => new GoalRecord(
                each.Time, [each.Place.X + 0.0, each.Place.Y + 0.0, each.Place.Z + 0.0],
                each.Goal is { IsOpen: false } ? Names.Of(each.Goal.State) : GoalRecord.Unfinished,
                each.Goal is { State: GoalState.Refused } ? each.Goal.Reason : null)),
    ];

    /// <summary>
    /// Whether the vehicle has come to rest and no goal is left. It would hover there until it was sent on, so the run is over.
    /// </summary>
    public bool HasArrived { get; private set; }

    public bool TryTransmit(long micros, out ArraySegment<byte> bytes) => up.TryReceive(micros, out bytes);

    /// <summary>Runs the guide after a tick of the flight.</summary>
    public void Step(long micros, in FlightStatus status, ArraySegment<byte> sent)
    {
        (nowMicros, flightTime) = (micros, status.Time);
        double tracked = status.Phase >= FlightPhase.Track ? status.PlanTime : -1;
        bool killed = tracked >= scenario.Goals!.KilledAt;
        bool settled = killed || (script.Count > 0 && given.Count == script.Count && !given.Any(goal => goal.IsOpen));
        bool rests = status.Phase == FlightPhase.Track && (status.ReferencePositionNed - lastReference).Length == 0;
        (lastReference, restingSince) = (status.ReferencePositionNed, rests && settled ? restingSince : status.Time);
        HasArrived =
            status.Time - restingSince >= (killed ? Abandoned : Hover) && (killed || tracked >= Guide.Conductor.Course.End);
        if (killed)
        {
            return;
        }

        for (down.Send(sent, micros); down.TryReceive(micros, out ArraySegment<byte> bytes);)
        {
            Guide.Receive(bytes);
        }

        while (given.Count < script.Count && tracked >= script[given.Count].Time)
        {
            given.Add(Guide.GoTo(script[given.Count].PositionNed));
        }

        Guide.Step(Micros.ToSeconds(micros));
    }
}
