using System.Reflection;

namespace Rccm.Formats.Text;

/// <summary>The files of one kind that are embedded in an assembly, and that a user may name in place of a path.</summary>
/// <param name="owner">The assembly.</param>
/// <param name="kind">What the files are, such as "certificate". It is also the folder in their resource names.</param>
/// <param name="extension">The ending of their names, such as ".rccm.json".</param>
internal sealed class BuiltIns(Assembly owner, string kind, string extension)
{
    public IReadOnlyList<string> Names { get; } =
    [
        .. owner.GetManifestResourceNames()
            .Where(name =>
                name.StartsWith($"{kind}/", StringComparison.Ordinal) && name.EndsWith(extension, StringComparison.Ordinal))
            .Select(name => name[(kind.Length + 1)..^extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The text of the built-in of this name, or else of the file at this path.</summary>
    /// <remarks>A built-in comes first, so that a stray file named "flight" cannot change what the default means.</remarks>
    public string Read(string pathOrName, long sizeLimit)
    {
        if (Names.FirstOrDefault(name => name.Equals(pathOrName, StringComparison.OrdinalIgnoreCase)) is { } builtIn)
        {
            using var reader = new StreamReader(owner.GetManifestResourceStream($"{kind}/{builtIn}{extension}")!);
            return reader.ReadToEnd();
        }

        RejectUnknownName(pathOrName, kind, Names);
        return TextFile.Read(pathOrName, sizeLimit);
    }

    /// <summary>A bare word that is neither a built-in nor a file is refused as a misspelt name.</summary>
    public static void RejectUnknownName(string pathOrName, string kind, IEnumerable<string> names)
    {
        if (pathOrName.Length > 0 && pathOrName.IndexOfAny(['.', '/', '\\']) < 0 && !File.Exists(pathOrName))
        {
            throw new InputException(
                pathOrName, $"there is no such file or built-in {kind}. {Suggestion.For(pathOrName, names)}");
        }
    }
}
