using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design;

/// <summary>What a design file asks for.</summary>
internal sealed record MetricDesign
{
    /// <summary>The file, or the built-in's name, for messages.</summary>
    public required string Source { get; init; }

    public required Plant Plant { get; init; }

    public required CertificateMethod Method { get; init; }

    /// <summary>The box on which the metric must hold, in SI units and radians.</summary>
    public required IReadOnlyDictionary<Variable, Bounds> Envelope { get; init; }

    /// <summary>The rates λ to try, in 1/s. The closed-form metric has none.</summary>
    public IReadOnlyList<double> Lambdas { get; init; } = [];

    /// <summary>The total degree of W and Y.</summary>
    public int Degree { get; init; }

    /// <summary>Whether Y also has terms that are linear in the input.</summary>
    public bool RateScheduled { get; init; }

    /// <summary>β of W ⪰ β·I.</summary>
    public double WLowerBound { get; init; }

    /// <summary>The points of the starting grid along each variable that the metric depends on.</summary>
    public IReadOnlyDictionary<Variable, int> GridPoints { get; init; } = new Dictionary<Variable, int>();

    /// <summary>The output z whose peak gain is minimised has one row for each of these states and inputs.</summary>
    public IReadOnlyDictionary<Variable, double> Weights { get; init; } = new Dictionary<Variable, double>();

    /// <summary>For the closed-form metric: every closed-loop pole is at −ω, in rad/s, unless there is a loop.</summary>
    public double Omega { get; init; }

    /// <summary>The loop around the law. With none, it is fitted to the law.</summary>
    public LoopGains? Loop { get; init; }

    /// <summary>The weight in z of the departure of the law's jerk from the loop's linear feedback.</summary>
    public double DepartureWeight { get; init; }

    /// <summary>Whether to prove the law on its model and no more, as the paper does.</summary>
    public bool ModelOnly { get; init; }

    /// <summary>Terms with these exponents, in the metric's variables scaled to [−1, 1].</summary>
    public Basis BasisOf(int[][] exponents)
    {
        Bounds[] ranges = [.. Plant.MetricVariables.Select(variable => Envelope[variable])];
        return new Basis(
            [.. Plant.MetricVariables.Select(variable => variable.Name)],
            [.. ranges.Select(range => (range.Low + range.High) / 2)],
            [.. ranges.Select(range => (range.High - range.Low) / 2)],
            exponents);
    }

    /// <summary>A certificate with this design's plant and envelope. It states no tubes and has no proof.</summary>
    public Certificate Draft(double lambda, double? mu, Basis basis, double[][][] w) => new()
    {
        PlantName = Plant.Name,
        PlantParameters = Plant.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value),
        Method = Method,
        Lambda = lambda,
        Mu = mu,
        Envelope = Plant.EnvelopeVariables.ToDictionary(variable => variable.Name, variable => Envelope[variable]),
        Tubes = new Dictionary<string, double>(),
        Basis = basis,
        W = w,
    };
}
