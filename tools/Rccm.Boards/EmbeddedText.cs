using Rccm.Boards.Export;

namespace Rccm.Boards;

/// <summary>
/// The text files that the project file embeds in this assembly. Names use '/', and lines end in LF, wherever it was built.
/// </summary>
internal static class EmbeddedText
{
    private static readonly Dictionary<string, string> Resources =
        typeof(EmbeddedText).Assembly.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedText).Assembly.GetManifestResourceStream(Resources[name])!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>The files in a folder, with their paths from it, in a fixed order.</summary>
    public static IEnumerable<ExportedFile> FilesBelow(string folder) => Resources.Keys
        .Where(name => name.StartsWith(folder, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .Select(name => new ExportedFile(name[folder.Length..], Read(name)));
}
