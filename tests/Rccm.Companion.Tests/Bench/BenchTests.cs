using System.Text.Json.Nodes;
using Rccm.Companion.Bench;
using Rccm.Companion.Timing;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Onboard;

namespace Rccm.Companion.Tests.Bench;

public class BenchTests
{
    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void The_ticks_that_are_timed_fly_the_recorded_plan_in_wind_and_allocate_nothing(string certificate)
    {
        OnboardCertificate law = OnboardCertificates.Load(certificate);
        var flight = new RecordedFlight(law);
        FlightLoop loop = flight.LoopAtStartOfPlan();
        int commanded = 0, certified = 0;
        double mostEnergy = 0;

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int tick = 0; tick < flight.Calls.Count; tick++)
        {
            flight.Tick(loop, flight.FirstTracked + tick);
            commanded += loop.Status.Phase == FlightPhase.Track && loop.OutboxLength > 0 ? 1 : 0;
            certified += loop.Status.Certified ? 1 : 0;
            mostEnergy = Math.Max(mostEnergy, loop.Status.Energy);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.InRange(commanded, 2990, 3010);
        Assert.InRange(certified, 0.9 * commanded, commanded);

        // On the model, μ/λ is the most energy that a disturbance of 1 m/s² gives.
        Assert.InRange(mostEnergy, 0.04 * law.Mu / law.Lambda, loop.Status.EnergyBound);
        Assert.Equal(flight.Calls[^1].State.Attitude, loop.Controller.Loop.Readings.Attitude);
    }

    [Theory]
    [InlineData(50, 10, "holds 250 Hz")]
    [InlineData(50, 100, "woke the loop too late")]
    [InlineData(1500, 0, "cannot hold 250 Hz")]
    public void The_verdict_tells_a_slow_computer_from_a_busy_one(double micros, int slips, string verdict)
    {
        var each = new DurationSummary(micros, micros, micros, micros);

        var report = new BenchReport(each, 2, each, 6, each, 0, new LoopTiming(750, slips, each, each, 0, 0));

        Assert.Contains(verdict, report.Lines().First());
        Assert.Equal(verdict == "holds 250 Hz", report.Holds250Hz);
    }

    [Fact]
    public void A_run_reports_the_figures_that_scripts_rely_on()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        var flight = new RecordedFlight(OnboardCertificates.Load("flight"));

        JsonObject json = new BoardBench(flight, TestContext.Current.CancellationToken).Run().ToJson();

        Assert.True((double)json["law_median_us"]! > 0 && (double)json["tick_median_us"]! > 0);
        Assert.Equal(0, (double)json["allocated_bytes_per_tick"]!);
        Assert.Equal(Control.Geodesic.DefaultMaxEvaluations, (int)json["law_cold_evaluations"]!);
    }
}
