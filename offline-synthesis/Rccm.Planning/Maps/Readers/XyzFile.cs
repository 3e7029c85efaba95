using Rccm.Formats.Text;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Reads a point a line: the columns that a header calls x, y and z, or with no header the first three.</summary>
internal static class XyzFile
{
    public static void Read(ArraySegment<byte> bytes, MapBuilder map)
    {
        var lines = new Lines(bytes, map.Source);
        (int[]? named, int width) = (null, 0);
        void Above()
        {
            string[] names =
            [
                .. Enumerable.Range(0, lines.Count).Select(i => lines.Text(i).ToLowerInvariant().TrimStart('#', '%', '/', ' '))
                    .SkipWhile((name, i) => name.Length == 0 && i == 0 && lines[0].Length > 0),
            ];
            int[] columns = [.. "xyz".Select(axis => Array.FindIndex(names, name => ColumnName.Of(name).Stem == $"{axis}"))];
            if (!columns.Contains(-1) && map.Placement.Scale is null
                && columns.Select(column => names[column]).FirstOrDefault(name => !IsInMetres(name)) is { } other)
            {
                throw lines.Error($"the column {NumberText.Quote(other)} is not in metres. Name the file in a scene's [[map]], "
                    + "with the metres in one of its units as 'scale'.");
            }

            (named, width) = !columns.Contains(-1) ? (columns, names.Length)
                : (named, named is not null || NumberRows.IsComment(lines) ? width : names.Length);
            if (names is ["t" or "duration", _, _, _, ..])
            {
                throw lines.Error("this is a path, where a scene or a map is needed.");
            }
        }

        if (!NumberRows.Open(lines, Above))
        {
            throw map.Error("no line has the numbers x, y and z.");
        }

        if (named is null && width == lines.Count)
        {
            throw map.Error("the header must call three columns x, y and z. They are lengths, not latitude and longitude.");
        }

        ReadRows(lines, named, named is null ? lines.Count : width, map);
    }

    private static bool IsInMetres(string heading) =>
        ColumnName.Of(heading).Unit is var unit && (unit.Length == 0 || ColumnName.Lengths.GetValueOrDefault(unit) == 1);

    private static void ReadRows(Lines lines, int[]? named, int width, MapBuilder map)
    {
        (int[] columns, long rows, double first) = (named ?? [0, 1, 2], 0, lines.Real(named?[0] ?? 0));
        bool isNumbered = named is null && width > 3;
        do
        {
            // Leica's PTS has the count of its points before each scan.
            if (lines.Count == 1 && width > 3 && lines.TryReal(0, out double count) && double.IsInteger(count))
            {
                continue;
            }

            // Under a header, the last cells may be empty.
            if (lines.Count > width || (lines.Count < width && (named is null || lines.Separator == ' ')))
            {
                throw lines.Error($"the line has {lines.Count} numbers, where the file has {width} columns.");
            }

            var point = new Vec3(lines.Real(columns[0]), lines.Real(columns[1]), lines.Real(columns[2]));
            isNumbered &= point.X == first + rows++;
            map.AddPoint(point);
        }
        while (NumberRows.Next(lines));

        if (isNumbered && rows > 2)
        {
            throw map.Error("the first column counts the lines, so it may not be x. Add a header, such as 'id,x,y,z'.");
        }
    }
}
