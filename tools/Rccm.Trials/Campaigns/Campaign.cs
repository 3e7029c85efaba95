using System.Collections.Concurrent;
using Rccm.Flight;
using Rccm.Formats.Vehicles;
using Rccm.Records.Traces;
using Rccm.Sim.Winds;
using Rccm.Trials.Baselines;

namespace Rccm.Trials.Campaigns;

/// <summary>
/// Monte Carlo runs on consecutive seeds. A run depends on its seed alone, so campaigns split and replay by seed.
/// </summary>
internal sealed record Campaign(Scenario Scenario, long FirstSeed, int Runs)
{
    /// <summary>The wind's name in the record when each run has its own kind.</summary>
    public const string MixedWind = "mixed";

    /// <summary>Null takes each kind in turn.</summary>
    public WindKind? Wind { get; init; }

    /// <summary>Scales how far the true vehicle may differ from its file. At 1 it keeps to the file's tolerances.</summary>
    public double Spread { get; init; } = 1;

    /// <summary>Draws each value at one end of its range, and never between.</summary>
    public bool AtCorners { get; init; }

    /// <summary>Each flies every seed.</summary>
    public IReadOnlyList<ControllerKind> Controllers { get; init; } = [Scenario.Controller];

    /// <summary>No run starts with a pack that preflight would refuse.</summary>
    private double ChargeNeeded { get; } = new FileChecks(
        Scenario.Onboard, Scenario.Plan, Scenario.Autopilot.AsFlown(Scenario.Vehicle).ToProfile(),
        Scenario.Conditions).ChargeNeeded;

    private string WindName => Scenario.World.Recording?.Name ?? (Wind is { } kind ? Names.Of(kind) : MixedWind);

    /// <summary>The run with this seed, to be flown alone.</summary>
    public Scenario ScenarioOf(long seed)
    {
        Variation drawn = VariationOf(seed);
        return (drawn with { Charge = Math.Max(drawn.Charge, ChargeNeeded) }).ApplyTo(Scenario).WithNoisyEstimate();
    }

    /// <summary>Flies all runs on all cores.</summary>
    /// <param name="progress">Hears how many runs are done, and of how many, from any thread.</param>
    /// <param name="cancel">Stops within a tick.</param>
    public CampaignRecord Fly(Action<int, int>? progress = null, CancellationToken cancel = default)
    {
        var runs = new CampaignRun[Controllers.Count * Runs];
        var options = new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount };
        int done = 0;
        Parallel.ForEach(Partitioner.Create(0, runs.Length, rangeSize: 1), options, range =>
        {
            runs[range.Item1] = FlyOne(Controllers[range.Item1 / Runs], FirstSeed + (range.Item1 % Runs), cancel);
            progress?.Invoke(Interlocked.Increment(ref done), runs.Length);
        });

        RunSetup setup = Scenario.Describe() with { Seed = FirstSeed, Wind = WindName };
        return new(setup, [.. runs.Chunk(Runs).Select(CampaignSummary.Of)], runs);
    }

    private Variation VariationOf(long seed) => Variation.Draw(seed, Scenario.Vehicle, Spread, Wind, AtCorners);

    private CampaignRun FlyOne(ControllerKind controller, long seed, CancellationToken cancel)
    {
        Variation drawn = VariationOf(seed);
        Scenario scenario = ScenarioOf(seed) with { Controller = controller };
        RunVerdict verdict = Trial.Fly(scenario, keepTrace: false, cancel: cancel).Record.Verdict;
        return new(seed, Names.Of(controller), scenario.Describe().Wind, drawn.Mass, drawn.Lag, drawn.Noise, verdict)
        {
            DelayScale = drawn.Delay,
            MotorLagScale = drawn.MotorLag,
            DragScale = drawn.Drag,
        };
    }
}
