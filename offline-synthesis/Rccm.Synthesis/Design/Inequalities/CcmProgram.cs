using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Sdp;
using Rccm.Synthesis.Design.Polynomials;
using Rccm.Synthesis.Plants;
using static Rccm.Synthesis.Design.Polynomials.AffineMatrix;

namespace Rccm.Synthesis.Design.Inequalities;

/// <summary>
/// The baseline of Singh et al., "Robust feedback motion planning via contraction theory": minimise the condition number κ of a
/// metric that contracts, without disturbance, in every direction that the inputs cannot reach:
/// <code>B⊥ᵀ·(Ẇ − ⟨A·W⟩ − 2λ·W)·B⊥ ⪰ 0,      β·I ⪯ W ⪯ κ·β·I.</code>
/// The block B⊥ᵀ·W·B⊥ may not depend on a state that an input drives, so the condition does not depend on the input.
/// </summary>
/// <remarks>
/// Many metrics have the least κ, and their tubes differ severalfold. So that the baseline is a fair one, ties go to the metric
/// with the smallest first tube, which is √(reach/stiffness)/λ for C·W·Cᵀ ⪯ reach·β·I and W ⪰ stiffness·β·B_w·B_wᵀ.
/// </remarks>
internal sealed class CcmProgram : MetricProgram
{
    /// <summary>
    /// Reach and stiffness are at most about κ, so this is about the largest share of κ that the ties can cost.
    /// </summary>
    private const double TieWeight = 0.01;

    private readonly double lambda;
    private readonly AffineMatrix w;

    public CcmProgram(MetricDesign design, double lambda, double margin)
        : base(design)
    {
        this.lambda = lambda;
        Plant plant = design.Plant;
        int[] undriven = UndrivenStates(design);
        w = Unknowns.Metric((row, column, term) =>
            !undriven.Contains(row) || !undriven.Contains(column)
            || plant.MetricVariables.Zip(term.Powers).All(each => each.Second == 0 || undriven.Contains(each.First.Index)));

        double beta = design.WLowerBound;
        AffineMatrix decay = Within(undriven, w.Rate - (Of(plant.A) * w).PlusTransposed() - 2 * lambda * w);
        AffineMatrix ceiling = beta * Identity(w.Rows, Objective);

        Field reach = Unknowns.Scalar(), stiffness = Unknowns.Scalar();
        int[] tube = [.. plant.Outputs[0].Variables.Select(state => state.Index)];
        AffineMatrix push = Congruent(Of(plant.Bw), beta * Identity(plant.Disturbances.Count, stiffness));

        Unused = [.. plant.Inputs, .. plant.Disturbances];
        TieBreaks = [(reach, TieWeight), (stiffness, -TieWeight)];
        Inequalities =
        [
            Positive(decay - margin * beta * Identity(decay.Rows), Within(undriven, 2 * lambda * w)),
            Positive(ceiling - w, ceiling),
            LowerBound(w),
            Positive(beta * Identity(tube.Length, reach) - Within(tube, w), Within(tube, w)),
            Positive(w - push, w),
        ];
    }

    public override Certificate Draft(double[] solution) =>
        Design.Draft(lambda, null, Unknowns.Monomials.Basis, Unknowns.Coefficients(w, solution));

    /// <summary>T·S·Tᵀ, for a symmetric S.</summary>
    private static AffineMatrix Congruent(AffineMatrix t, AffineMatrix symmetric) => t * (t * symmetric).Transposed;

    /// <summary>The rows and columns of these states.</summary>
    private static AffineMatrix Within(int[] states, AffineMatrix symmetric) =>
        Congruent(Of(states.Length, symmetric.Rows, states.Select((state, row) => (row, state, 1.0))), symmetric);

    private static int[] UndrivenStates(MetricDesign design)
    {
        Plant plant = design.Plant;
        int[] undriven = [.. plant.States.Select(state => state.Index).Where(row => plant.B[row].All(gain => gain.IsZero))];
        bool constant = !plant.B.SelectMany(row => row).SelectMany(gain => gain.Variables).Any();
        return constant && undriven.Length == plant.States.Count - plant.Inputs.Count
            ? undriven
            : throw new InputException(
                design.Source, "the method 'ccm' needs a constant B that drives as many states as there are inputs.");
    }
}
