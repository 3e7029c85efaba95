using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Plants;

/// <summary>States or inputs whose joint deviation has a tube, and which a design can weigh, under one name.</summary>
internal sealed record Output(string Name, params IReadOnlyList<Variable> Variables)
{
    public Output(Variable variable)
        : this(variable.Name, variable)
    {
    }
}

/// <summary>A key of a design file's [envelope], and the variables that it bounds.</summary>
/// <param name="Key">The key, with its unit in the name.</param>
/// <param name="Unit">The size of that unit in SI.</param>
/// <param name="Variables">The variables that get the range.</param>
internal sealed record EnvelopeKey(string Key, double Unit, params IReadOnlyList<Variable> Variables)
{
    /// <summary>The range must lie above this, in the key's unit, since the plant loses control there.</summary>
    public double Above { get; init; } = double.NegativeInfinity;

    /// <summary>The range must lie below this.</summary>
    public double Below { get; init; } = double.PositiveInfinity;
}

/// <summary>A reflection that leaves the dynamics as they are. Each one halves both the unknowns and the grid.</summary>
/// <param name="Flipped">The variables that change sign.</param>
/// <param name="Swapped">Two inputs that change places, if any do.</param>
internal sealed record Mirror(IReadOnlyList<Variable> Flipped, (Variable First, Variable Second)? Swapped = null);
