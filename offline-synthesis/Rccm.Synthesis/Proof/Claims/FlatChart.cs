using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;
using static Rccm.Synthesis.Proof.Claims.ExactAlgebra;

namespace Rccm.Synthesis.Proof.Claims;

/// <summary>A plant in its flat coordinates ξ(x), where it is chains of integrators that the commands v(x, u) drive.</summary>
internal static class FlatChart
{
    /// <summary>
    /// Null unless the plant's flat coordinates are exactly such chains, with constant gains from the disturbance.
    /// </summary>
    public static DifferentialSystem? Of(Plant plant)
    {
        int n = plant.States.Count, m = plant.Inputs.Count;
        IReadOnlyList<Expression> xi = plant.FlatCoordinates;
        if (xi.Count != n || xi.SelectMany(coordinate => coordinate.Variables).Except(plant.States).Any())
        {
            return null;
        }

        Expression[] rates = [.. xi.Select(plant.RateOf)];
        Expression[][] bw = Expression.Jacobian(rates, plant.Disturbances);
        Expression[] calm =
            [.. rates.Select((rate, i) => rate - Sum(plant.Disturbances.Select((w, j) => bw[i][j] * (Expression)w)))];
        if (bw.SelectMany(row => row).Any(gain => gain.Variables.Any())
            || xi.Skip(m).Where((next, i) => !(calm[i] - next).IsZero).Any())
        {
            return null;
        }

        Expression[][] chart = Expression.Jacobian(xi, plant.States), byInput = Expression.Jacobian(calm[^m..], plant.Inputs);
        Expression[] determinants = [Determinant(chart), Determinant(byInput)];
        Expression[][] back = BackToPlant(chart, Expression.Jacobian(calm[^m..], plant.States), byInput, determinants);
        Expression divisor = Times(determinants[0], determinants[1]);
        IEnumerable<TubeOutput> own = plant.Outputs.Select(output =>
            Cancelled(new TubeOutput(output.Name, [.. output.Variables.Select(variable => back[variable.Index])], divisor)));
        IEnumerable<TubeOutput> levels = plant.FlatTubes.Select((name, level) =>
            TubeOutput.Selecting(name, Enumerable.Range(level * m, m), n + m));
        return new DifferentialSystem(
            [.. xi.Select((_, row) => UnitRow(row + m, n))],
            [.. xi.Select((_, row) => UnitRow(row + m - n, m))],
            bw,
            [.. own.Concat(levels).DistinctBy(output => output.Name)])
        {
            Determinants = determinants,
        };
    }

    /// <summary>
    /// Inverts δξ = Φ·δx and δv = Gₓ·δx + Gᵤ·δu without dividing. The rows give (δx, δu)·det Φ·det Gᵤ from (δξ, δv):
    /// <code>det Φ·δx = adj Φ·δξ,      det Φ·det Gᵤ·δu = adj Gᵤ·(det Φ·δv − Gₓ·adj Φ·δξ).</code>
    /// </summary>
    private static Expression[][] BackToPlant(
        Expression[][] chart, Expression[][] byState, Expression[][] byInput, Expression[] determinants)
    {
        int m = byInput.Length;
        Expression[][] adjugate = Adjugate(chart);
        IEnumerable<Expression[]> states = adjugate.Select(row =>
            row.Select(entry => Times(entry, determinants[1])).Concat(Enumerable.Repeat(Expression.Zero, m)).ToArray());
        IEnumerable<Expression[]> rest = Times(byState, adjugate).Select((row, i) =>
            row.Select(entry => -entry).Concat(UnitRow(i, m).Select(entry => Times(entry, determinants[0]))).ToArray());
        return [.. states, .. Times(Adjugate(byInput), [.. rest])];
    }
}
