namespace Rccm.MavlinkGenerator;

/// <summary>The lines of selection.txt: a kind, a name, and the words after it.</summary>
internal sealed class Selection(string text)
{
    private readonly string[][] lines = [.. text.Split('\n').Select(line => line.Split(' ', StringSplitOptions.TrimEntries))];

    /// <summary>Each message, with the fields that are left out.</summary>
    public Dictionary<string, string[]> Messages => OfKind("message");

    /// <summary>Each enum, with the values wanted; none means all.</summary>
    public Dictionary<string, string[]> Enums => OfKind("enum");

    private Dictionary<string, string[]> OfKind(string kind) => lines
        .Where(words => words[0] == kind)
        .ToDictionary(words => words[1], words => words[2..].Select(word => word.TrimStart('-')).ToArray());
}
