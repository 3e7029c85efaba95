namespace Rccm.Formats.Text;

/// <summary>Finds the name that the user probably meant.</summary>
internal static class Suggestion
{
    /// <summary>Longer names are cut before they are compared, so that a huge one costs nothing.</summary>
    private const int LongestName = 64;

    /// <summary>A sentence to put after "unknown …": the nearest name if one is close, and otherwise all of them.</summary>
    public static string For(string given, IEnumerable<string> known)
    {
        string[] names = [.. known.Distinct()];
        return Nearest(given, names) is { } nearest ? $"Did you mean '{nearest}'?"
            : names.Length > 0 ? $"The choices are: {string.Join(", ", names)}."
            : "";
    }

    /// <summary>The known name that is fewest edits away, or null if none is close.</summary>
    public static string? Nearest(string given, IEnumerable<string> known)
    {
        string typed = given[..Math.Min(given.Length, LongestName)].ToLowerInvariant();
        return known
            .Select(name => (Name: name, Edits: Edits(typed, name.ToLowerInvariant())))
            .Where(match => match.Edits <= Math.Max(1, match.Name.Length / 3) || SharesStem(typed, match.Name))
            .OrderBy(match => match.Edits)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    /// <summary>Catches a missing or a wrong unit, as in "tilt" for "tilt_deg".</summary>
    private static bool SharesStem(string typed, string name) =>
        typed.Length >= 3 && name.Length >= 3
        && (name.StartsWith(typed, StringComparison.OrdinalIgnoreCase)
            || typed.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Insertions, deletions, changes and swaps of neighbours.</summary>
    private static int Edits(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int best = Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                edits[i, j] = swapped ? Math.Min(best, edits[i - 2, j - 2] + 1) : best;
            }
        }

        return edits[a.Length, b.Length];
    }
}
