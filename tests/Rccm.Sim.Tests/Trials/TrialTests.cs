using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Baselines;

namespace Rccm.Sim.Tests.Trials;

public class TrialTests
{
    [Theory]
    [InlineData("ideal")]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void The_demo_is_flown_certified_and_clear_of_its_obstacles(string autopilot)
    {
        RunVerdict verdict = Scenarios.Judge(Scenarios.On(autopilot));

        Assert.Null(verdict.FirstDoubt);
        Assert.True(
            verdict is { Completed: true, Collided: false, LeftTube: false, LargestError: > 0.005 and < 0.3 }, $"{verdict}");
    }

    [Fact]
    public void The_papers_plan_in_the_papers_wind_stays_within_the_papers_tube()
    {
        var plan = PlanFile.Load(Needs.Shared("reference/quadrotor-rccm-p-plan-nwu.csv"));
        var scenario = new Scenario(plan, Scenarios.Demo.Certificate, BuiltInVehicles.Paper);

        RunVerdict verdict = Scenarios.Judge(scenario with
        {
            World = scenario.World with { Wind = WindKind.Paper },
            Autopilot = new AutopilotSettings(AutopilotKind.Ideal).Prepared(),
        });
        Assert.True(verdict is { Completed: true, LargestError: < 0.32 }, $"{verdict}");
    }

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void Every_fault_ends_the_certification_and_none_gives_a_false_guarantee(string autopilot)
    {
        Scenario scenario = Scenarios.On(autopilot);
        foreach (FaultKind kind in Enum.GetValues<FaultKind>())
        {
            RunVerdict verdict = Scenarios.Judge(scenario with { World = scenario.World with { Faults = [new(kind, At: 2)] } });
            Assert.True(verdict is { Certified: false, FalseGuarantees: 0, CertifiedTicks: >= 500 }, $"{kind}: {verdict}");
        }
    }

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void A_link_with_every_mild_defect_at_once_is_flown_inside_the_tube(string autopilot)
    {
        RunVerdict verdict = Scenarios.Judge(Scenarios.On(autopilot) with
        {
            Link = new() { Delay = 0.002, Jitter = 0.003, Loss = 0.02, Reordering = 0.02, Corruption = 0.02, Baud = 921_600 },
        });

        Assert.True(verdict is { Completed: true, LeftTube: false, FalseGuarantees: 0, CertifiedShare: > 0.9 }, $"{verdict}");
    }

    [Fact]
    public void The_worst_wind_keeps_the_energy_higher_than_any_other()
    {
        static double Energy(WindKind wind) => Trial
            .Fly(Scenarios.On("none") with { World = Scenarios.Bounded.World with { Wind = wind } }, cancel: Scenarios.Cancel)
            .Trace.Average(row => row.Energy / row.EnergyBound);

        Assert.Equal(WindKind.Worst, Enum.GetValues<WindKind>().MaxBy(Energy));
        Assert.InRange(Energy(WindKind.None), 0, 0.01);
    }

    [Fact]
    public void Open_loop_follows_the_plan_in_calm_air_and_drifts_away_in_wind()
    {
        Scenario open = Scenarios.On("none") with { Controller = ControllerKind.OpenLoop };

        Assert.InRange(Scenarios.Judge(open with { World = open.World with { Wind = WindKind.None } }).LargestError, 0, 0.05);
        Assert.InRange(Scenarios.Judge(open).LargestError / (open.Plan.Duration * open.Plan.Duration / 2), 0.8, 1);
    }

    [Fact]
    public void The_min_norm_law_keeps_the_energy_and_the_position_in_bounds_in_the_worst_wind()
    {
        RunVerdict verdict = Scenarios.Judge(Scenarios.With(Formats.Certificates.CertificateFile.Load("quadrotor-scheduled")) with
        {
            NineState = true,
            Controller = ControllerKind.MinNorm,
            World = Scenarios.Bounded.World with { Wind = WindKind.Worst },
        });

        Assert.InRange(verdict.TubeUse!["energy"], 0.5, 1);
        Assert.InRange(verdict.TubeUse["position"], 0.1, 1);
    }

    [Fact]
    public void A_run_is_saved_and_read_back_and_comes_out_the_same_every_time()
    {
        using var scratch = new Scratch();
        Scenario scenario = Scenarios.Demo with
        {
            World = Scenarios.Demo.World with { Wind = WindKind.Dryden, Faults = [FaultText.Parse("gust@1:2x0.5")] },
            PlanName = "\"<b>é</b>\n",
        };
        Run run = Trial.Fly(scenario, cancel: Scenarios.Cancel);
        RunFolder.Save(scratch.PathOf("a"), run);
        RunFolder.Save(scratch.PathOf("b"), Trial.Fly(scenario, cancel: Scenarios.Cancel));

        Assert.All([RunFolder.TraceName, RunFolder.RunName], name =>
            Assert.True(
                File.ReadAllBytes(scratch.PathOf($"a/{name}")).SequenceEqual(File.ReadAllBytes(scratch.PathOf($"b/{name}")))));
        (RunRecord Record, IEnumerable<TraceRow> Trace) read = RunFolder.LoadRun(scratch.PathOf("a"));
        Assert.Equivalent(run.Record, read.Record, strict: true);
        Assert.Equal(["gust@1:2x0.5"], read.Record.Setup.Faults);
        Assert.Equal(run.Record.Verdict.LargestError, read.Trace.Where(row => row.Phase == "track").Max(row => row.Error), 1e-5);
        Assert.Equal(run.Trace.Select(row => (row.Phase, row.Certified)), read.Trace.Select(row => (row.Phase, row.Certified)));
    }

    [Theory]
    [InlineData("gust", "NAME@SECONDS")]
    [InlineData("link-los@1", "link-loss")]
    [InlineData("gust@-1", "time")]
    [InlineData("gust@1:NaN", "duration")]
    [InlineData("gust@1x", "size")]
    public void A_mistyped_fault_is_explained(string text, string hint) =>
        Assert.Contains(hint, Assert.Throws<InputException>(() => FaultText.Parse(text)).Message);
}
