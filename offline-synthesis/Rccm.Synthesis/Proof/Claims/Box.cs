using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Claims;

/// <summary>
/// The envelope, mapped onto t ∈ [−1, 1]ᵈ. A variable can enter an inequality only through <see cref="Enclose(Variable)"/>,
/// so none that the envelope leaves unbounded can go unnoticed.
/// </summary>
/// <param name="plant">Whose variables these are.</param>
/// <param name="ranges">The bounded variables.</param>
/// <param name="unbounded">The error for a variable that is needed and has no range.</param>
internal sealed class Box(Plant plant, IReadOnlyDictionary<Variable, Bounds> ranges, Func<Variable, Exception> unbounded)
{
    private readonly Dictionary<Factor, Polynomial> factors = [];
    private readonly Dictionary<Expression, Polynomial> expressions = [];

    /// <summary>The variable along each axis.</summary>
    public List<Variable> Axes { get; } = [.. ranges.Keys.OrderBy(variable => variable.Index)];

    public double[] Centre => PointAt([.. Axes.Select(_ => 0.5)]);

    public Bounds this[Variable variable] => ranges[variable];

    /// <summary>The point that lies these shares of the way along the axes. Unbounded variables are zero.</summary>
    public double[] PointAt(double[] shares)
    {
        double[] point = new double[plant.Variables.Count];
        foreach ((Variable variable, double share) in Axes.Zip(shares))
        {
            (double low, double high) = ranges[variable];
            point[variable.Index] = Math.Clamp(double.Lerp(low, high, share), low, high);
        }

        return point;
    }

    /// <summary>(low + high)/2 + t·(high − low)/2.</summary>
    public Polynomial Enclose(Variable variable) => ranges.TryGetValue(variable, out Bounds range)
        ? Polynomial.Constant(((Interval)range.Low + range.High) / 2)
            + ((Interval)range.High - range.Low) / 2 * Polynomial.Coordinate(Axes.IndexOf(variable))
        : throw unbounded(variable);

    public Polynomial Enclose(Expression expression) => expressions.TryGetValue(expression, out Polynomial? known)
        ? known
        : expressions[expression] = Polynomial.Sum(expression.Terms.Select(Enclose));

    private Polynomial Enclose(Term term)
    {
        // An int is exact in a double, as a long may not be.
        Polynomial coefficient = Polynomial.Constant(checked((int)term.Coefficient));
        return term.Factors.Aggregate(coefficient, (product, factor) => product * Enclose(factor));
    }

    private Polynomial Enclose(Factor factor)
    {
        if (factors.TryGetValue(factor, out Polynomial? known))
        {
            return known;
        }

        return factors[factor] = (factor.Symbol, factor.Kind, factor.Power) switch
        {
            (Parameter parameter, FactorKind.Plain, < 0) => Polynomial.Constant((Interval)1 / parameter.Value).Pow(-factor.Power),
            (Parameter parameter, FactorKind.Plain, _) => Polynomial.Constant(parameter.Value).Pow(factor.Power),
            (Variable variable, FactorKind.Plain, > 0) => Enclose(variable).Pow(factor.Power),
            (Variable angle, FactorKind.Sine, > 0) => Polynomial.Sin(Enclose(angle)).Pow(factor.Power),
            (Variable angle, FactorKind.Cosine, > 0) => Polynomial.Cos(Enclose(angle)).Pow(factor.Power),
            _ => throw new BeyondLimitsException($"the dynamics hold {factor}"),
        };
    }
}
