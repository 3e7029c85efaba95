using System.Text.Json;

namespace Rccm.Trials;

/// <summary>How the values of an enumeration are spelt on the command line and in files: LinkLoss is link-loss.</summary>
internal static class Names
{
    /// <summary>Stands for the nine-state model among the autopilots.</summary>
    public const string NoAutopilot = "none";

    public static string Of<T>(T value) where T : struct, Enum => Cache<T>.Names[value];

    public static string[] All<T>() where T : struct, Enum => [.. Enum.GetValues<T>().Select(Of)];

    public static T? Find<T>(string name) where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Of(value!.Value).Equals(name, StringComparison.OrdinalIgnoreCase));

    private static class Cache<T> where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Names =
            Enum.GetValues<T>()
                .ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));
    }
}
