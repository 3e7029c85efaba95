using Rccm.Control;
using Rccm.Reports.Charts;
using Rccm.Synthesis.Plants;

namespace Rccm.Reproduction.Flights;

/// <summary>One tick of a flight on a plant's model.</summary>
/// <param name="Time">In seconds.</param>
/// <param name="Actual">(x, u), indexed as the plant's variables are.</param>
/// <param name="Nominal">(x*, u*), likewise.</param>
/// <param name="Law">The energy, and whether the geodesic converged and stayed in the envelope.</param>
internal sealed record Tick(double Time, double[] Actual, double[] Nominal, LawResult Law);

/// <summary>A flight on a plant's model. Its outputs have the names of the plant's tubes, such as "position".</summary>
internal sealed record Track(Plant Plant, IReadOnlyList<Tick> Ticks)
{
    /// <summary>The root mean square of |u − u*|.</summary>
    public double Effort => Math.Sqrt(Ticks.Average(tick => Math.Pow(Distance(tick, new Output("input", Plant.Inputs)), 2)));

    public double LargestError(string output) => Errors(output).Max();

    /// <summary>|z − z*| on each tick.</summary>
    public double[] Errors(string output)
    {
        Output named = Plant.Outputs.First(each => each.Name == output);
        return [.. Ticks.Select(tick => Distance(tick, named))];
    }

    /// <summary>The values that a state or an input took.</summary>
    public double[] Actual(string variable) => [.. Ticks.Select(tick => tick.Actual[Plant.FindVariable(variable)!.Index])];

    public double[] Nominal(string variable) => [.. Ticks.Select(tick => tick.Nominal[Plant.FindVariable(variable)!.Index])];

    /// <summary>A line of one value a tick against time.</summary>
    public Line Line(string label, IEnumerable<double> values, Stroke stroke = Stroke.Solid, int? colour = null) =>
        new(label, [.. Ticks.Select(tick => tick.Time)], [.. values], stroke, colour);

    /// <summary>A bound that is the same throughout the flight.</summary>
    public Line Level(string label, double value, Stroke stroke = Stroke.Limit, int? colour = null) =>
        new(label, [0, Ticks[^1].Time], [value, value], stroke, colour);

    private static double Distance(Tick tick, Output output) =>
        Math.Sqrt(output.Variables.Sum(variable => Math.Pow(tick.Actual[variable.Index] - tick.Nominal[variable.Index], 2)));
}
