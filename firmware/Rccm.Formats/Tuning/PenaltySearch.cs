namespace Rccm.Formats.Tuning;

/// <summary>
/// Minimises a cost within the unit cube, under constraints that it may break at a price. Each step takes all the functions to be
/// linear, by differences, and solves that model exactly with a penalty on the step's length. Unlike a search that knows only
/// their sum, it can follow a constraint's edge, where the answer always lies.
/// </summary>
/// <param name="evaluate">
/// The cost, and then the constraints, each of which is kept at 0 or below. Null where there are none.
/// </param>
/// <param name="prices">What a unit of each constraint costs, once it is broken.</param>
internal sealed class PenaltySearch(Func<double[], double[]?> evaluate, double[] prices)
{
    private const double Difference = 0.03, FirstReach = 0.15, Growth = 2, Shrinkage = 0.35;

    /// <summary>A step that gains less than this ends the search.</summary>
    private const double Negligible = 1e-3;

    private const int MostSteps = 14, MostRetreats = 4, Sweeps = 60;

    /// <param name="start">A point at which there are values.</param>
    /// <param name="free">The coordinates that may move.</param>
    public (double[] Point, double Merit) From(double[] start, int[] free)
    {
        (double[] point, double[] values, double reach) = (start, evaluate(start)!, FirstReach);
        double[] earlier = start;
        for (int step = 0; step < MostSteps; step++)
        {
            double[] last = point;
            double[][] slopes = [.. free.Select(i => Slope(point, values, i))];
            double before = Merit(values);
            for (int retreat = 0; retreat <= MostRetreats; retreat++, reach *= Shrinkage)
            {
                double[] next = Step(point, values, slopes, free, reach);
                if (evaluate(next) is { } tried && Merit(tried) < before)
                {
                    (point, values, reach) = (next, tried, Growth * reach);
                    break;
                }
            }

            // Such steps zigzag along a valley, so the line from where the one before began leads down it.
            double[] onward = [.. point.Zip(earlier, (now, then) => Math.Clamp(now + (now - then), 0, 1))];
            if (step > 0 && evaluate(onward) is { } farther && Merit(farther) < Merit(values))
            {
                (point, values) = (onward, farther);
            }

            earlier = last;
            if (before - Merit(values) < Negligible)
            {
                break;
            }
        }

        return (point, Merit(values));
    }

    public double Merit(double[] values) => values[0] + prices.Select((price, k) => price * Math.Max(values[k + 1], 0)).Sum();

    private double[] Slope(double[] point, double[] values, int coordinate)
    {
        double inward = point[coordinate] + Difference > 1 ? -Difference : Difference;
        foreach (double difference in new[] { inward, -inward })
        {
            double[] moved = [.. point];
            moved[coordinate] += difference;
            if (evaluate(moved) is { } there)
            {
                return [.. there.Zip(values, (a, b) => (a - b) / difference)];
            }
        }

        return new double[values.Length];
    }

    /// <summary>By ascent on each constraint's multiplier in turn, which lies between 0 and its price.</summary>
    private double[] Step(double[] point, double[] values, double[][] slopes, int[] free, double reach)
    {
        double[] multipliers = [1, .. new double[prices.Length]], next = [.. point];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int k = 1; k < multipliers.Length; k++)
            {
                double predicted = values[k], curvature = 1e-9;
                for (int i = 0; i < free.Length; i++)
                {
                    double slope = 0;
                    for (int j = 0; j < multipliers.Length; j++)
                    {
                        slope += multipliers[j] * slopes[i][j];
                    }

                    next[free[i]] = Math.Clamp(point[free[i]] - (reach * slope), 0, 1);
                    predicted += slopes[i][k] * (next[free[i]] - point[free[i]]);
                    curvature += reach * slopes[i][k] * slopes[i][k];
                }

                multipliers[k] = Math.Clamp(multipliers[k] + (predicted / curvature), 0, prices[k - 1]);
            }
        }

        return next;
    }
}
