namespace Rccm.Boards;

internal static class ShellText
{
    /// <summary>A word that a POSIX shell takes literally.</summary>
    public static string Quote(string word) => word.Length > 0
        && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./:@=,+".Contains(c))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
