namespace Rccm.Planning.Maps.Readers;

/// <summary>Rows of numbers, with spaces, commas or semicolons between them, and perhaps some lines of words above.</summary>
internal static class NumberRows
{
    private const int MostLinesAbove = 100;

    /// <summary>The fields in the first row, or 0 if there is none.</summary>
    public static int WidthOf(ArraySegment<byte> bytes)
    {
        var lines = new Lines(bytes, "");
        return Open(lines, () => { }) ? lines.Count : 0;
    }

    /// <summary>Moves to the first row, with the separator that it has. False if there is none.</summary>
    /// <param name="lines">At the beginning of the file.</param>
    /// <param name="above">Is called on each line before that.</param>
    public static bool Open(Lines lines, Action above)
    {
        for (lines.Separator = ' '; lines.Next() && lines.Number <= MostLinesAbove; lines.Separator = ' ')
        {
            lines.Separator = SeparatorOf(lines);
            lines.Split();

            // A title may have numbers in it, and a row a name.
            int numbers = Enumerable.Range(0, lines.Count).Count(i => lines.TryReal(i, out _));
            if (numbers >= 2 && !IsComment(lines)
                && (lines.Separator != ' ' || lines.TryReal(0, out _) || numbers == lines.Count - 1))
            {
                return true;
            }

            if (lines.Count > 0)
            {
                above();
            }
        }

        return false;
    }

    /// <summary>Moves to the next row, past any comments.</summary>
    public static bool Next(Lines lines)
    {
        while (lines.Next())
        {
            if (!IsComment(lines))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A row that begins with a spreadsheet's error, such as #REF! or #N/A, is none: it must not vanish.</summary>
    public static bool IsComment(Lines lines) => lines[0] is [(byte)'#' or (byte)'%' or (byte)'/', ..]
        && lines[0] is not [(byte)'#', >= (byte)'A' and <= (byte)'Z', .., (byte)'!' or (byte)'?']
        && !lines[0].SequenceEqual("#N/A"u8);

    /// <summary>In "1,5 2 0,5" the commas are decimal, and in "1, 5, 2" or "1,5,2" they are not.</summary>
    private static char SeparatorOf(Lines lines)
    {
        bool IsDecimal(int field) =>
            !lines[field].Contains((byte)',') || (lines[field][^1] != ',' && lines.TryReal(field, out _));
        return lines.Whole.Contains((byte)';') ? ';'
            : lines.Whole.Contains((byte)',') && (lines.Count == 1 || !Enumerable.Range(0, lines.Count).All(IsDecimal)) ? ','
            : lines.Whole.Trim((byte)'\t').Contains((byte)'\t') && !lines.Whole.Contains((byte)' ') ? '\t'
            : ' ';
    }
}
