using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Proof.Arithmetic;
using static Rccm.Synthesis.Proof.Loop.LoopEquations;

namespace Rccm.Synthesis.Proof.Loop;

/// <summary>
/// Encloses the loop's exact peak gains. For the impulse response h(t) = C·e^(A·t)·B, that is |D| + ∫|h| dt. The integral is
/// taken by trapezoids, with their error bounded by |ḧ|, up to a horizon at which e^(A·t) is shown to contract, and that
/// bounds the rest. Every operation rounds outward.
/// </summary>
internal sealed class PeakGains
{
    /// <summary>2¹⁰ steps of 2⁻⁷ s. Both are exact in binary, and so is the horizon of 8 s.</summary>
    private const int Doublings = 10, Steps = 1 << Doublings;
    private const double Step = 1.0 / 128;

    private readonly LoopEquations loop;

    /// <summary>e^(A·Step·2ʲ). Every step is reached by at most ten of these, so the intervals stay narrow.</summary>
    private readonly List<Interval[][]> powers;
    private readonly Interval[][] withinStep;
    private readonly Dictionary<ClaimedOutput, Response> responses;

    /// <summary>1/(1 − q), where q is the norm of e^(A·t) at the horizon.</summary>
    private readonly Interval repeats;

    /// <exception cref="BeyondLimitsException">The loop is not shown to be stable.</exception>
    public PeakGains(LoopEquations loop)
    {
        this.loop = loop;
        withinStep = IntervalMatrix.Exp(loop.A, new Interval(0, Step));
        powers = [IntervalMatrix.Exp(loop.A, Step)];
        while (powers.Count <= Doublings)
        {
            powers.Add(powers[^1].Times(powers[^1]));
        }

        repeats = powers[^1].Norm() is < 1 and var kept
            ? 1 / (1 - (Interval)kept)
            : throw new BeyondLimitsException($"the loop's errors are not seen to shrink within {Steps * Step} s");
        responses = loop.Outputs.ToDictionary(output => output.Key, output => Respond(output.Value));
    }

    /// <summary>Holds the peak gain.</summary>
    public Interval Of(ClaimedOutput output, LoopInput input)
    {
        // An output is a norm of two signals, of which only Turning has both.
        bool turning = output == ClaimedOutput.Turning;
        (Response first, Response second) =
            (responses[turning ? ClaimedOutput.Acceleration : output], responses[ClaimedOutput.Jerk]);
        Interval Norm(Func<Response, Interval> size) => turning ? Turning(size(first), size(second)) : size(first);
        if (input == LoopInput.Start)
        {
            return new Interval(0, Norm(response => response.FromStart).High);
        }

        int i = (int)input;
        Interval low = 0, high = 0;
        for (int k = 0; k < Steps; k++)
        {
            // A norm is convex, so along a chord its mean lies between its value in the middle and the mean of its ends.
            low += Norm(response => Size(response.Impulse[k][i] + response.Impulse[k + 1][i]));
            high += Norm(response => Size(response.Impulse[k][i])) + Norm(response => Size(response.Impulse[k + 1][i]));
        }

        Interval direct = Norm(response => Size(response.Direct[i])), bend = Norm(response => response.ChordError[i]);
        return new Interval(
            (direct + low * (Step / 2) - bend).Low,
            (direct + high * (Step / 2) + bend + Norm(response => response.Tail[i])).High);
    }

    private static Interval Size(Interval value) => new(Math.Max(0, Math.Max(value.Low, -value.High)), value.Magnitude);

    /// <summary>√(c² + (j/Ω + s·c)²), for sizes c and j.</summary>
    private static Interval Turning(Interval acceleration, Interval jerk)
    {
        Interval across = jerk / LoopProof.TurningRate + LoopProof.TurningSlope * acceleration;
        Interval square = acceleration * acceleration + across * across;
        return new(Math.BitDecrement(Math.Sqrt(Math.Max(square.Low, 0))), Math.BitIncrement(Math.Sqrt(square.High)));
    }

    private static Interval Weighted(Interval[] row, Func<int, double> weight) =>
        Interval.Sum(row.Select((entry, state) => (Interval)entry.Magnitude * weight(state)));

    /// <summary>row·e^(A·k·Step), for k from 0 to the horizon.</summary>
    private Interval[][] Along(Interval[] row)
    {
        var rows = new Interval[Steps + 1][];
        rows[0] = row;
        for (int k = 1; k <= Steps; k++)
        {
            int doubling = int.Log2(k);
            rows[k] = rows[k - (1 << doubling)].Times(powers[doubling]);
        }

        return rows;
    }

    private Response Respond(Interval[] output)
    {
        // bends[k] holds the second derivative of rows throughout step k. A chord misses by Step²/8 of it, and by Step²/12 on
        // average.
        Interval[][] rows = Along(output[..States]);
        Interval[][] bends = Along(output[..States].Times(loop.A).Times(loop.A).Times(withinStep));
        double[] Largest(Func<int, double> weight) =>
        [
            .. Enumerable.Range(0, Steps).Select(k =>
                (Math.Max(Weighted(rows[k], weight).High, Weighted(rows[k + 1], weight).High)
                    + Weighted(bends[k], weight) * (Step * Step / 8)).High),
        ];

        // Past the horizon, the response is that of the first 8 s to a state that has shrunk each time.
        double[] perState = Largest(_ => 1), fromBox = Largest(state => StartBox[state]);
        Interval area = Interval.Sum(perState.Select(size => (Interval)size)) * Step;
        Interval[][] left = powers[^1].Times(loop.B), bentImpulse = bends.Times(loop.B);
        Interval late = (Interval)perState.Max() * powers[^1].Max(row => Weighted(row, state => StartBox[state]).High);
        double settled = Math.Max(fromBox[(int)(LoopProof.SettlingTime / Step)..].Max(), late.High);
        return new Response(
            output[States..],
            rows.Times(loop.B),
            [.. Enumerable.Range(0, Inputs).Select(i =>
                Interval.Sum(bentImpulse[..Steps].Select(row => (Interval)row[i].Magnitude)) * (Step * Step * Step) / 12)],
            [.. Enumerable.Range(0, Inputs).Select(i => area * left.Max(row => row[i].Magnitude) * repeats)],
            Math.Max(settled, ((Interval)fromBox.Max() * LoopProof.TrimmedShare).High));
    }

    /// <summary>Of one signal. All but the last are by input.</summary>
    /// <param name="Direct">D.</param>
    /// <param name="Impulse">h at each step.</param>
    /// <param name="ChordError">The most that ∫|h − its chords| dt can be.</param>
    /// <param name="Tail">The most that ∫|h| dt can be past the horizon.</param>
    /// <param name="FromStart">The most that a state in the box leaves once it has settled, or a trimmed one at any time.</param>
    private sealed record Response(
        Interval[] Direct, Interval[][] Impulse, Interval[] ChordError, Interval[] Tail, Interval FromStart);
}
