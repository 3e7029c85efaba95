using System.Runtime.InteropServices;

namespace Rccm.Synthesis.Proof.Arithmetic;

/// <summary>
/// Encloses a function f on the box t ∈ [−1, 1]ᵈ: at each t, f(t) = Σ cₖ·tᵏ for some cₖ in the interval coefficients.
/// The cₖ may differ from point to point, so a remainder can live in the constant term. Sums and products of enclosures are
/// enclosures. A derivative would not be one, and so there is none here.
/// </summary>
internal sealed class Polynomial
{
    /// <summary>A term this small against the whole product is moved into the remainder, which keeps degrees low.</summary>
    private const double Negligible = 1e-10;

    /// <summary>The series of sine and cosine end where their remainder is below this.</summary>
    private const double SeriesRemainder = 1e-14;

    /// <summary>Past this many radians the series lose too many digits to cancellation.</summary>
    private const double WidestAngle = 8;

    private readonly Dictionary<Powers, Interval> terms = [];

    private Polynomial()
    {
    }

    public static Polynomial Zero { get; } = new();

    public IReadOnlyDictionary<Powers, Interval> Terms => terms;

    /// <summary>Whether the function is exactly zero everywhere.</summary>
    public bool IsZero => terms.Count == 0;

    /// <summary>Σ |cₖ|, rounded up. It bounds the function on the box.</summary>
    public double Norm => Interval.Sum(terms.Values.Select(coefficient => (Interval)coefficient.Magnitude)).High;

    public static Polynomial operator +(Polynomial a, Polynomial b) => Sum([a, b]);

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -1 * b;

    public static Polynomial operator *(Interval factor, Polynomial a)
    {
        var product = new Polynomial();
        foreach ((Powers powers, Interval coefficient) in a.terms)
        {
            product.Add(powers, factor * coefficient);
        }

        return product;
    }

    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        var product = new Polynomial();
        foreach ((Powers leftPowers, Interval left) in a.terms)
        {
            foreach ((Powers rightPowers, Interval right) in b.terms)
            {
                product.Add(leftPowers + rightPowers, left * right);
            }
        }

        return product.Trimmed();
    }

    public static Polynomial Constant(Interval value) => Monomial(default, value);

    /// <summary>The coordinate t along one axis.</summary>
    public static Polynomial Coordinate(int axis) => Monomial(Powers.Of(axis), 1);

    public static Polynomial Sum(IEnumerable<Polynomial> parts)
    {
        var sum = new Polynomial();
        foreach ((Powers powers, Interval coefficient) in parts.SelectMany(part => part.terms))
        {
            sum.Add(powers, coefficient);
        }

        return sum;
    }

    public static Polynomial Sin(Polynomial angle) => Series(angle, angle, 1);

    public static Polynomial Cos(Polynomial angle) => Series(angle, Constant(1), 0);

    public Polynomial Pow(int power) =>
        Enumerable.Repeat(this, power).Aggregate(Constant(1), (product, factor) => product * factor);

    private static Polynomial Monomial(Powers powers, Interval coefficient)
    {
        var monomial = new Polynomial();
        monomial.Add(powers, coefficient);
        return monomial;
    }

    /// <summary>
    /// Σ ±xⁿ/n! in steps of two from the given term. No derivative of sine or cosine passes 1, so by Taylor's theorem
    /// all that is left out is at most |x|ⁿ/n! for the first n that is left out.
    /// </summary>
    private static Polynomial Series(Polynomial x, Polynomial term, int n)
    {
        double reach = x.Norm;
        if (!(reach <= WidestAngle))
        {
            throw new BeyondLimitsException($"an angle passes {WidestAngle} rad");
        }

        Polynomial sum = Zero, square = x * x;
        Interval remainder = n == 0 ? 1 : reach;
        for (; remainder.High > SeriesRemainder; n += 2)
        {
            sum += term;
            Interval step = (Interval)1 / ((n + 1) * (n + 2));
            term = -step * (term * square);
            remainder = remainder * reach * reach * step;
        }

        return (sum + Constant(Interval.Within(remainder.High))).Trimmed();
    }

    private void Add(Powers powers, Interval coefficient)
    {
        if (!coefficient.IsZero)
        {
            ref Interval sum = ref CollectionsMarshal.GetValueRefOrAddDefault(terms, powers, out _);
            sum += coefficient;
        }
    }

    /// <summary>Since |tᵏ| ≤ 1, a term c·tᵏ can be replaced by ±|c|.</summary>
    private Polynomial Trimmed()
    {
        double threshold = Negligible * Norm;
        var trimmed = new Polynomial();
        foreach ((Powers powers, Interval coefficient) in terms)
        {
            bool small = coefficient.Magnitude < threshold;
            trimmed.Add(small ? default : powers, small ? Interval.Within(coefficient.Magnitude) : coefficient);
        }

        return trimmed;
    }
}
