using Rccm.Formats.Certificates;
using Rccm.Synthesis.Design;

namespace Rccm.Reproduction.Experiments;

/// <summary>One of the paper's three controllers. Each plant has a built-in design and certificate for each.</summary>
/// <param name="Name">As the paper writes it.</param>
/// <param name="Colour">Its colour in every chart.</param>
internal sealed record Method(string Name, int Colour)
{
    public static Method RccmP { get; } = new("RCCM-P", 0);

    public static Method Rccm { get; } = new("RCCM", 1);

    public static Method Ccm { get; } = new("CCM", 2);

    public static IReadOnlyList<Method> All { get; } = [RccmP, Rccm, Ccm];

    public MetricDesign Design(string plant) => DesignFile.Load(BuiltInName(plant));

    public Certificate Certificate(string plant) => CertificateFile.Load(BuiltInName(plant));

    private string BuiltInName(string plant) => $"{plant}-{Name.ToLowerInvariant()}";
}
