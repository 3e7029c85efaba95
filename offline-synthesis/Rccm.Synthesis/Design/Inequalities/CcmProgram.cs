using Rccm.Formats;
using Rccm.Formats.Certificates;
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
internal sealed class CcmProgram : MetricProgram
{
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

        AffineMatrix annihilator = Of(undriven.Length, w.Rows, undriven.Select((state, row) => (row, state, 1.0)));
        AffineMatrix Projected(AffineMatrix symmetric) => annihilator * (annihilator * symmetric).Transposed;
        AffineMatrix decay = Projected(w.Rate - (Of(plant.A) * w).PlusTransposed() - 2 * lambda * w);
        AffineMatrix ceiling = design.WLowerBound * Identity(w.Rows, Objective);

        Unused = [.. plant.Inputs, .. plant.Disturbances];
        Inequalities =
        [
            Positive(decay - margin * design.WLowerBound * Identity(decay.Rows), Projected(2 * lambda * w)),
            Positive(ceiling - w, ceiling),
            LowerBound(w),
        ];
    }

    public override Certificate Draft(double[] solution) =>
        Design.Draft(lambda, null, Unknowns.Monomials.Basis, Unknowns.Coefficients(w, solution));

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
