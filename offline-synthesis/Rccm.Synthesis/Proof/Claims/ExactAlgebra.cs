using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Proof.Claims;

/// <summary>Small matrices of expressions. All of it is exact, and every product is simplified with sin² = 1 − cos².</summary>
internal static class ExactAlgebra
{
    public static Expression[] UnitRow(int one, int width) =>
        [.. Enumerable.Range(0, width).Select(column => column == one ? Expression.One : Expression.Zero)];

    public static Expression Sum(IEnumerable<Expression> parts) =>
        parts.Where(part => !part.IsZero).DefaultIfEmpty(Expression.Zero).Aggregate((sum, part) => sum + part);

    public static Expression Times(Expression a, Expression b)
    {
        Expression product = a.IsZero || b.IsZero ? Expression.Zero : a * b;
        return product.Terms.SelectMany(term => term.Factors).Any(factor => factor is { Kind: FactorKind.Sine, Power: > 1 })
            ? Rebuilt(product, factor => factor.Power)
            : product;
    }

    public static Expression[][] Times(Expression[][] a, Expression[][] b) =>
        [.. a.Select(row => b[0].Select((_, column) => Sum(row.Select((left, k) => Times(left, b[k][column])))).ToArray())];

    /// <summary>By expansion along the first row, which is quick for the sparse matrices of a plant.</summary>
    public static Expression Determinant(Expression[][] matrix) => matrix.Length == 0
        ? Expression.One
        : Sum(matrix[0].Select((entry, column) => entry.IsZero ? entry : Times(entry, Cofactor(matrix, 0, column))));

    /// <summary>The inverse times the determinant.</summary>
    public static Expression[][] Adjugate(Expression[][] matrix) =>
        [.. matrix.Select((_, row) => matrix.Select((_, column) => Cofactor(matrix, column, row)).ToArray())];

    /// <summary>The same quotient, less the factors that every term above and below the line has.</summary>
    public static TubeOutput Cancelled(TubeOutput output)
    {
        Term[] terms = [.. output.Rows.SelectMany(row => row).Append(output.Divisor).SelectMany(entry => entry.Terms)];
        int Common(Factor wanted) => Math.Max(0, terms.Min(term =>
            term.Factors.FirstOrDefault(factor => (factor.Symbol, factor.Kind) == (wanted.Symbol, wanted.Kind)).Power));
        Expression Reduced(Expression entry) => Rebuilt(entry, factor => factor.Power - Common(factor));
        return new(output.Name, [.. output.Rows.Select(row => row.Select(Reduced).ToArray())], Reduced(output.Divisor));
    }

    private static Expression Cofactor(Expression[][] matrix, int row, int column)
    {
        Expression minor =
            Determinant([.. matrix.Where((_, i) => i != row).Select(kept => kept.Where((_, j) => j != column).ToArray())]);
        return (row + column) % 2 == 0 || minor.IsZero ? minor : -minor;
    }

    /// <summary>The expression with a new power for each factor.</summary>
    private static Expression Rebuilt(Expression expression, Func<Factor, int> power) => Sum(expression.Terms.Select(term =>
        term.Factors.Aggregate((Expression)term.Coefficient, (product, factor) => product * Raised(factor, power(factor)))));

    private static Expression Raised(Factor factor, int power) => (factor.Kind, factor.Symbol, power) switch
    {
        (_, _, 0) => Expression.One,
        (_, Parameter parameter, < 0) => Raised(factor, power + 1) / parameter,
        (FactorKind.Sine, Variable angle, 1) => Expression.Sin(angle),
        (FactorKind.Sine, Variable angle, _) => Raised(factor, power - 2) * (1 - Expression.Cos(angle) * Expression.Cos(angle)),
        (FactorKind.Cosine, Variable angle, _) => Raised(factor, power - 1) * Expression.Cos(angle),
        _ => Raised(factor, power - 1) * (Expression)factor.Symbol,
    };
}
