using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Proof.Claims;

/// <summary>The output of a tube: δz = Rows·(δx, δu) / Divisor, in the coordinates of the metric.</summary>
internal sealed record TubeOutput(string Name, Expression[][] Rows, Expression Divisor)
{
    /// <summary>The output that is some of the coordinates themselves.</summary>
    public static TubeOutput Selecting(string name, IEnumerable<int> coordinates, int width) =>
        new(name, [.. coordinates.Select(coordinate => ExactAlgebra.UnitRow(coordinate, width))], Expression.One);
}

/// <summary>δẋ = A·δx + B·δu + B_w·δw in the coordinates of the metric, and the outputs that can have a tube.</summary>
internal sealed record DifferentialSystem(
    Expression[][] A, Expression[][] B, Expression[][] Bw, IReadOnlyList<TubeOutput> Outputs)
{
    /// <summary>Determinants that must keep one sign on the envelope for the law to exist.</summary>
    public IReadOnlyList<Expression> Determinants { get; init; } = [];

    /// <summary>The plant in its own states and inputs.</summary>
    public static DifferentialSystem Of(Plant plant) => new(
        plant.A,
        plant.B,
        plant.Bw,
        [
            .. plant.Outputs.Select(output => TubeOutput.Selecting(
                output.Name, output.Variables.Select(variable => variable.Index), plant.States.Count + plant.Inputs.Count)),
        ]);
}
