namespace Rccm.Control;

/// <summary>
/// A certificate's terms at the nodes. Each monomial is an earlier one times one variable, so it costs one multiplication;
/// monomials that the certificate skips are added where the chain needs them. Monomial 0 is the constant.
/// </summary>
internal sealed class MonomialBasis
{
    public readonly int[] Parents;
    public readonly int[] Factors;

    /// <summary>The scaled variables, which the caller sets before <see cref="Evaluate"/>.</summary>
    public readonly Lanes[] Variables;
    public readonly Lanes[] Values;

    private readonly int[] monomialOfTerm;
    private readonly double[] row;

    public MonomialBasis(int[][] exponents, int variableCount)
    {
        int most = 1;
        foreach (int[] term in exponents)
        {
            foreach (int power in term)
            {
                most += power;
            }
        }

        int[] parents = new int[most], factors = new int[most];
        monomialOfTerm = new int[exponents.Length];
        Count = 1;
        for (int term = 0; term < exponents.Length; term++)
        {
            for (int variable = 0; variable < variableCount; variable++)
            {
                for (int power = 0; power < exponents[term][variable]; power++)
                {
                    monomialOfTerm[term] = FindOrAdd(parents, factors, monomialOfTerm[term], variable);
                }
            }
        }

        row = new double[Count];
        Parents = new int[Count];
        Factors = new int[Count];
        System.Array.Copy(parents, Parents, Count);
        System.Array.Copy(factors, Factors, Count);
        Variables = Lanes.NewArray(variableCount);
        Values = Lanes.NewArray(Count);
        Values[0] = new Lanes(1);
    }

    public int Count { get; private set; }

    /// <summary>One element of a matrix polynomial, as a coefficient for each monomial.</summary>
    public SparseEntry[] Coefficients(double[][] matrices, int element)
    {
        Arrays.Clear(row);
        for (int term = 0; term < matrices.Length; term++)
        {
            row[monomialOfTerm[term]] += matrices[term][element];
        }

        return SparseEntry.Of(row);
    }

    public void Evaluate()
    {
        Lanes[] values = Values, variables = Variables;
        int[] parents = Parents, factors = Factors;
        for (int k = 1; k < values.Length; k++)
        {
            values[k] = values[parents[k]] * variables[factors[k]];
        }
    }

    /// <summary>The gradient of Σ weights[k]·monomial k, by the chain rule run backwards. The weights are used up.</summary>
    public void Differentiate(Lanes[] weights, Lanes[] gradient)
    {
        Lanes[] values = Values, variables = Variables;
        for (int i = 0; i < gradient.Length; i++)
        {
            gradient[i] = default;
        }

        for (int k = values.Length - 1; k > 0; k--)
        {
            int parent = Parents[k], factor = Factors[k];
            gradient[factor] = gradient[factor].Plus(weights[k], values[parent]);
            weights[parent] = weights[parent].Plus(weights[k], variables[factor]);
        }
    }

    private int FindOrAdd(int[] parents, int[] factors, int parent, int factor)
    {
        for (int k = 1; k < Count; k++)
        {
            if (parents[k] == parent && factors[k] == factor)
            {
                return k;
            }
        }

        parents[Count] = parent;
        factors[Count] = factor;
        return Count++;
    }
}
