using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design.Polynomials;

/// <summary>A direction of state or input, as coefficients of unit vectors, and its parity.</summary>
internal sealed record Mode(int Parity, params (int Index, double Coefficient)[] Parts);

/// <summary>
/// The plant's mirrors that a design's envelope and weights also have. The problem is convex, so the mean of a solution and its
/// mirror image is a solution: nothing is lost by looking among symmetric ones only. A parity has one bit a mirror, set if
/// that mirror changes the sign.
/// </summary>
internal sealed class Symmetry(MetricDesign design)
{
    private readonly Mirror[] mirrors = [.. design.Plant.Mirrors.Where(mirror => Holds(mirror, design))];

    public IReadOnlyList<Mode> StateModes =>
        [.. design.Plant.States.Select(state => new Mode(ParityOf(state), (state.Index, 1)))];

    /// <summary>
    /// Inputs that a mirror swaps are replaced by their sum, which it keeps, and their difference, which it flips.
    /// </summary>
    public IReadOnlyList<Mode> InputModes => [.. design.Plant.Inputs.Select(InputMode)];

    public int ParityOf(Variable variable) => Bits(mirror => mirror.Flipped.Contains(variable));

    /// <summary>Whether a grid may leave out the negative half of this variable's range. One variable a mirror may.</summary>
    public bool Halves(Variable variable) =>
        int.IsPow2(ParityOf(variable))
        && design.Plant.MetricVariables.FirstOrDefault(other => ParityOf(other) == ParityOf(variable)) == variable;

    private static bool Holds(Mirror mirror, MetricDesign design) =>
        mirror.Flipped.All(variable => !design.Envelope.TryGetValue(variable, out var bounds) || bounds.Low == -bounds.High)
        && (mirror.Swapped is not var (first, second)
            || (design.Weights.GetValueOrDefault(first) == design.Weights.GetValueOrDefault(second)
                && !design.Envelope.ContainsKey(first) && !design.Envelope.ContainsKey(second)));

    private Mode InputMode(Variable input)
    {
        int firstInput = design.Plant.States.Count;
        bool Swaps(Mirror mirror) => mirror.Swapped?.First == input || mirror.Swapped?.Second == input;
        if (mirrors.FirstOrDefault(Swaps)?.Swapped is not var (first, second))
        {
            return new Mode(ParityOf(input), (input.Index - firstInput, 1));
        }

        return input == first
            ? new Mode(ParityOf(input), (first.Index - firstInput, 1), (second.Index - firstInput, 1))
            : new Mode(ParityOf(input) ^ Bits(Swaps), (first.Index - firstInput, 1), (second.Index - firstInput, -1));
    }

    private int Bits(Func<Mirror, bool> test) => mirrors.Select((mirror, bit) => test(mirror) ? 1 << bit : 0).Sum();
}
