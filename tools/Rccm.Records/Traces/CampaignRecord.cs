namespace Rccm.Records.Traces;

/// <summary>campaign.json: many runs on consecutive seeds, the first of which is the setup's.</summary>
/// <param name="Setup">What all runs share.</param>
/// <param name="Summaries">One for each controller, the certified one first.</param>
/// <param name="Runs">By controller, then by seed.</param>
internal sealed record CampaignRecord(RunSetup Setup, IReadOnlyList<CampaignSummary> Summaries, IReadOnlyList<CampaignRun> Runs);

/// <param name="Seed">Replays this run.</param>
/// <param name="Controller">Which one flew it.</param>
/// <param name="Wind">The kind that it had.</param>
/// <param name="MassScale">The true mass over the vehicle file's.</param>
/// <param name="LagScale">The true lag of the rate loop over the vehicle file's.</param>
/// <param name="NoiseScale">The true noise over the vehicle file's.</param>
/// <param name="Verdict">How it went.</param>
internal sealed record CampaignRun(
    long Seed, string Controller, string Wind, double MassScale, double LagScale, double NoiseScale, RunVerdict Verdict)
{
    /// <summary>The rate loop's true delay, the motors' true lag and the true drag, each over the vehicle file's.</summary>
    public double? DelayScale { get; init; }

    /// <inheritdoc cref="DelayScale"/>
    public double? MotorLagScale { get; init; }

    /// <inheritdoc cref="DelayScale"/>
    public double? DragScale { get; init; }
}

/// <summary>One controller's runs, added up.</summary>
internal sealed record CampaignSummary
{
    public required string Controller { get; init; }

    public required int Runs { get; init; }

    public required int Completed { get; init; }

    public required int Refused { get; init; }

    public required int Collisions { get; init; }

    /// <summary>Runs that left the tube, certified or not.</summary>
    public required int LeftTube { get; init; }

    /// <summary>Runs that left the tube, the bounds or a fence within their conditions.</summary>
    public int BrokenPromises { get; init; }

    /// <summary>Runs whose world was set up within the stated conditions. Null in the record of an earlier release.</summary>
    public int? WithinConditions { get; init; }

    /// <summary>Runs that oscillated.</summary>
    public int Oscillated { get; init; }

    /// <summary>In rad/s: the largest of the runs' <see cref="RunVerdict.RmsRollPitchRate"/>.</summary>
    public double LargestRmsRollPitchRate { get; init; }

    /// <summary>In ticks.</summary>
    public required long FalseGuarantees { get; init; }

    /// <summary>In ticks.</summary>
    public required long EstimatorExcursions { get; init; }

    public required double LargestEstimatorError { get; init; }

    /// <summary>Of all ticks of tracking.</summary>
    public required double CertifiedShare { get; init; }

    /// <summary>Of each run's largest error over the tube's radius, among the runs that tracked at all.</summary>
    public required Spread ErrorOverTube { get; init; }

    /// <summary>
    /// The run to look at first: one with a false guarantee, a broken promise, a collision, an oscillation, or the largest error.
    /// </summary>
    public required long WorstSeed { get; init; }

    /// <summary>On the nine-state model: the most of each tube that any run used.</summary>
    public IReadOnlyDictionary<string, double>? TubeUse { get; init; }

    public static CampaignSummary Of(IReadOnlyList<CampaignRun> runs)
    {
        RunVerdict[] all = [.. runs.Select(run => run.Verdict)];
        return new()
        {
            Controller = runs[0].Controller,
            Runs = all.Length,
            Completed = all.Count(run => run.Completed),
            Refused = all.Count(run => run.Outcome == "refused"),
            Collisions = all.Count(run => run.Collided),
            LeftTube = all.Count(run => run.LeftTube),
            BrokenPromises = all.Count(run => run.BrokePromise),
            WithinConditions = all.Count(run => run.WithinConditions),
            Oscillated = all.Count(run => run.Oscillated),
            LargestRmsRollPitchRate = all.Max(run => run.RmsRollPitchRate),
            FalseGuarantees = all.Sum(run => run.FalseGuarantees),
            EstimatorExcursions = all.Sum(run => run.EstimatorExcursions),
            LargestEstimatorError = all.Max(run => run.LargestEstimatorError),
            CertifiedShare = (double)all.Sum(run => run.CertifiedTicks) / Math.Max(1, all.Sum(run => run.TrackedTicks)),
            ErrorOverTube = Spread.Of(all.Where(run => run.TrackedTicks > 0).Select(run => run.LargestError / run.Tube)),
            WorstSeed = runs.MaxBy(run =>
                (run.Verdict.FalseGuarantees, run.Verdict.BrokePromise, run.Verdict.Collided, run.Verdict.Oscillated,
                    run.Verdict.LargestError))!.Seed,
            TubeUse = all[0].TubeUse?.ToDictionary(tube => tube.Key, tube => all.Max(run => run.TubeUse![tube.Key])),
        };
    }
}
