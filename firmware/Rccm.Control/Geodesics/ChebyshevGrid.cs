namespace Rccm.Control;

/// <summary>
/// The pseudospectral grid on 0 ≤ s ≤ 1: Chebyshev–Gauss–Lobatto nodes, one for each vector lane, with Clenshaw–Curtis weights.
/// A path is the straight line between its ends plus a sum of bends Tₖ − T₍ₖ mod ₂₎, k = 2 … degree, which vanish at both ends.
/// </summary>
internal sealed class ChebyshevGrid
{
    /// <summary>Enough for the energy to 1e-5 and the input to 1e-3 on the quadrotor's metrics.</summary>
    public const int DefaultDegree = 3;

    public const int Last = Lanes.Count - 1;

    public readonly Lanes Nodes;
    public readonly Lanes Weights;

    /// <summary>Each bend at the nodes, and its slope.</summary>
    public readonly Lanes[] Bends;
    public readonly Lanes[] Slopes;

    /// <summary>Element j, times f at node j, summed over j, is the integral of f from 0 to each node.</summary>
    public readonly Lanes[] RunningIntegral;

    /// <summary>Each bend's Bézier control points. A polynomial never leaves the range of its control points.</summary>
    public readonly Lanes[] BendHulls;

    /// <summary>The control points of s itself. Lanes past the degree repeat the last point.</summary>
    public readonly Lanes LineHull;

    public ChebyshevGrid(int degree)
    {
        if (degree < 1 || degree > Last)
        {
            throw new System.ArgumentException("The degree of a path must be below the number of nodes.");
        }

        var line = new double[] { 0, 1 };
        Nodes = AtNodes(line);
        LineHull = Hull(line, degree);
        Bends = Lanes.NewArray(degree - 1);
        Slopes = Lanes.NewArray(degree - 1);
        BendHulls = Lanes.NewArray(degree - 1);
        for (int k = 2; k <= degree; k++)
        {
            double[] bend = Chebyshev(k), ends = Chebyshev(k % 2);
            bend[0] -= ends[0];
            bend[1] -= ends[1];
            Bends[k - 2] = AtNodes(bend);
            Slopes[k - 2] = AtNodes(Derivative(bend));
            BendHulls[k - 2] = Hull(bend, degree);
        }

        var weights = new double[Lanes.Count];
        RunningIntegral = Lanes.NewArray(Lanes.Count);
        for (int j = 0; j <= Last; j++)
        {
            RunningIntegral[j] = AtNodes(Antiderivative(Cardinal(j)));
            weights[j] = RunningIntegral[j][Last];
        }

        Weights = new Lanes(weights);
    }

    /// <summary>The integral from 0 to 1.</summary>
    public double Integrate(in Lanes values) => (Weights * values).Sum();

    /// <summary>The start plus the integral from 0 to each node.</summary>
    public Lanes Accumulate(double start, in Lanes values)
    {
        Lanes[] columns = RunningIntegral;
        Lanes even = new(start), odd = default;
        for (int j = 0; j < Lanes.Count; j += 2)
        {
            even = even.Plus(values[j], columns[j]);
            odd = odd.Plus(values[j + 1], columns[j + 1]);
        }

        return even + odd;
    }

    private static double Node(int j) => (1 - PortableMath.Cos(PortableMath.Pi * j / Last)) / 2;

    /// <summary>Tₖ(2s − 1) in powers of s.</summary>
    private static double[] Chebyshev(int k)
    {
        var powers = new double[Lanes.Count];
        powers[0] = k % 2 == 0 ? 1 : -1;
        for (int i = 0; i < k; i++)
        {
            powers[i + 1] = -powers[i] * 2 * (k + i) * (k - i) / ((i + 1) * ((2 * i) + 1));
        }

        return powers;
    }

    /// <summary>The polynomial that is one at node j and zero at the others, in powers of s.</summary>
    private static double[] Cardinal(int j)
    {
        var powers = new double[Lanes.Count];
        powers[0] = 1;
        for (int other = 0; other <= Last; other++)
        {
            double root = Node(other), distance = Node(j) - root;
            for (int i = Last; i >= 0 && other != j; i--)
            {
                powers[i] = ((i > 0 ? powers[i - 1] : 0) - (root * powers[i])) / distance;
            }
        }

        return powers;
    }

    private static double[] Derivative(double[] powers)
    {
        var result = new double[powers.Length - 1];
        for (int i = 1; i < powers.Length; i++)
        {
            result[i - 1] = i * powers[i];
        }

        return result;
    }

    private static double[] Antiderivative(double[] powers)
    {
        var result = new double[powers.Length + 1];
        for (int i = 0; i < powers.Length; i++)
        {
            result[i + 1] = powers[i] / (i + 1);
        }

        return result;
    }

    private static Lanes AtNodes(double[] powers)
    {
        var values = new double[Lanes.Count];
        for (int j = 0; j <= Last; j++)
        {
            for (int i = powers.Length - 1; i >= 0; i--)
            {
                values[j] = (values[j] * Node(j)) + powers[i];
            }
        }

        return new Lanes(values);
    }

    /// <summary>Control point j is Σᵢ C(j, i) / C(degree, i) · powers[i].</summary>
    private static Lanes Hull(double[] powers, int degree)
    {
        var points = new double[Lanes.Count];
        for (int lane = 0; lane <= Last; lane++)
        {
            int j = lane < degree ? lane : degree;
            double ratio = 1;
            points[lane] = powers[0];
            for (int i = 1; i <= j && i < powers.Length; i++)
            {
                ratio *= (j - i + 1.0) / (degree - i + 1);
                points[lane] += ratio * powers[i];
            }
        }

        return new Lanes(points);
    }
}
