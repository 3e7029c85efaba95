using BenchmarkDotNet.Attributes;
using Rccm.Companion.Bench;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Onboard;

namespace Rccm.Benchmarks;

/// <summary>The law and the whole tick, as means over the flight that <c>rccm bench</c> records.</summary>
public class FlightBenchmarks
{
    /// <summary>A little fewer than the recorded plan has.</summary>
    private const int TicksPerFlight = 2900;

    private RecordedFlight flight = null!;
    private IReadOnlyList<LawCall> hardest = null!;
    private QuadrotorLaw law = null!;
    private FlightLoop loop = null!;
    private int next;

    [Params("flight", "flat")]
    public string Certificate { get; set; } = "";

    [GlobalSetup]
    public void Record()
    {
        flight = new RecordedFlight(OnboardCertificates.Load(Certificate));
        hardest = flight.HardestCalls();
        law = flight.Certificate.CreateLaw();
    }

    [IterationSetup(Target = nameof(Tick))]
    public void TakeOff() => loop = flight.LoopAtStartOfPlan();

    [Benchmark]
    public double WarmLaw() => Control(flight.Calls);

    [Benchmark]
    public double ColdLawAtTheCap()
    {
        law.Reset();
        return Control(hardest);
    }

    [Benchmark(OperationsPerInvoke = TicksPerFlight)]
    public void Tick()
    {
        for (int tick = 0; tick < TicksPerFlight; tick++)
        {
            flight.Tick(loop, flight.FirstTracked + tick);
        }
    }

    private double Control(IReadOnlyList<LawCall> calls)
    {
        next = (next + 1) % calls.Count;
        return law.Control(calls[next].State, calls[next].Nominal, RecordedFlight.Period, out _).Energy;
    }
}
