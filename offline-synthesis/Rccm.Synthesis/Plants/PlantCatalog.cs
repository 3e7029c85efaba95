namespace Rccm.Synthesis.Plants;

/// <summary>The plants that design files and certificates can name.</summary>
internal static class PlantCatalog
{
    private static readonly Func<IReadOnlyDictionary<string, double>?, Plant>[] Constructors =
    [
        values => new Quadrotor(values),
        values => new Pvtol(values),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Constructors.Select(create => create(null).Name)];

    /// <summary>The plant of this name with these values for its parameters, or null if there is no such plant.</summary>
    public static Plant? Find(string name, IReadOnlyDictionary<string, double>? values = null) =>
        Constructors.Select(create => create(values)).FirstOrDefault(plant => plant.Name == name);
}
