namespace Rccm.Planning.Numerics;

/// <summary>
/// A quasi-Newton descent for a few dozen unknowns of order one. It is for costs with kinks and with regions where they are
/// infinite: it never fails, and ends at the best point that it reached. Math.NET's minimisers throw on both.
/// </summary>
internal static class Bfgs
{
    private const double FirstCurvature = 20, LongestStep = 0.4, SufficientDecrease = 1e-4;
    private const int MostBacktracks = 14;

    /// <summary>The descent ends when this many steps together gain less than this share of the cost.</summary>
    private const int Patience = 8;
    private const double LeastGain = 4e-4;

    /// <summary>The cost at a point. If an array is given, the gradient goes there.</summary>
    public delegate double Cost(double[] point, double[]? gradient);

    public static double[] Minimize(Cost cost, double[] x, int mostSteps)
    {
        int n = x.Length;
        double[] gradient = new double[n], nextGradient = new double[n], step = new double[n], change = new double[n];
        double[][] inverseHessian = new double[n][];
        for (int i = 0; i < n; i++)
        {
            (inverseHessian[i] = new double[n])[i] = 1 / FirstCurvature;
        }

        List<double> history = [cost(x, gradient)];
        while (history.Count <= mostSteps && double.IsFinite(history[^1])
            && (history.Count <= Patience || history[^(Patience + 1)] - history[^1] > LeastGain * history[^1]))
        {
            for (int i = 0; i < n; i++)
            {
                step[i] = -Dot(inverseHessian[i], gradient);
            }

            if (Backtrack(cost, x, step, history[^1], Dot(step, gradient)) is not { } next)
            {
                break;
            }

            history.Add(cost(next, nextGradient));
            for (int i = 0; i < n; i++)
            {
                (step[i], change[i]) = (next[i] - x[i], nextGradient[i] - gradient[i]);
            }

            Update(inverseHessian, step, change);
            (x, gradient, nextGradient) = (next, nextGradient, gradient);
        }

        return x;
    }

    private static double[]? Backtrack(Cost cost, double[] x, double[] step, double value, double slope)
    {
        const double Shrink = 0.35;
        double[] next = new double[x.Length];
        double share = Math.Min(1, LongestStep / step.Max(Math.Abs));
        for (int tries = 0; tries < MostBacktracks && slope < 0; tries++, share *= Shrink)
        {
            for (int i = 0; i < x.Length; i++)
            {
                next[i] = x[i] + (share * step[i]);
            }

            if (cost(next, null) <= value + (SufficientDecrease * share * slope))
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>H ← (I − s·yᵀ/sᵀy)·H·(I − y·sᵀ/sᵀy) + s·sᵀ/sᵀy, unless the cost curved downward over the step.</summary>
    private static void Update(double[][] h, double[] s, double[] y)
    {
        double sy = Dot(s, y);
        if (!(sy > 1e-10 * Math.Sqrt(Dot(s, s) * Dot(y, y))))
        {
            return;
        }

        double[] hy = [.. h.Select(row => Dot(row, y))];
        double weight = 1 + (Dot(y, hy) / sy);
        for (int i = 0; i < s.Length; i++)
        {
            for (int j = 0; j < s.Length; j++)
            {
                h[i][j] += ((weight * s[i] * s[j]) - (hy[i] * s[j]) - (s[i] * hy[j])) / sy;
            }
        }
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
