using System.Runtime;
using Rccm.Companion.Timing;
using Rccm.Control;
using Rccm.Flight;

namespace Rccm.Companion.Bench;

/// <summary>Times the law and the whole tick on this computer, first back to back and then at 250 Hz as in flight.</summary>
internal sealed class BoardBench(RecordedFlight flight, CancellationToken cancel)
{
    public const string Notice = "Timing a recorded flight, for a few seconds.";

    /// <summary>Three seconds of flight.</summary>
    private const int PacedTicks = 750;

    /// <summary>Flights that are timed back to back.</summary>
    private const int Repeats = 10;

    /// <summary>
    /// The runtime has finished optimising when it has compiled nothing for this long. It is given up to ten times that.
    /// </summary>
    private const long QuietNanos = 500_000_000;

    private readonly QuadrotorLaw law = flight.Certificate.CreateLaw();
    private readonly IReadOnlyList<LawCall> hardest = flight.HardestCalls();
    private long evaluations, allocated;
    private int mostEvaluations;

    /// <summary>
    /// <paramref name="beforePacing"/> may raise the thread's priority, which the busy part before it must not have.
    /// </summary>
    public BenchReport Run(Action? beforePacing = null)
    {
        WarmUp();
        (evaluations, allocated) = (0, 0);
        DurationHistogram warm = new(), cold = new(), ticks = new();
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            TimeOnce(warm, cold, ticks);
        }

        beforePacing?.Invoke();
        return new BenchReport(
            warm.Summarize(),
            (double)evaluations / warm.Count,
            cold.Summarize(),
            mostEvaluations,
            ticks.Summarize(),
            (double)allocated / ticks.Count,
            TimePaced());
    }

    private void WarmUp()
    {
        long start = Metronome.NowNanos, lastCompiledAt = start;
        while (Metronome.NowNanos - lastCompiledAt < QuietNanos && Metronome.NowNanos - start < 10 * QuietNanos)
        {
            long compiled = JitInfo.GetCompiledMethodCount();
            TimeOnce(new(), new(), new());
            lastCompiledAt = JitInfo.GetCompiledMethodCount() == compiled ? lastCompiledAt : Metronome.NowNanos;
        }
    }

    private void TimeOnce(DurationHistogram warm, DurationHistogram cold, DurationHistogram ticks)
    {
        cancel.ThrowIfCancellationRequested();
        foreach (LawCall call in flight.Calls)
        {
            evaluations += TimeLaw(call, warm);
        }

        foreach (LawCall call in hardest)
        {
            law.Reset();
            mostEvaluations = TimeLaw(call, cold);
        }

        FlightLoop loop = flight.LoopAtStartOfPlan();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int tick = 0; tick < flight.Calls.Count; tick++)
        {
            long start = Metronome.NowNanos;
            flight.Tick(loop, flight.FirstTracked + tick);
            ticks.Add(Metronome.NowNanos - start);
        }

        allocated += GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private int TimeLaw(LawCall call, DurationHistogram durations)
    {
        (ModelState state, NominalPoint nominal) = (call.State, call.Nominal);
        long start = Metronome.NowNanos;
        LawResult result = law.Control(state, nominal, RecordedFlight.Period, out _);
        durations.Add(Metronome.NowNanos - start);
        return result.Evaluations;
    }

    /// <summary>
    /// Between paced ticks the processor sleeps and its caches cool, so each costs more than it does back to back.
    /// </summary>
    private LoopTiming TimePaced()
    {
        FlightLoop loop = flight.LoopAtStartOfPlan();
        var meter = new LoopMeter();
        using var metronome = new Metronome(TimeSpan.FromMicroseconds(RecordedFlight.PeriodMicros));
        for (int tick = 0; tick < PacedTicks; tick++)
        {
            cancel.ThrowIfCancellationRequested();
            long start = metronome.Wait();
            flight.Tick(loop, flight.FirstTracked + tick);
            meter.Add(metronome.LatenessNanos, Metronome.NowNanos - start);
        }

        return meter.Finish(metronome.Slips);
    }
}
