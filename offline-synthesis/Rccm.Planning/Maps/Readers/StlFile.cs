using System.Buffers.Binary;
using Rccm.Planning.Geometry;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Reads STL. A binary file may begin with "solid" as a text does, so its size tells the two apart.</summary>
internal static class StlFile
{
    private const int HeaderSize = 84, FacetSize = 50, NormalSize = 12;

    private static readonly Scalar Single = new('f', 4);

    public static bool IsBinary(ReadOnlySpan<byte> bytes) =>
        bytes.Length > HeaderSize && bytes.Length == HeaderSize + (FacetSize * Stated(bytes));

    public static void Read(ArraySegment<byte> bytes, MapBuilder map)
    {
        if (bytes.Count >= HeaderSize && (IsBinary(bytes) || bytes.AsSpan(0, HeaderSize).Contains((byte)0)))
        {
            ReadBinary(bytes, map);
        }
        else
        {
            ReadText(new Lines(bytes, map.Source), map);
        }
    }

    private static long Stated(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[(HeaderSize - 4)..]);

    private static void ReadBinary(ReadOnlySpan<byte> bytes, MapBuilder map)
    {
        int held = (bytes.Length - HeaderSize) / FacetSize;
        if (held != Stated(bytes))
        {
            throw map.Error($"the header states {Stated(bytes)} triangles, but the file holds {held}, so it is damaged.");
        }

        map.Expect(0, held);
        for (int i = 0; i < held; i++)
        {
            ReadOnlySpan<byte> corners = bytes[(HeaderSize + (i * FacetSize) + NormalSize)..];
            map.Add(new Triangle(
                map.Place(Single.ReadPoint(corners)),
                map.Place(Single.ReadPoint(corners[12..])),
                map.Place(Single.ReadPoint(corners[24..]))));
        }
    }

    private static void ReadText(Lines lines, MapBuilder map)
    {
        (List<Vec3> corners, bool ended) = ([], false);
        while (lines.Next())
        {
            ended = lines.Is("endsolid") || (lines.Is("end") && lines.Words() is ["solid", ..])
                || (ended && !lines.Is("solid") && !lines.Is("facet"));
            if (lines.Is("vertex"))
            {
                corners.Add(map.Place(lines.Point(1)));
            }
            else if (lines.Is("endloop") || (corners.Count > 0 && (ended || lines.Is("endfacet"))))
            {
                map.Add(corners is [var a, var b, var c]
                    ? new Triangle(a, b, c)
                    : throw lines.Error($"a facet needs 3 vertices, but this has {corners.Count}."));
                corners.Clear();
            }
            else if (lines.Is("facet") && lines.Count > 5)
            {
                throw lines.Error("each vertex needs a line of its own.");
            }
        }

        if (!ended)
        {
            throw lines.Error("the file ends without 'endsolid', so it is cut short, or is no STL.");
        }
    }
}
