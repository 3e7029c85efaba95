namespace Rccm.Synthesis.Plants.Symbolic;

/// <summary>
/// A polynomial in variables, their sines and cosines, and parameters, with whole-number coefficients. Its algebra and its
/// derivatives are exact, so the solver can evaluate at points the very dynamics that the proof bounds over boxes.
/// </summary>
internal sealed class Expression
{
    private readonly Term[] terms;

    private Expression(IEnumerable<Term> terms) =>
        this.terms =
        [
            .. terms
                .GroupBy(term => term.Product)
                .Select(like => new Term(like.Sum(term => term.Coefficient), like.First().Factors))
                .Where(term => term.Coefficient != 0)
                .OrderBy(term => term.Product, StringComparer.Ordinal),
        ];

    public static Expression Zero { get; } = new([]);

    public static Expression One { get; } = 1;

    public IReadOnlyList<Term> Terms => terms;

    public bool IsZero => terms.Length == 0;

    /// <summary>The variables that appear.</summary>
    public IEnumerable<Variable> Variables =>
        terms.SelectMany(term => term.Factors).Select(factor => factor.Symbol).OfType<Variable>().Distinct();

    public static implicit operator Expression(long value) => new([new Term(value, [])]);

    public static implicit operator Expression(Symbol symbol) => Of(new Factor(symbol, FactorKind.Plain, 1));

    public static Expression operator +(Expression a, Expression b) => new(a.terms.Concat(b.terms));

    public static Expression operator -(Expression a) => -1 * a;

    public static Expression operator -(Expression a, Expression b) => a + -b;

    public static Expression operator *(Expression a, Expression b) =>
        new(
            from left in a.terms
            from right in b.terms
            select new Term(checked(left.Coefficient * right.Coefficient), left.Factors.Concat(right.Factors)));

    public static Expression operator /(Expression a, Parameter b) => a * Of(new Factor(b, FactorKind.Plain, -1));

    public static Expression Sin(Variable angle) => Of(new Factor(angle, FactorKind.Sine, 1));

    public static Expression Cos(Variable angle) => Of(new Factor(angle, FactorKind.Cosine, 1));

    /// <summary>The matrix of ∂rows[i]/∂variables[j].</summary>
    public static Expression[][] Jacobian(IEnumerable<Expression> rows, IReadOnlyList<Variable> variables) =>
        [.. rows.Select(row => variables.Select(row.Derivative).ToArray())];

    public Expression Derivative(Variable variable) => new(terms.SelectMany(term => term.Derivative(variable)));

    /// <summary>Whether the second derivative is zero, so that extremes over an interval lie at its ends.</summary>
    public bool IsAffineIn(Variable variable) => Derivative(variable).Derivative(variable).IsZero;

    /// <summary>The value in ordinary floating point, at a point indexed by <see cref="Variable.Index"/>.</summary>
    public double Evaluate(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (Term term in terms)
        {
            sum += term.Evaluate(point);
        }

        return sum;
    }

    public override string ToString() => IsZero ? "0" : string.Join(" + ", Terms);

    private static Expression Of(Factor factor) => new([new Term(1, [factor])]);
}
