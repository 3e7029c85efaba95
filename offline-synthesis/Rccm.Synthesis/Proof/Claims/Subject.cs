using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Claims;

/// <summary>
/// A certificate joined to its plant. Every name in the certificate must mean something to the plant and every shape must fit,
/// so that no claim is passed over.
/// </summary>
internal sealed class Subject
{
    private readonly string source;

    /// <exception cref="InputException">The certificate does not fit its plant.</exception>
    public Subject(Certificate certificate, string source)
        : this(certificate, PlantOf(certificate, source), source)
    {
    }

    /// <summary>For a plant that is not in the catalogue.</summary>
    public Subject(Certificate certificate, Plant plant, string source)
    {
        (Certificate, Plant, this.source) = (certificate, plant, source);
        CheckShapes();
        BasisVariables =
            [.. certificate.Basis.Variables.Select(name => Named(plant.MetricVariables, v => v.Name, name, "basis variable"))];
        System = certificate.Method != CertificateMethod.Flat ? DifferentialSystem.Of(plant)
            : FlatChart.Of(plant) ?? throw new InputException(source, $"the plant '{plant.Name}' has no flat coordinates.");
        Contracting = [.. Enumerable.Range(0, States).Where(row => HasGain || plant.B[row].All(gain => gain.IsZero))];
        Box = new Box(plant, Ranges(), Unbounded);
        foreach (string tube in certificate.Tubes.Keys)
        {
            _ = Output(tube);
        }
    }

    /// <summary>
    /// The metric, the gain and the envelope. Its λ, μ and tubes are only one of the claims that can be tried on them.
    /// </summary>
    public Certificate Certificate { get; }

    public Plant Plant { get; }

    public DifferentialSystem System { get; }

    public Box Box { get; }

    public IReadOnlyList<Variable> BasisVariables { get; }

    public int States => Plant.States.Count;

    /// <summary>
    /// Whether this is a plain CCM: it contracts at 2λ without disturbance, and its tube comes from input-to-state stability.
    /// </summary>
    public bool IsNominal => Certificate.Method == CertificateMethod.Ccm;

    /// <summary>Whether there is a Y. Without one the law is min-norm, and nothing bounds the input.</summary>
    public bool HasGain => Certificate.Y is not null;

    /// <summary>The states that the contraction inequality spans: all, or without Y those that no input drives.</summary>
    public IReadOnlyList<int> Contracting { get; }

    /// <summary>The outputs whose tubes follow from this kind of certificate.</summary>
    public IEnumerable<TubeOutput> BoundedOutputs =>
        System.Outputs.Where(output => HasGain || output.Rows.All(row => row[States..].All(entry => entry.IsZero)));

    public TubeOutput Output(string name) => Named(System.Outputs, output => output.Name, name, "tube");

    private static Plant PlantOf(Certificate certificate, string source)
    {
        string name = Named(PlantCatalog.Names, known => known, certificate.PlantName, "plant", source);
        Plant standard = PlantCatalog.Find(name)!;
        Dictionary<string, double> values = certificate.PlantParameters.ToDictionary(
            given => Named(standard.Parameters, parameter => parameter.Name, given.Key, "constant of the plant", source).Name,
            given => given.Value);

        // A default would not be covered by the digest, and could change under a proved file.
        return standard.Parameters.FirstOrDefault(parameter => !values.ContainsKey(parameter.Name)) is { } missing
            ? throw new InputException(source, $"'plant' needs a value for '{missing.Name}'.")
            : PlantCatalog.Find(name, values)!;
    }

    private static T Named<T>(IReadOnlyList<T> known, Func<T, string> nameOf, string name, string kind, string source) =>
        known.FirstOrDefault(each => nameOf(each).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            source, $"unknown {kind} {NumberText.Quote(name)}. {Suggestion.For(name, known.Select(nameOf))}");

    private T Named<T>(IReadOnlyList<T> known, Func<T, string> nameOf, string name, string kind) =>
        Named(known, nameOf, name, kind, source);

    private void CheckShapes()
    {
        int inputs = Plant.Inputs.Count;
        if (Plant.B.Concat(Plant.Bw).SelectMany(row => row).SelectMany(gain => gain.Variables).Except(Plant.States).Any())
        {
            throw new InputException(source, $"the plant '{Plant.Name}' is not affine in its inputs and disturbances together.");
        }

        if (Certificate.W[0].Length != States || (Certificate.Y is { } y ? y[0].Length != inputs : !IsNominal))
        {
            throw new InputException(
                source, $"the plant '{Plant.Name}' needs W to be {States}×{States} and Y {inputs}×{States}.");
        }

        if (Certificate.Loop is not null && Plant is not Quadrotor)
        {
            throw new InputException(source, $"'loop' is about the quadrotor, and means nothing for the plant '{Plant.Name}'.");
        }

        bool constant = Certificate.Basis.Exponents.All(term => term.All(power => power == 0)) && Certificate.YU is null;
        if (Certificate.Method == CertificateMethod.Flat && !constant)
        {
            throw new InputException(source, "the method 'flat' needs a constant W and Y.");
        }
    }

    private Dictionary<Variable, Bounds> Ranges()
    {
        Dictionary<Variable, Bounds> ranges = Certificate.Envelope.ToDictionary(
            range => Named(Plant.Variables, variable => variable.Name, range.Key, "envelope variable"), range => range.Value);
        foreach (Variable disturbance in Plant.Disturbances.Where(_ => IsNominal))
        {
            ranges[disturbance] = new Bounds(0, 0);
        }

        // Nothing keeps the min-norm law's input in a range, so the proof may not lean on one.
        foreach (Variable input in Plant.Inputs.Where(_ => !HasGain))
        {
            ranges.Remove(input);
        }

        return ranges;
    }

    private Exception Unbounded(Variable variable) => !HasGain && Plant.Inputs.Contains(variable)
        ? new BeyondLimitsException($"it depends on the input {variable.Name}, which nothing bounds in a certificate without Y")
        : new InputException(source, $"'envelope' needs '{variable.Name}', since the inequalities depend on it.");
}
