using Rccm.Synthesis.Design.Inequalities;
using Rccm.Synthesis.Design.Polynomials;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design.Grids;

/// <summary>Evenly spaced values of one variable, in rising order.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Values">Its values.</param>
/// <param name="IsCurved">False if the inequality is affine in the variable, so that its two ends suffice.</param>
internal sealed record Axis(Variable Variable, double[] Values, bool IsCurved);

/// <summary>A grid over those variables of the envelope that one inequality depends on, without the mirror images.</summary>
internal sealed class Grid
{
    private readonly int dimension;

    /// <param name="program">The program.</param>
    /// <param name="inequality">One of its inequalities.</param>
    /// <param name="refinement">Into how many parts to cut each step of the design's grid.</param>
    public Grid(MetricProgram program, Inequality inequality, int refinement = 1)
    {
        MetricDesign design = program.Design;
        Plant plant = design.Plant;
        dimension = plant.Variables.Count;
        Expression[] expressions = [.. ExpressionsIn(program, inequality)];
        Axis AxisOf(Variable variable)
        {
            bool curved = plant.MetricVariables.Contains(variable) || !expressions.All(each => each.IsAffineIn(variable));
            int points = design.GridPoints.GetValueOrDefault(variable, plant.GridPoints(variable, design.Degree));
            int steps = curved ? (points - 1) * refinement : 1;
            (double low, double high) = design.Envelope[variable];
            IEnumerable<int> kept =
                Enumerable.Range(0, steps + 1).Where(i => 2 * i >= steps || !program.Unknowns.Symmetry.Halves(variable));
            return new Axis(variable, [.. kept.Select(i => double.Lerp(low, high, (double)i / steps))], curved);
        }

        IEnumerable<Variable> variables = plant.MetricVariables.Concat(expressions.SelectMany(each => each.Variables));
        Axes = [.. variables.Except(program.Unused).OrderBy(variable => variable.Index).Select(AxisOf)];
        Count = Axes.Aggregate(1, (count, axis) => checked(count * axis.Values.Length));
    }

    public IReadOnlyList<Axis> Axes { get; }

    public int Count { get; }

    public IEnumerable<double[]> Points => Enumerable.Range(0, Count).Select(PointAt);

    /// <summary>A point by its number, in which the first axis runs fastest. The variables without an axis are zero.</summary>
    public double[] PointAt(int index)
    {
        double[] point = new double[dimension];
        foreach (Axis axis in Axes)
        {
            (index, int place) = Math.DivRem(index, axis.Values.Length);
            point[axis.Variable.Index] = axis.Values[place];
        }

        return point;
    }

    /// <summary>The numbers of the points one step away along a curved axis.</summary>
    public IEnumerable<int> Neighbours(int index)
    {
        int stride = 1;
        foreach (Axis axis in Axes)
        {
            int place = index / stride % axis.Values.Length;
            if (axis.IsCurved && place > 0)
            {
                yield return index - stride;
            }

            if (axis.IsCurved && place < axis.Values.Length - 1)
            {
                yield return index + stride;
            }

            stride *= axis.Values.Length;
        }
    }

    /// <summary>
    /// All that multiplies a polynomial in the metric's variables: coefficients, the rates in Ẇ, and the inputs in Y.
    /// </summary>
    private static IEnumerable<Expression> ExpressionsIn(MetricProgram program, Inequality inequality)
    {
        Plant plant = program.Design.Plant;
        MatrixFunction matrix = inequality.Matrix;
        bool hasRate = matrix.Addends.Any(addend => addend.Channel == Monomials.RateChannel);
        IEnumerable<Variable> inputs = matrix.Addends
            .SelectMany(addend => addend.Field?.Terms ?? [])
            .Select(term => program.Unknowns.Monomials.Terms[term].Input)
            .OfType<Variable>()
            .Distinct();
        return
        [
            .. matrix.Factors,
            .. plant.MetricVariables.Where(_ => hasRate).Select(variable => plant.Dynamics[variable.Index]),
            .. inputs.Select(input => (Expression)input),
        ];
    }
}
