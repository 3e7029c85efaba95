using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;

namespace Rccm.Companion.Bench;

/// <summary>The arguments of one tick's call to the law.</summary>
internal sealed record LawCall(ModelState State, NominalPoint Nominal);

/// <summary>
/// One flight from boot to the end of a lively plan in wind. The flight code is deterministic, so feeding a new loop the same
/// bytes flies the same flight again, with no vehicle in the way of the stopwatch.
/// </summary>
internal sealed class RecordedFlight
{
    public const long PeriodMicros = 4000;
    public const double Period = PeriodMicros * 1e-6;

    private const double LegSeconds = 3;
    private const int MostTicks = 20_000;

    private static readonly Vec3[] Corners =
        [new(0, 0, -1), new(1.5, 1, -1.5), new(0, 2, -1.2), new(-1.5, 1, -1.7), new(0, 0, -1)];

    private readonly List<byte[]> received = [];
    private readonly List<LawCall> calls = [];

    public RecordedFlight(OnboardCertificate certificate)
    {
        Certificate = certificate;
        var vehicle = new BenchVehicle(certificate.Gravity);
        var recorder = new Recorder(certificate.CreateLaw());
        FlightLoop loop = NewLoop(recorder);
        while (loop.Status.Phase != FlightPhase.Hold)
        {
            if (loop.Status.Phase == FlightPhase.Done || received.Count > MostTicks)
            {
                throw new RefusalException(
                    $"This certificate could not fly the benchmark's plan. {string.Join(" ", loop.Refusals())}");
            }

            received.Add(vehicle.Exchange(loop.Outbox, loop.OutboxLength, Period));
            Tick(loop, received.Count - 1);
            if (loop.Status.Phase == FlightPhase.Track)
            {
                FirstTracked = calls.Count == 0 ? received.Count - 1 : FirstTracked;
                calls.Add(new LawCall(recorder.State, recorder.Nominal));
            }
        }
    }

    public OnboardCertificate Certificate { get; }

    /// <summary>The number of the tick on which the plan begins.</summary>
    public int FirstTracked { get; }

    /// <summary>One for each tick on the plan.</summary>
    public IReadOnlyList<LawCall> Calls => calls;

    /// <summary>A new loop, flown up to the tick before <see cref="FirstTracked"/>.</summary>
    public FlightLoop LoopAtStartOfPlan()
    {
        FlightLoop loop = NewLoop(Certificate.CreateLaw());
        for (int tick = 0; tick < FirstTracked; tick++)
        {
            Tick(loop, tick);
        }

        return loop;
    }

    /// <summary>A whole tick, from bytes in to bytes out.</summary>
    public void Tick(FlightLoop loop, int tick)
    {
        byte[] bytes = received[tick];
        loop.Receive(bytes, 0, bytes.Length, tick * PeriodMicros);
        loop.Tick(tick * PeriodMicros);
    }

    /// <summary>
    /// States far outside the envelope, from which a cold start takes the law the most evaluations that were seen.
    /// </summary>
    public IReadOnlyList<LawCall> HardestCalls()
    {
        var random = new Random(1);
        QuadrotorLaw law = Certificate.CreateLaw();
        double Within(double size) => size * ((2 * random.NextDouble()) - 1);
        Vec3 Vector(double size) => new(Within(size), Within(size), Within(size));

        LawCall Thrown(LawCall call)
        {
            var far = new ModelState(
                call.State.PositionNed + Vector(2), Vector(8), call.State.Attitude + new Vec3(Within(5), Within(1), Within(1)));
            return call with { State = far };
        }

        int Evaluations(LawCall call)
        {
            law.Reset();
            return law.Control(call.State, call.Nominal, Period, out _).Evaluations;
        }

        return [.. calls.Select(Thrown).GroupBy(Evaluations).MaxBy(group => group.Key)!];
    }

    /// <summary>From rest to rest along 35s⁴ − 84s⁵ + 70s⁶ − 20s⁷.</summary>
    private static TrajectoryPiece Leg(Vec3 from, Vec3 to)
    {
        double[] shape = [0, 0, 0, 0, 35, -84, 70, -20];
        double[] Axis(double start, double end) =>
            [.. shape.Select((term, power) => power == 0 ? start : (end - start) * term / Math.Pow(LegSeconds, power))];

        return new TrajectoryPiece(LegSeconds, Axis(from.X, to.X), Axis(from.Y, to.Y), Axis(from.Z, to.Z), []);
    }

    private FlightLoop NewLoop(QuadrotorLaw law) => new(
        new FlightSettings { Arm = true, FlyUncertified = true, IgnoreLinkLimits = true, GiveUpDistance = 0, Period = Period },
        BenchVehicle.Profile,
        Certificate,
        new Trajectory([.. Corners.Zip(Corners.Skip(1), Leg)]),
        law);

    private sealed class Recorder(QuadrotorLaw law) : QuadrotorLaw
    {
        public ModelState State { get; private set; }

        public NominalPoint Nominal { get; private set; }

        public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
        {
            (State, Nominal) = (state, nominal);
            return law.Control(state, nominal, dt, out input);
        }

        public override void Reset() => law.Reset();
    }
}
