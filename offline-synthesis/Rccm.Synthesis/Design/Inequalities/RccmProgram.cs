using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Design.Polynomials;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;
using static Rccm.Synthesis.Design.Polynomials.AffineMatrix;

namespace Rccm.Synthesis.Design.Inequalities;

/// <summary>
/// OPT_RCCM of Zhao et al. (arXiv 2109.04453): minimise the peak gain α from w to z = C·x + D·u, subject to
/// <code>
/// [ Ẇ − ⟨A·W + B·Y⟩ − λ·W   −B_w ]           [ λ·W         ⋆   ]
/// [ ⋆                        μ·I ] ⪰ 0,      [ C·W + D·Y   α·I ] ⪰ 0,      W ⪰ β·I.
/// </code>
/// The paper also has μ ≤ α. A larger μ only eases the first inequality, so here μ = α.
/// </summary>
internal sealed class RccmProgram : MetricProgram
{
    private readonly double lambda;
    private readonly AffineMatrix w, y;

    public RccmProgram(MetricDesign design, double lambda, double margin)
        : base(design)
    {
        this.lambda = lambda;
        Plant plant = design.Plant;
        w = Unknowns.Metric((_, _, _) => true);
        y = Unknowns.Gain();

        AffineMatrix decay = w.Rate - (Of(plant.A) * w + Of(plant.B) * y).PlusTransposed() - lambda * w;
        AffineMatrix mu = Identity(plant.Disturbances.Count, Objective);
        AffineMatrix contraction = Bordered(decay, -1 * Of(plant.Bw).Transposed, mu);

        AffineMatrix z = Weights(0, w.Rows) * w + Weights(w.Rows, y.Rows) * y;
        z = design.DepartureWeight > 0 ? z.Above(design.DepartureWeight * Departure(design.Loop!.Feedback)) : z;
        AffineMatrix alpha = Identity(z.Rows, Objective);

        // With these yardsticks a violation t costs the share t of λ and of α.
        Inequalities =
        [
            Positive(contraction - margin * Identity(contraction.Rows), Bordered(lambda * w, null, mu)),
            Positive(Bordered(lambda * w, z, alpha), Bordered(lambda * w, null, alpha)),
            LowerBound(w),
        ];
    }

    public override Certificate Draft(double[] solution) =>
        Design.Draft(lambda, solution[Objective.Offset], Unknowns.Monomials.Basis, Unknowns.Coefficients(w, solution)) with
        {
            Y = Unknowns.Coefficients(y, solution),
            YU = Design.RateScheduled
                ? [.. Design.Plant.Inputs.Select(input => Unknowns.Coefficients(y, solution, input))]
                : null,
        };

    /// <summary>δj + K·δξ: how far the law's jerk j departs from the linear feedback K on the flat coordinates ξ.</summary>
    private AffineMatrix Departure(Vec3 k)
    {
        Plant plant = Design.Plant;
        Expression[][] levels = [.. plant.FlatCoordinates.Chunk(plant.Inputs.Count)];
        Expression[] jerk = [.. levels[^1].Select(plant.RateOf)];
        AffineMatrix Varied(Expression[] rows) => Of(Expression.Jacobian(rows, plant.States)) * w;
        return Varied(jerk) + Of(Expression.Jacobian(jerk, plant.Inputs)) * y
            + k.X * Varied(levels[0]) + k.Y * Varied(levels[1]) + k.Z * Varied(levels[2]);
    }

    /// <summary>C or D: the columns of the weights for the variables with these indices in a point.</summary>
    private AffineMatrix Weights(int first, int count) => Of(
        Design.Weights.Count,
        count,
        Design.Weights
            .OrderBy(weight => weight.Key.Index)
            .Select((weight, row) => (row, Column: weight.Key.Index - first, weight.Value))
            .Where(number => number.Column >= 0 && number.Column < count));
}
