using Rccm.Formats.Certificates;
using Rccm.Records.Traces;
using Rccm.Sim.Faults;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Baselines;
using Rccm.Trials.Campaigns;

namespace Rccm.Sim.Tests.Trials;

public class CampaignTests
{
    private static readonly bool Long = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("RCCM_LONG_TESTS"));

    [Fact]
    public void On_the_nine_state_model_no_wind_leaves_any_tube_and_the_worst_comes_close_to_the_energy_bound()
    {
        CampaignSummary summary =
            new Campaign(
                Scenarios.With(CertificateFile.Load("quadrotor-scheduled")) with { NineState = true }, 1, Long ? 1000 : 40)
                .Fly(cancel: Scenarios.Cancel).Summaries[0];

        Assert.Equal((1, 0, 0), (summary.CertifiedShare, summary.FalseGuarantees, summary.LeftTube));
        Assert.All(summary.TubeUse!, tube => Assert.InRange(tube.Value, 0.1, 1));
        Assert.InRange(summary.TubeUse!["energy"], 0.6, 1);
    }

    [Theory]
    [InlineData("px4", false, 0.45)]
    [InlineData("ardupilot", false, 0.45)]
    [InlineData("px4", true, 0.60)]
    [InlineData("ardupilot", true, 0.60)]
    public void On_the_autopilot_models_no_run_leaves_its_tube_and_nearly_every_tick_is_certified(
        string autopilot, bool windy, double widest)
    {
        CampaignRecord record =
            new Campaign(Scenarios.On(autopilot, windy ? Scenarios.Windy : null), FirstSeed: 1, !Long ? 5 : windy ? 100 : 400)
            .Fly(cancel: Scenarios.Cancel);

        CampaignSummary summary = record.Summaries[0];
        Assert.True(summary is { LeftTube: 0, BrokenPromises: 0, FalseGuarantees: 0, Collisions: 0 }, $"{summary}");
        Assert.InRange(summary.CertifiedShare, 0.99, 1);
        Assert.All(record.Runs, run => Assert.True(run.Verdict.WithinConditions));

        // A vehicle that is heavier than its file's tolerance may find that the plan no longer closes, and must then land.
        Assert.All(record.Runs.Where(run => !run.Verdict.Completed), run => Assert.True(
            run.Verdict.Faults == (int)Flight.Faults.TooHeavy && run.MassScale > 1.07, $"{run}"));
        Assert.InRange(summary.Completed, 0.95 * summary.Runs, summary.Runs);
        Assert.InRange(record.Runs[0].Verdict.Tube, 0, widest);
    }

    [Fact]
    public void Random_faults_on_random_links_give_no_false_guarantee()
    {
        RunVerdict[] verdicts = [.. Enumerable.Range(1, Long ? 300 : 12).Select(seed => Scenarios.Judge(Unlucky(seed)))];

        Assert.Empty(verdicts.Index().Where(run => run.Item.FalseGuarantees > 0).Select(run => $"seed {run.Index + 1}"));
        Assert.InRange(
            verdicts.Count(verdict => verdict is { CertifiedTicks: > 0, Certified: false }),
            verdicts.Length / 2,
            verdicts.Length);
    }

    [Fact]
    public void Estimator_error_can_put_the_vehicle_outside_a_certified_tube_and_is_counted_apart()
    {
        var drifting =
            Scenarios.Demo with { Autopilot = Scenarios.Demo.Autopilot with { EstimatorError = new(Noise: 0, Drift: 2) } };

        CampaignSummary summary =
            new Campaign(drifting, 1, Runs: 4) { Wind = WindKind.Paper }.Fly(cancel: Scenarios.Cancel).Summaries[0];
        Assert.True(summary is { FalseGuarantees: 0, EstimatorExcursions: > 0, LargestEstimatorError: > 0.3 }, $"{summary}");
    }

    [Fact]
    public void A_run_depends_on_its_seed_alone_so_campaigns_split_and_replay()
    {
        var whole = new Campaign(Scenarios.Demo, FirstSeed: 40, Runs: 3);
        IReadOnlyList<CampaignRun> runs = whole.Fly(cancel: Scenarios.Cancel).Runs;

        Assert.Equal(3, runs.DistinctBy(run => run.Verdict.LargestError).Count());
        Assert.Equivalent(
            runs.Skip(1), (whole with { FirstSeed = 41, Runs = 2 }).Fly(cancel: Scenarios.Cancel).Runs, strict: true);
        Assert.Equivalent(runs[2].Verdict, Scenarios.Judge(whole.ScenarioOf(42)), strict: true);
    }

    [Fact]
    public void Baselines_fly_the_same_seeds_and_are_never_certified()
    {
        using var scratch = new Scratch();
        var campaign =
            new Campaign(Scenarios.Demo, 1, Runs: 2) { Controllers = BaselineSwitch.Comparison, Wind = WindKind.Paper };
        RunFolder.Save(scratch.Folder, campaign.Fly(cancel: Scenarios.Cancel));

        CampaignRecord record = RunFolder.LoadCampaign(scratch.Folder);
        Assert.Equal(["rccm", "ccm", "geometric", "open-loop"], record.Summaries.Select(summary => summary.Controller));
        Assert.Equal(2, record.Runs.DistinctBy(run => (run.Seed, run.MassScale, run.LagScale)).Count());
        Assert.All(record.Summaries.Skip(1), baseline => Assert.Equal(0, baseline.CertifiedShare));
        Assert.InRange(record.Summaries[2].ErrorOverTube.Worst, 0, 1);
        Assert.InRange(record.Summaries[3].ErrorOverTube.Median, 5, 1000);
    }

    /// <summary>A campaign's run on a poor link, with two faults of any kind and size that strike within half a second.</summary>
    private static Scenario Unlucky(int seed)
    {
        var noise = new Noise(seed, "unlucky");
        Scenario drawn = new Campaign(Scenarios.On(seed % 2 == 0 ? "px4" : "ardupilot"), seed, 1).ScenarioOf(seed);
        (FaultKind[] kinds, double when) = (Enum.GetValues<FaultKind>(), noise.Uniform(0, drawn.Plan.Duration + 0.5));
        Fault Any() => new(kinds[(int)noise.Uniform(0, kinds.Length)], when + noise.Uniform(0, 0.5))
        {
            Duration = Math.Exp(noise.Uniform(-3.5, 1)),
            Size = noise.Uniform(0.1, 4),
        };
        return drawn with
        {
            World = drawn.World with { Faults = [Any(), Any()] },
            Link = new()
            {
                Delay = noise.Uniform(0, 0.01),
                Jitter = noise.Uniform(0, 0.008),
                Loss = noise.Uniform(0, 0.1),
                Reordering = noise.Uniform(0, 0.1),
                Corruption = noise.Uniform(0, 0.05),
            },
        };
    }
}
