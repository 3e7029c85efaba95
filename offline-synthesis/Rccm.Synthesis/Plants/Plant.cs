using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Plants;

/// <summary>
/// A control-affine system ẋ = f(x) + B(x)·u + B_w(x)·w. A subclass declares its symbols and writes ẋ once;
/// synthesis and proof derive all else from that.
/// </summary>
/// <param name="name">The name in design files and certificates.</param>
/// <param name="values">Values that replace the defaults of parameters.</param>
internal abstract class Plant(string name, IReadOnlyDictionary<string, double>? values)
{
    protected const double Degree = Math.PI / 180;

    private readonly List<Variable> states = [], inputs = [], disturbances = [];
    private readonly List<Parameter> parameters = [];

    public string Name => name;

    public IReadOnlyList<Variable> States => states;

    public IReadOnlyList<Variable> Inputs => inputs;

    public IReadOnlyList<Variable> Disturbances => disturbances;

    /// <summary>States, inputs and disturbances, in the order of a point.</summary>
    public IReadOnlyList<Variable> Variables => field ??= [.. states, .. inputs, .. disturbances];

    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>ẋ, one expression a state.</summary>
    public IReadOnlyList<Expression> Dynamics { get; protected init; } = [];

    /// <summary>The states that W and Y are polynomials in.</summary>
    public IReadOnlyList<Variable> MetricVariables { get; protected init; } = [];

    /// <summary>The limits that a design must give. They cover every variable in A, B, B_w and Ẇ.</summary>
    public IReadOnlyList<EnvelopeKey> EnvelopeKeys { get; protected init; } = [];

    /// <summary>The tubes of a certificate. The first, which holds only states, is the one that a sweep of λ minimises.</summary>
    public IReadOnlyList<Output> Outputs { get; protected init; } = [];

    public IReadOnlyList<Mirror> Mirrors { get; protected init; } = [];

    /// <summary>
    /// Coordinates ξ(x) in which the plant is one chain of integrators an input, or none. With m inputs, the first m are the
    /// ends of the chains, the next m their derivatives, and so on. The disturbance must enter ξ̇ with constant gains.
    /// </summary>
    public IReadOnlyList<Expression> FlatCoordinates { get; protected init; } = [];

    /// <summary>The tubes of each level of the chains, from their ends up, and last of the command that drives them.</summary>
    public IReadOnlyList<string> FlatTubes { get; protected init; } = [];

    /// <summary>∂ẋ/∂x, by row and column.</summary>
    public Expression[][] A => field ??= Expression.Jacobian(Dynamics, States);

    /// <summary>∂ẋ/∂u.</summary>
    public Expression[][] B => field ??= Expression.Jacobian(Dynamics, Inputs);

    /// <summary>∂ẋ/∂w.</summary>
    public Expression[][] Bw => field ??= Expression.Jacobian(Dynamics, Disturbances);

    /// <summary>The variables that an envelope bounds, in the order of a point.</summary>
    public IReadOnlyList<Variable> EnvelopeVariables =>
        field ??= [.. EnvelopeKeys.SelectMany(key => key.Variables).OrderBy(variable => variable.Index)];

    public Variable? FindVariable(string variableName) => Variables.FirstOrDefault(variable => variable.Name == variableName);

    /// <summary>The derivative in time of a function of the state, along the dynamics.</summary>
    public Expression RateOf(Expression function) =>
        States.Aggregate(Expression.Zero, (sum, state) => sum + function.Derivative(state) * Dynamics[state.Index]);

    /// <summary>How many grid points synthesis starts with along a variable, for polynomials of this degree.</summary>
    public virtual int GridPoints(Variable variable, int degree) => Math.Max(3, 2 * degree + 1);

    protected Variable State(string stateName) => Declare(states, stateName, inputs.Count + disturbances.Count);

    protected Variable Input(string inputName) => Declare(inputs, inputName, disturbances.Count);

    protected Variable Disturbance(string disturbanceName) => Declare(disturbances, disturbanceName, 0);

    protected Parameter Constant(string parameterName, double defaultValue)
    {
        parameters.Add(new Parameter(parameterName, values?.GetValueOrDefault(parameterName, defaultValue) ?? defaultValue));
        return parameters[^1];
    }

    private Variable Declare(List<Variable> kind, string variableName, int declaredOfLaterKinds)
    {
        if (declaredOfLaterKinds > 0)
        {
            throw new InvalidOperationException("A plant declares its states first, then its inputs, then its disturbances.");
        }

        kind.Add(new Variable(variableName, states.Count + inputs.Count + disturbances.Count));
        return kind[^1];
    }
}
