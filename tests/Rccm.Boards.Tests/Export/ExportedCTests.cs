using Rccm.Companion.Bench;
using Rccm.Control;
using Rccm.Formats.Onboard;

namespace Rccm.Boards.Tests.Export;

public class ExportedCTests
{
    private const int MostInstructions = 400_000, MostFlashBytes = 64_000, MostRamBytes = 16_000;

    [Fact]
    public void On_a_Cortex_M7_the_C_law_matches_the_managed_one_within_its_budgets() => Compare("flight", everyNth: 5);

    [Theory]
    [InlineData("flight")]
    [InlineData("quadrotor-rccm-p")]
    public void It_does_so_on_every_tick_of_the_flight(string name)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Compare(name, everyNth: 1);
    }

    private static void Compare(string name, int everyNth)
    {
        var flight = new RecordedFlight(OnboardCertificates.Load(name));
        using var board = new CortexM7Board(flight.Certificate);
        float[][] flown = [.. flight.Calls.Chunk(everyNth).Select(calls => Pack(calls[0], cold: false))];
        float[][] hardest = [.. flight.HardestCalls().Take(500 / everyNth).Select(call => Pack(call, cold: true))];
        float[] damaged = [.. flown[0]];
        damaged[8] = float.NaN;

        CortexM7Board.Outcome[] outcomes = board.Fly([.. hardest, damaged, .. flown]);

        CortexM7Board.Outcome[] inFlight = outcomes[(hardest.Length + 1)..];
        Assert.Equal(flown.Length, inFlight.Length);
        var law = new IntegralLaw(flight.Certificate.Metric!);
        double error = flown.Zip(inFlight).Max(pair => Difference(law, pair.First, pair.Second));
        double worst = outcomes.Max(outcome => outcome.Instructions);
        double ram = board.StaticRamBytes + outcomes.Max(outcome => outcome.Ram);
        float[] counts = [.. inFlight.Select(tick => tick.Instructions).Order()];
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{name}: difference {error:E1}; instructions: median {counts[counts.Length / 2]:F0}, " +
            $"worst in flight {counts[^1]:F0}, worst at the cap {worst:F0}; flash {board.FlashBytes} B; RAM {ram} B");

        Assert.InRange(error, 0, 1e-3);
        Assert.InRange(worst, 10_000, MostInstructions);
        Assert.InRange(board.FlashBytes, 1000, MostFlashBytes);
        Assert.InRange(ram, 1000, MostRamBytes);
        Assert.Equal(Geodesic.DefaultMaxEvaluations, outcomes.Max(outcome => outcome.Evaluations));
        Assert.All(outcomes, outcome => Assert.True(outcome.Input.IsFinite));
        Assert.Equal(LawResult.Failed.Faults, (GuaranteeFaults)outcomes[hardest.Length].Faults);
        Assert.Equal(new Vec3(damaged[19], damaged[20], damaged[21]), outcomes[hardest.Length].Input);
    }

    /// <summary>
    /// The largest relative difference in the feedback u − u* and in the two energies, from the same rounded arguments.
    /// </summary>
    private static double Difference(IntegralLaw law, float[] call, CortexM7Board.Outcome outcome)
    {
        double[] values = [.. call.Select(value => (double)value)], u = new double[3];
        LawResult control = law.Control(values[1..10], values[10..19], values[19..22], [], u);
        LawResult bound = law.Geodesic.Bound(values[22..31], values[31..40]);

        Assert.Equal(control.Faults | bound.Faults, (GuaranteeFaults)outcome.Faults);
        double input = (outcome.Input - Arrays.Read(u, 0)).Length / (Arrays.Read(u, 0) - Arrays.Read(values, 19)).Length;
        return Math.Max(
            input, Math.Max(Math.Abs((outcome.Energy / control.Energy) - 1), Math.Abs((outcome.Bound / bound.Energy) - 1)));
    }

    private static float[] Pack(LawCall call, bool cold)
    {
        static float[] Floats(params Vec3[] vectors) =>
            [.. vectors.SelectMany(v => new[] { (float)v.X, (float)v.Y, (float)v.Z })];
        static float[] State(ModelState x) => Floats(x.PositionNed, x.VelocityNed, x.Attitude);

        return
        [
            cold ? 1 : 0, .. State(call.State), .. State(call.Nominal.State), .. Floats(call.Nominal.Input),
            .. State(call.State), .. State(call.Nominal.State),
        ];
    }
}
