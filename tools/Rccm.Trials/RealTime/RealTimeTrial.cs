using Rccm.Companion.Links;
using Rccm.Companion.Logging;
using Rccm.Companion.Service;
using Rccm.Companion.Timing;
using Rccm.Flight;
using Rccm.Records.Traces;
using Rccm.Sim;
using Rccm.Trials.Judging;

namespace Rccm.Trials.RealTime;

/// <summary>
/// Flies a scenario by the wall clock: the flight service on one thread, the simulator on another, and a real link between
/// them. Each notes what it saw, and the two accounts are matched by time afterwards.
/// </summary>
internal sealed class RealTimeTrial : ITickObserver
{
    /// <summary>
    /// Seconds of room in the accounts for what comes before and after the plan, so that they seldom grow in flight.
    /// </summary>
    private const double Margin = 60;

    private readonly Scenario scenario;
    private readonly FlightSettings settings;
    private readonly FlightLoop loop;
    private readonly StopSchedule stops;
    private readonly SimulatedVehicle vehicle;
    private readonly List<Claim> claims;
    private readonly List<(long Micros, Truth Truth)> truths;
    private long flightEpochNanos = long.MaxValue;
    private volatile FlightPhase phase = FlightPhase.Wait;
    private volatile float planTime;

    public RealTimeTrial(Scenario scenario)
    {
        this.scenario = scenario;
        settings = scenario.FlightSettings();
        loop = scenario.CreateLoop(settings);
        stops = new(scenario, loop);
        vehicle = new(scenario.World, scenario.Autopilot, scenario.Link);
        claims = new((int)((scenario.Plan.Duration + Margin) / settings.Period));
        truths = new((int)((scenario.Plan.Duration + Margin) * 1000));
    }

    public FlightRecorder? Recorder { get; init; }

    /// <summary>Where the flight is. Any thread may ask.</summary>
    public (FlightPhase Phase, double PlanTime) Progress => (phase, planTime);

    /// <summary>Flies over UDP, on ports of the loopback interface that the system picks.</summary>
    public Run FlyOverLoopback(CancellationToken stop)
    {
        using ILink companionEnd = Link.Open("udpin://127.0.0.1:0");
        using ILink vehicleEnd = Link.Open($"udpout://127.0.0.1:{companionEnd.LocalPort}");
        return Fly(companionEnd, vehicleEnd, stop);
    }

    public Run Fly(ILink companionEnd, ILink vehicleEnd, CancellationToken stop)
    {
        // A rehearsal in lockstep has the runtime compile the whole flight beforehand, and not in the middle of a tick.
        Trial.Fly(scenario, keepTrace: false, cancel: stop);

        var host = new SimulatorHost(vehicle, vehicleEnd) { Moved = NoteTruth };
        using var landed = new CancellationTokenSource();
        Task hosting = Task.Factory.StartNew(
            () => host.Run(landed.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        FlightResult result = new FlightService(loop, settings, companionEnd) { Observers = [this], Recorder = Recorder }
            .Run(stop);
        landed.Cancel();
        hosting.GetAwaiter().GetResult();
        if (result.Error is { } error)
        {
            throw new InvalidOperationException(error.Message, error);
        }

        Run run = Judge((flightEpochNanos - host.EpochNanos) / 1000);
        return run with { Record = run.Record with { Timing = TimingOf(result.Timing) } };
    }

    void ITickObserver.OnTick(in FlightStatus status)
    {
        // This runs a little after the tick's own instant, so the earliest estimate is the best.
        flightEpochNanos = Math.Min(flightEpochNanos, Metronome.NowNanos - (long)(1e9 * status.Time));
        stops.After(status);
        claims.Add(new(status, loop.Controller));
        (phase, planTime) = (status.Phase, (float)status.PlanTime);
    }

    private static Spread SpreadOf(DurationSummary summary) =>
        new(summary.MedianUs, summary.P99Us, summary.P999Us, summary.WorstUs);

    private RunTiming TimingOf(LoopTiming timing) =>
        new(1e6 * settings.Period, timing.Ticks, timing.Slips, SpreadOf(timing.Work), SpreadOf(timing.Lateness));

    private void NoteTruth()
    {
        truths.Add((vehicle.World.NowMicros, Truth.Of(vehicle)));
        if (phase == FlightPhase.Track)
        {
            vehicle.World.BeginTracking();
        }
    }

    /// <param name="offsetMicros">The simulator's time at the flight code's first tick.</param>
    private Run Judge(long offsetMicros)
    {
        var referee = new Referee(scenario, keepTrace: true);
        int next = 0;
        foreach (Claim claim in truths.Count > 0 ? claims : [])
        {
            long micros = offsetMicros + Micros.From(claim.Status.Time);
            while (next < truths.Count - 1 && truths[next].Micros < micros)
            {
                next++;
            }

            (long noted, Truth truth) = truths[next];
            referee.Observe(
                claim, truth with { PositionNed = truth.PositionNed + (Micros.ToSeconds(micros - noted) * truth.VelocityNed) });
        }

        return referee.Conclude(loop.Refusals());
    }
}
