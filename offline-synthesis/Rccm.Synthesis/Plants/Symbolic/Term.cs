namespace Rccm.Synthesis.Plants.Symbolic;

/// <summary>What a factor does to its symbol before it is raised to a power.</summary>
internal enum FactorKind
{
    Plain,
    Sine,
    Cosine,
}

/// <summary>s, sin s or cos s, to a whole power. Only a parameter's power can be negative.</summary>
internal readonly record struct Factor(Symbol Symbol, FactorKind Kind, int Power)
{
    public double Evaluate(ReadOnlySpan<double> point)
    {
        double argument = Symbol is Variable variable ? point[variable.Index] : ((Parameter)Symbol).Value;
        double value = Kind switch
        {
            FactorKind.Sine => Math.Sin(argument),
            FactorKind.Cosine => Math.Cos(argument),
            _ => argument,
        };
        return Power == 1 ? value : Math.Pow(value, Power);
    }

    public override string ToString()
    {
        string text = Kind switch
        {
            FactorKind.Sine => $"sin({Symbol})",
            FactorKind.Cosine => $"cos({Symbol})",
            _ => Symbol.Name,
        };
        return Power == 1 ? text : $"{text}^{Power}";
    }
}

/// <summary>A whole number times a product of distinct factors, which stand in a fixed order.</summary>
internal sealed class Term
{
    private readonly Factor[] factors;

    public Term(long coefficient, IEnumerable<Factor> factors)
    {
        Coefficient = coefficient;
        this.factors =
        [
            .. factors
                .GroupBy(factor => (factor.Symbol, factor.Kind))
                .Select(like => new Factor(like.Key.Symbol, like.Key.Kind, like.Sum(factor => factor.Power)))
                .Where(factor => factor.Power != 0)
                .OrderBy(factor => factor.Symbol.Name, StringComparer.Ordinal)
                .ThenBy(factor => factor.Kind),
        ];
        Product = string.Join('*', this.factors);
    }

    public long Coefficient { get; }

    public IReadOnlyList<Factor> Factors => factors;

    /// <summary>The factors as text, which like terms share.</summary>
    public string Product { get; }

    public double Evaluate(ReadOnlySpan<double> point)
    {
        double value = Coefficient;
        foreach (Factor factor in factors)
        {
            value *= factor.Evaluate(point);
        }

        return value;
    }

    /// <summary>The terms of the partial derivative, by the product rule.</summary>
    public IEnumerable<Term> Derivative(Variable variable)
    {
        foreach (Factor factor in factors.Where(factor => factor.Symbol == variable))
        {
            long coefficient = checked(Coefficient * factor.Power);
            Factor[] lowered = [.. factors, factor with { Power = -1 }];
            yield return factor.Kind switch
            {
                FactorKind.Sine => new Term(coefficient, [.. lowered, new Factor(variable, FactorKind.Cosine, 1)]),
                FactorKind.Cosine => new Term(-coefficient, [.. lowered, new Factor(variable, FactorKind.Sine, 1)]),
                _ => new Term(coefficient, lowered),
            };
        }
    }

    public override string ToString() =>
        factors.Length == 0 ? $"{Coefficient}" : Coefficient == 1 ? Product : $"{Coefficient}*{Product}";
}
