#if !NANOFRAMEWORK && !CORTEX_M
using System;
using System.Collections.Generic;
using System.Linq;

namespace Rccm.Control;

/// <summary>
/// Bounds what a loop does on every vehicle of a set, with the errors that its own feedback makes inside it. docs/guarantee.md
/// has the argument. It belongs to one thread at a time.
/// </summary>
internal sealed class RobustAnalysis(VehicleSet set, NoiseSpectra? noise, double gravity)
{
    /// <summary>For the ends of the responses, which are followed down to a thousandth, and for rounding.</summary>
    private const double Slack = 1.005;

    /// <summary>About how much more the proof finds than the worst of the hardest corners.</summary>
    private const double Underestimate = 1.06;

    /// <summary>The impulses that make the states of the starting box, and how large each must be.</summary>
    private static readonly (Probe Probe, double Size)[] StartBox =
    [
        (Probe.StartPosition, LoopProof.StartPosition), (Probe.StartVelocity, LoopProof.StartVelocity),
        (Probe.Departure, LoopProof.StartAcceleration), (Probe.Drift, LoopProof.StartWind),
        (Probe.OffsetDrift, LoopProof.StartOffset), (Probe.Fast, LoopProof.StartInnovation),
        (Probe.Offset, LoopProof.StartInnovation), (Probe.VelocityNoise, LoopProof.StartInnovation * Tolerances.NoiseLag),
        (Probe.PositionNoise, LoopProof.StartInnovation * Tolerances.NoiseLag),
    ];

    private readonly Responses responses = new(set.Period);
    private readonly TrueAxis[] hardest = [.. set.Hardest(set.LongestDeadTime)];

    public LoopProof Prove(LoopGains gains)
    {
        var loop = new SampledLoop(gains, set);
        TrueAxis[] corners = [.. set.Corners(set.LongestDeadTime)];
        var weights = new Responses(set.Period);
        if (Survey(loop, corners, () => weights.RaiseTo(responses)) is not { } rough
            || Survey(loop, set.ShorterDeadTimes.SelectMany(set.Hardest)) is not { } sooner)
        {
            return LoopProof.None(LatencyLimit(gains));
        }

        weights.TurnIntoWeights();
        if (Cover(loop, level: true, rough.Across.Gains, weights) is not { } across
            || Cover(loop, level: false, rough.Along.Gains, weights) is not { } along)
        {
            return LoopProof.None(LatencyLimit(gains));
        }

        double[] peaks = Table((output, input) => Slack * Math.Max(
            Peak(sooner, output, input),
            input == LoopInput.Start ? Peak(rough, output, input) : Joint(across, along, output, input)));
        return new LoopProof(peaks, Noise(gains, corners.Concat(set.Hardest(set.ShortestDeadTime)), noise), LatencyLimit(gains));
    }

    /// <summary>The same figures from a few corners alone, a hundred times as quickly. They prove nothing.</summary>
    public LoopProof Estimate(LoopGains gains) => Survey(new SampledLoop(gains, set), hardest) is { } found
        ? new LoopProof(Table((output, input) => Underestimate * Peak(found, output, input)), Noise(gains, hardest, noise), 0)
        : LoopProof.None(0);

    /// <summary>By output: the root mean square that some other noise would give, at the same few corners.</summary>
    public double[] EstimateNoise(LoopGains gains, NoiseSpectra other) => Noise(gains, hardest, other);

    /// <summary>The most latency, in whole ticks, at which the loop is stable at every corner of the set.</summary>
    public double LatencyLimit(LoopGains gains)
    {
        var loop = new SampledLoop(gains, set);
        bool Bears(double latency) => set.Corners(set.TicksAt(latency)).Reverse().All(each => loop.Respond(each, responses));
        if (Bears(LoopProof.LongestLatency))
        {
            return LoopProof.LongestLatency;
        }

        (int borne, int failed) = (0, (int)Math.Ceiling(LoopProof.LongestLatency / set.Period));
        while (failed - borne > 1)
        {
            int middle = (borne + failed) / 2;
            (borne, failed) = Bears(middle * set.Period) ? (middle, failed) : (borne, middle);
        }

        return borne * set.Period;
    }

    private static double[] Table(Func<LoopOutput, LoopInput, double> peak) =>
    [
        .. Enumerable.Range(0, LoopProof.Outputs * LoopProof.Inputs)
            .Select(cell => peak((LoopOutput)(cell / LoopProof.Inputs), (LoopInput)(cell % LoopProof.Inputs))),
    ];

    /// <summary>An input lies along one axis or the other. But turning adds an output of each, and there it may split.</summary>
    private static double Either(LoopOutput output, double across, double along) =>
        output == LoopOutput.Turning ? double.Hypot(across, along) : Math.Max(across, along);

    private static double Peak((Worst Across, Worst Along) found, LoopOutput output, LoopInput input)
    {
        double Of(Worst worst) =>
            input == LoopInput.Start ? worst.Start[(int)output] : worst.Gains[Responses.Cell((int)output, (Probe)input)];
        return Either(output, Of(found.Across), Of(found.Along));
    }

    /// <summary>
    /// The two axes answer differently, and an input may turn from one to the other as it pleases. Norms with a common weight add
    /// in squares whatever it does. The remainders add as they are, which is convex, and so is worst with each at an end.
    /// </summary>
    private static double Joint(Covered across, Covered along, LoopOutput output, LoopInput input)
    {
        int cell = Responses.Cell((int)output, (Probe)input);
        (double a, double b) = (across.Norms[cell], along.Norms[cell]);
        double ra = Math.Min(across.Grid.Remainder(across.Bound, (int)output, (Probe)input), a);
        double rb = Math.Min(along.Grid.Remainder(along.Bound, (int)output, (Probe)input), b);
        if (output != LoopOutput.Turning)
        {
            return Math.Min(Math.Max(a, b) + (Math.Max(ra, rb) / 2), double.Hypot(across.Gains[cell], along.Gains[cell]));
        }

        double With(double x, double y) => double.Hypot(a - x, b - y) + double.Hypot(x, y);
        return Math.Min(Math.Max(Math.Max(With(ra, 0), With(0, rb)), With(ra, rb)), across.Gains[cell] + along.Gains[cell]);
    }

    private static void Raise(double[] table, double[] other)
    {
        for (int i = 0; i < table.Length; i++)
        {
            table[i] = Math.Max(table[i], other[i]);
        }
    }

    /// <summary>The worst of some vehicles on each axis. Null if the loop is unstable on one.</summary>
    private (Worst Across, Worst Along)? Survey(SampledLoop loop, IEnumerable<TrueAxis> vehicles, Action? each = null)
    {
        (Worst across, Worst along) = (new(), new());
        foreach (TrueAxis vehicle in vehicles)
        {
            if (!loop.Respond(vehicle, responses))
            {
                return null;
            }

            each?.Invoke();
            Worst worst = vehicle.IsLevel ? across : along;
            Raise(worst.Gains, responses.Integrals());
            (double[] settled, double[] ever) = (responses.Largest(LoopProof.SettlingTime), responses.Largest(0));
            for (int output = 0; output < LoopProof.Outputs; output++)
            {
                (double late, double early) = (0, 0);
                foreach ((Probe probe, double size) in StartBox)
                {
                    late += size * settled[Responses.Cell(output, probe)];
                    early += size * ever[Responses.Cell(output, probe)];
                }

                worst.Start[output] = Math.Max(worst.Start[output], Math.Max(late, LoopProof.TrimmedShare * early));
            }
        }

        return (across, along);
    }

    /// <summary>Every vehicle of one axis, and the overshooting corners besides. Null if they cannot be bounded.</summary>
    private Covered? Cover(SampledLoop loop, bool level, double[] roughGains, Responses weights)
    {
        var grid = new AxisGrid(set.Range(level, set.LongestDeadTime), roughGains);
        List<(double[] Gains, double[] Norms)> found = [];
        foreach (TrueAxis vehicle in grid.Nodes.Concat(level ? set.Overshooting(set.LongestDeadTime) : []))
        {
            if (!loop.Respond(vehicle, responses))
            {
                return null;
            }

            found.Add((responses.Integrals(), responses.WeightedNorms(weights)));
        }

        if (grid.Bound([.. found[..grid.Nodes.Count].Select(each => each.Gains)]) is not { } bound)
        {
            return null;
        }

        var covered =
            new Covered(grid, bound, [.. bound], grid.Between([.. found[..grid.Nodes.Count].Select(each => each.Norms)], bound));
        foreach ((double[] gains, double[] norms) in found[grid.Nodes.Count..])
        {
            Raise(covered.Gains, gains);
            Raise(covered.Norms, norms);
        }

        return covered;
    }

    /// <summary>
    /// Where a spectrum does not say along which axis its noise lies, all of it is put to the worse one. A disturbance that is
    /// divided between the axes acts on both at once.
    /// </summary>
    private double[] Noise(LoopGains gains, IEnumerable<TrueAxis> vehicles, NoiseSpectra? spectra)
    {
        static double[] None() => new double[LoopProof.Outputs];
        (double[] Whole, double[] Disturbed) across = (None(), None()), along = (None(), None());
        foreach (TrueAxis vehicle in spectra is null ? [] : vehicles)
        {
            (double[] whole, double[] disturbed) = new NoiseResponse(gains, set, vehicle).RootMeanSquares(spectra!, gravity);
            Raise((vehicle.IsLevel ? across : along).Whole, whole);
            Raise((vehicle.IsLevel ? across : along).Disturbed, disturbed);
        }

        double Size(int i) => spectra?.Axial is null || (LoopOutput)i == LoopOutput.Turning
            ? Either((LoopOutput)i, across.Whole[i], along.Whole[i])
            : Math.Max(double.Hypot(across.Whole[i], along.Disturbed[i]), double.Hypot(across.Disturbed[i], along.Whole[i]));
        return [.. Enumerable.Range(0, LoopProof.Outputs).Select(Size)];
    }

    /// <summary>Of some vehicles: a table of peak gains, and by output the most that is left of a start in the box.</summary>
    private sealed class Worst
    {
        public double[] Gains { get; } = new double[Responses.Signals * Responses.Stride];

        public double[] Start { get; } = new double[LoopProof.Outputs];
    }

    /// <summary>
    /// Of all vehicles on one axis: the grid's own bound, and the peak gains and weighted norms with all corners.
    /// </summary>
    private sealed record Covered(AxisGrid Grid, double[] Bound, double[] Gains, double[] Norms);
}
#endif
