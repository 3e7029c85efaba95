using Rccm.Formats.Text;

namespace Rccm.Boards;

/// <summary>Values as C# expressions, at full precision.</summary>
internal static class CSharpText
{
    private const int NumbersPerLine = 4;

    public static string Number(double value) => NumberText.Exact(value + 0.0) + "d";

    public static string Numbers(double[] values) =>
        List("double[]", values.Select(Number).Chunk(NumbersPerLine).Select(line => string.Join(", ", line)));

    /// <summary>An object initializer that leaves out the members whose value is null.</summary>
    public static string Initializer(string type, params IEnumerable<(string Name, string? Value)> members) =>
        List(type, members.Where(member => member.Value is not null).Select(member => $"{member.Name} = {member.Value}"));

    public static string List(string type, IEnumerable<string> items) =>
        $"new {type}\n{{{Indented(string.Concat(items.Select(item => $"\n{item},")))}\n}}";

    /// <summary>Indents every line but the first.</summary>
    public static string Indented(string text) => text.Replace("\n", "\n    ", StringComparison.Ordinal);
}
