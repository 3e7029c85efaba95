using System.Buffers.Binary;
using Rccm.Formats;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Reads the Point Cloud Library's PCD: text, binary, and binary that is compressed column by column.</summary>
internal static class PcdFile
{
    private const int MostNumbersInField = 1 << 16;

    public static void Read(ArraySegment<byte> bytes, MapBuilder map)
    {
        var lines = new Lines(bytes, map.Source) { Comment = '#' };
        (Field[] fields, long points) = ReadHeader(lines, map);
        map.Expect(points);
        map.Reserve(points, bytes.Count);
        int[] xyz = [.. "xyz".Select(axis => Array.FindIndex(fields, field => field.Name == $"{axis}"))];
        if (xyz.Contains(-1))
        {
            throw map.Error("the FIELDS must have x, y and z.");
        }

        long Before(int index) => fields[..index].Sum(field => field.Bytes);
        long size = Before(fields.Length);
        switch (lines.Words())
        {
            case ["ascii"]:
                ReadText(
                    lines, [.. xyz.Append(fields.Length).Select(i => fields[..i].Sum(field => (long)field.Count))], points, map);
                break;
            case ["binary"]:
                ReadBinary(lines.Rest, size * points, [.. xyz.Select(i => (fields[i].Type, Before(i), size))], points, map);
                break;
            case ["binary_compressed"]:
                // The compressed form leaves out the padding.
                fields = [.. fields.Select(field => field.Name == "_" ? field with { Count = 0 } : field)];
                byte[] columns = Decompress(lines.Rest, Before(fields.Length) * points, map);
                var layout = xyz.Select(i => (fields[i].Type, points * Before(i), fields[i].Bytes));
                ReadBinary(columns, columns.Length, [.. layout], points, map);
                break;
            default:
                throw lines.Error("DATA must be ascii, binary or binary_compressed.");
        }
    }

    /// <summary>Leaves the lines at DATA. Early versions have only COLUMNS and POINTS, and floats throughout.</summary>
    private static (Field[] Fields, long Points) ReadHeader(Lines lines, MapBuilder map)
    {
        Dictionary<string, string[]> words = [];
        (double? points, double? width, double height) = (null, null, 1);
        while (lines.Next() ? !lines.Is("data") : throw lines.Error("the header has no DATA line, so this is no PCD file."))
        {
            words[lines.Is("columns") ? "fields" : lines.Text(0).ToLowerInvariant()] = lines.Words();
            points = lines.Is("points") ? lines.Natural(1) : points;
            width = lines.Is("width") ? lines.Natural(1) : width;
            height = lines.Is("height") ? lines.Natural(1) : height;
            if (lines.Is("viewpoint") && lines.Point(1).Length + lines.Point(5).Length > 0)
            {
                map.Note("its VIEWPOINT is not applied to its points. If they are measured from the sensor, place the map.");
            }
        }

        if ((points ?? width * height) is not { } total || (width * height > 0 && total != width * height))
        {
            throw map.Error("the header must give POINTS, equal to WIDTH times HEIGHT.");
        }

        string[] names = words.GetValueOrDefault("fields", []);
        string Of(string key, int i, string usual) => !words.TryGetValue(key, out string[]? all) ? usual
            : all.Length == names.Length ? all[i]
            : throw map.Error($"{key.ToUpperInvariant()} must have a word for each of the FIELDS.");
        Field FieldOf(string name, int i) =>
            int.TryParse(Of("size", i, "4"), out int size) && int.TryParse(Of("count", i, "1"), out int count)
            && count is > 0 and <= MostNumbersInField && Of("type", i, "f") is [var kind] && new Scalar(kind, size).IsKnown
                ? new Field(name, new Scalar(kind, size), count)
                : throw map.Error($"field {i + 1} has a SIZE, TYPE or COUNT that PCD does not have.");
        return ([.. names.Select(FieldOf)], (long)Math.Min(total, int.MaxValue));
    }

    /// <summary>The columns are those of x, y and z, and then the count of all.</summary>
    private static void ReadText(Lines lines, long[] columns, long points, MapBuilder map)
    {
        long rows = 0;
        for (; lines.Next(); rows++)
        {
            map.AddPoint(lines.Count == columns[3]
                ? new Vec3(lines.Real((int)columns[0]), lines.Real((int)columns[1]), lines.Real((int)columns[2]))
                : throw lines.Error($"the line has {lines.Count} numbers, where the header has {columns[3]}."));
        }

        if (rows != points)
        {
            throw map.Error($"the header states {points} points, but the file holds {rows}, so it is damaged.");
        }
    }

    private static void ReadBinary(
        ArraySegment<byte> data, long size, (Scalar Type, long First, long Stride)[] xyz, long points, MapBuilder map)
    {
        // The library pads a file with zeros.
        if (size < 0 || size > data.Count || data.AsSpan((int)size).Trim("\0\n\r"u8).Length > 0)
        {
            throw Damaged(map);
        }

        for (long i = 0; i < points; i++)
        {
            double Along(int axis) => xyz[axis].Type.Read(data.AsSpan((int)(xyz[axis].First + (i * xyz[axis].Stride))));
            map.AddPoint(new Vec3(Along(0), Along(1), Along(2)));
        }
    }

    /// <summary>
    /// Two sizes, and then LZF: a byte below 32 counts the literal bytes that follow, and any other begins a repeat of earlier
    /// output, with three bits of its length and five of its distance.
    /// </summary>
    private static byte[] Decompress(ReadOnlySpan<byte> data, long size, MapBuilder map)
    {
        const int Sizes = 8, LongRepeat = 7, BestRatio = 88;
        if (data.Length < Sizes || BinaryPrimitives.ReadUInt32LittleEndian(data) > data.Length - Sizes
            || BinaryPrimitives.ReadUInt32LittleEndian(data[4..]) != size
            || size > Math.Min(MapFile.SizeLimit, (long)BestRatio * data.Length))
        {
            throw Damaged(map);
        }

        data = data.Slice(Sizes, BinaryPrimitives.ReadInt32LittleEndian(data));
        (byte[] output, int done) = (new byte[size], 0);
        while (data.Length > 0)
        {
            (int code, int repeat) = (data[0], data[0] >> 5);
            int taken = repeat switch { 0 => code + 2, LongRepeat => 3, _ => 2 };
            if (taken > data.Length)
            {
                throw Damaged(map);
            }

            int length = repeat switch { 0 => code + 1, LongRepeat => repeat + data[1] + 2, _ => repeat + 2 };
            int back = repeat == 0 ? 0 : ((code & 31) << 8) + data[taken - 1] + 1;
            if (back > done || length > size - done)
            {
                throw Damaged(map);
            }

            for (int i = 0; i < length; i++, done++)
            {
                output[done] = repeat == 0 ? data[1 + i] : output[done - back];
            }

            data = data[taken..];
        }

        return done == size ? output : throw Damaged(map);
    }

    private static InputException Damaged(MapBuilder map) =>
        map.Error("the data is not of the size that the header states, so the file is cut short or damaged.");

    private sealed record Field(string Name, Scalar Type, int Count)
    {
        public long Bytes => (long)Type.Size * Count;
    }
}
