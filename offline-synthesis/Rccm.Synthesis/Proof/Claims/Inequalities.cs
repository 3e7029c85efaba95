using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants.Symbolic;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Claims;

/// <summary>The claim that a symmetric matrix is positive definite on the envelope.</summary>
/// <param name="Name">For people.</param>
/// <param name="Size">The rows of the matrix.</param>
/// <param name="Entry">Encloses the entry at a row and a column that is not past it.</param>
internal sealed record Inequality(string Name, int Size, Func<int, int, Polynomial> Entry);

/// <summary>The inequalities behind a certificate. docs/proof.md derives the tubes from them.</summary>
internal sealed class Inequalities(Subject subject)
{
    public const string ContractionName = "contraction", DisturbanceName = "disturbance gain";

    private readonly Box box = subject.Box;
    private readonly Certificate certificate = subject.Certificate;
    private readonly DifferentialSystem system = subject.System;
    private readonly Dictionary<(int Row, int Column), Polynomial> stacked = [], decay = [];
    private readonly Dictionary<(int Term, int Along), Polynomial> terms = [];

    public static string TubeName(TubeOutput output) => $"tube {output.Name}";

    /// <summary>W ≻ 0.</summary>
    public Inequality Metric() => new("W > 0", subject.States, Stacked);

    /// <summary>
    /// The law can be solved for the input: the chart is regular, and without Y the inputs reach every driven state.
    /// </summary>
    public IEnumerable<Inequality> Regularity()
    {
        Expression[][] driven = [.. system.B.Where((_, row) => !subject.Contracting.Contains(row))];
        if (!subject.HasGain)
        {
            yield return new Inequality("input rank", 1, (_, _) => driven.Length == subject.Plant.Inputs.Count
                ? MadePositive(ExactAlgebra.Determinant(driven))
                : throw new BeyondLimitsException("a certificate without Y needs as many driven states as inputs"));
        }

        if (system.Determinants is { Count: > 0 } determinants)
        {
            yield return new Inequality(
                "flat chart", determinants.Count, (i, j) => i == j ? MadePositive(determinants[i]) : Polynomial.Zero);
        }
    }

    /// <summary>Ẇ − ⟨A·W + B·Y⟩ − λ·W − B_w·B_wᵀ/μ ≻ 0, or for a plain CCM Ẇ − ⟨A·W + B·Y⟩ − 2λ·W ≻ 0 at w = 0.</summary>
    public Inequality Contraction(double lambda, double mu) => new(ContractionName, subject.Contracting.Count, (row, column) =>
    {
        (int i, int j) = (subject.Contracting[row], subject.Contracting[column]);
        return subject.IsNominal
            ? Decay(i, j) - (Interval)2 * lambda * Stacked(i, j)
            : Decay(i, j) - lambda * Stacked(i, j) - (Interval)1 / mu * Dot(system.Bw[i], k => box.Enclose(system.Bw[j][k]));
    });

    /// <summary>W − B_w·B_wᵀ/(λ·μ) ≻ 0, which bounds how fast a disturbance can raise the energy of a plain CCM.</summary>
    public Inequality Disturbance(double lambda, double mu) => new(DisturbanceName, subject.States, (i, j) =>
        Stacked(i, j) - 1 / ((Interval)lambda * mu) * Dot(system.Bw[i], k => box.Enclose(system.Bw[j][k])));

    /// <summary>
    /// With Z = Rows·[W; Y], the divisor d, and γ = gain²·λ/μ:
    /// <code>
    /// [ d·W   Zᵀ    ]
    /// [ Z     d·γ·I ] ≻ 0,      which is Z·W⁻¹·Zᵀ/d² ≺ γ·I.
    /// </code>
    /// </summary>
    public Inequality Tube(TubeOutput output, double gain, double lambda, double mu)
    {
        int n = subject.States;
        Interval gamma = (Interval)gain * gain * lambda / mu;
        return new Inequality(TubeName(output), n + output.Rows.Length, (i, j) =>
            i < n ? MadePositive(output.Divisor) * Stacked(i, j)
            : j < n ? Dot(output.Rows[i - n], k => Stacked(k, j))
            : i == j ? gamma * MadePositive(output.Divisor)
            : Polynomial.Zero);
    }

    /// <summary>The expression or its negative. A wrong guess of the sign can only make the proof fail.</summary>
    private Polynomial MadePositive(Expression expression) =>
        (expression.Evaluate(box.Centre) < 0 ? -1 : 1) * box.Enclose(expression);

    /// <summary>Σ row[k]·other(k). Where the row is exactly zero, the other factor is not asked for.</summary>
    private Polynomial Dot(Expression[] row, Func<int, Polynomial> other) =>
        Polynomial.Sum(row.Select((entry, k) => entry.IsZero ? Polynomial.Zero : box.Enclose(entry) * other(k)));

    /// <summary>An entry of Ẇ − ⟨A·W + B·Y⟩, with Ẇ = Σ ∂W/∂xᵥ·ẋᵥ.</summary>
    private Polynomial Decay(int i, int j) => Remembered(decay, (i, j), () =>
    {
        Polynomial Loop(int row, int column) => Dot([.. system.A[row], .. system.B[row]], k => Stacked(k, column));
        Polynomial Rate(Variable variable, int along) => Combined(certificate.W, i, j, along) is { IsZero: false } slope
            ? slope * box.Enclose(subject.Plant.Dynamics[variable.Index])
            : Polynomial.Zero;
        return Polynomial.Sum(subject.BasisVariables.Select(Rate)) - Loop(i, j) - Loop(j, i);
    });

    /// <summary>An entry of W with Y(x, u) below it.</summary>
    private Polynomial Stacked(int row, int column) => Remembered(stacked, (row, column), () =>
    {
        if (row < subject.States)
        {
            return Combined(certificate.W, row, column);
        }

        int input = row - subject.States;
        double[][][] y = certificate.Y
            ?? throw new BeyondLimitsException("no inequality bounds the input of a certificate without Y");
        return Combined(y, input, column) + Polynomial.Sum(
            (certificate.YU ?? [])
                .Select((scheduled, k) => box.Enclose(subject.Plant.Inputs[k]) * Combined(scheduled, input, column)));
    });

    private Polynomial Combined(double[][][] coefficients, int row, int column, int along = -1) =>
        Polynomial.Sum(coefficients.Select((matrix, term) => matrix[row][column] * Term(term, along)));

    /// <summary>Π ((xᵥ − centreᵥ)/half widthᵥ)^eᵥ, or its derivative along one basis variable.</summary>
    private Polynomial Term(int term, int along) => Remembered(terms, (term, along), () =>
    {
        Basis basis = certificate.Basis;
        int[] powers = basis.Exponents[term];
        Polynomial product = Polynomial.Constant(along < 0 ? 1 : (Interval)powers[along] / basis.HalfWidth[along]);
        foreach ((int v, Variable variable) in subject.BasisVariables.Index().Where(each => powers[each.Index] > 0))
        {
            Polynomial scaled = (Interval)1 / basis.HalfWidth[v] * (box.Enclose(variable) - Polynomial.Constant(basis.Center[v]));
            product *= scaled.Pow(v == along ? powers[v] - 1 : powers[v]);
        }

        return product;
    });

    private static Polynomial Remembered(Dictionary<(int, int), Polynomial> known, (int, int) key, Func<Polynomial> make) =>
        known.TryGetValue(key, out Polynomial? polynomial) ? polynomial : known[key] = make();
}
