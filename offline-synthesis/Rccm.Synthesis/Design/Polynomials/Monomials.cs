using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design.Polynomials;

/// <summary>A term of the basis.</summary>
/// <param name="Powers">Its power of each of the metric's variables.</param>
/// <param name="StateTerm">The index of the term that has these powers alone.</param>
/// <param name="Input">The input that multiplies it, in a rate-scheduled gain.</param>
internal sealed record Monomial(int[] Powers, int StateTerm, Variable? Input = null);

/// <summary>The terms that W and Y are made of, in variables scaled to [−1, 1]. Those without an input come first.</summary>
internal sealed class Monomials
{
    /// <summary>Channel 0 of a block's basis holds the terms' values, and this one their derivatives in time.</summary>
    public const int RateChannel = 1;

    private readonly MetricDesign design;
    private readonly Variable[] variables;
    private readonly Monomial[] terms;

    public Monomials(MetricDesign design)
    {
        this.design = design;
        variables = [.. design.Plant.MetricVariables];

        // With as many coefficients as grid points along a variable, nothing would hold a polynomial between the points.
        int[][] exponents =
        [
            .. variables.Aggregate<Variable, IEnumerable<int[]>>([[]], (shorter, variable) =>
                from powers in shorter
                from power in Enumerable.Range(0, design.GridPoints[variable] - 1)
                where powers.Sum() + power <= design.Degree
                select (int[])[.. powers, power]),
        ];
        Basis = design.BasisOf(exponents);

        Monomial[] plain = [.. exponents.Select((powers, k) => new Monomial(powers, k))];
        terms =
        [
            .. plain,
            .. from input in design.RateScheduled ? design.Plant.Inputs : []
               from term in plain
               where term.Powers.Sum() < design.Degree
               select term with { Input = input },
        ];
    }

    public Basis Basis { get; }

    public IReadOnlyList<Monomial> Terms => terms;

    /// <summary>An input enters its terms divided by this.</summary>
    public double ScaleOf(Variable input) => Math.Max(-design.Envelope[input].Low, design.Envelope[input].High);

    public int ParityOf(Monomial term, Symmetry symmetry) =>
        variables
            .Where((_, i) => int.IsOddInteger(term.Powers[i]))
            .Aggregate(term.Input is null ? 0 : symmetry.ParityOf(term.Input), (parity, odd) => parity ^ symmetry.ParityOf(odd));

    /// <summary>The two channels at a point. Only W is differentiated, so terms with an input get no rate.</summary>
    public double[][] At(double[] point)
    {
        double[] values = new double[terms.Length], rates = new double[terms.Length];
        Span<double> scaled = stackalloc double[variables.Length], scaledRate = stackalloc double[variables.Length];
        for (int i = 0; i < variables.Length; i++)
        {
            scaled[i] = (point[variables[i].Index] - Basis.Center[i]) / Basis.HalfWidth[i];
            scaledRate[i] = design.Plant.Dynamics[variables[i].Index].Evaluate(point) / Basis.HalfWidth[i];
        }

        for (int k = 0; k < terms.Length; k++)
        {
            (values[k], rates[k]) = terms[k].Input is { } input
                ? (values[terms[k].StateTerm] * point[input.Index] / ScaleOf(input), 0)
                : Product(terms[k].Powers, scaled, scaledRate);
        }

        return [values, rates];
    }

    private static (double Value, double Rate) Product(int[] powers, ReadOnlySpan<double> factors, ReadOnlySpan<double> rates)
    {
        (double value, double rate) = (1, 0);
        for (int i = 0; i < powers.Length; i++)
        {
            for (int repeat = 0; repeat < powers[i]; repeat++)
            {
                (value, rate) = (value * factors[i], rate * factors[i] + value * rates[i]);
            }
        }

        return (value, rate);
    }
}
