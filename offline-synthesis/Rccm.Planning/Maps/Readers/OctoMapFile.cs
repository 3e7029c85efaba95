using System.Buffers.Binary;

namespace Rccm.Planning.Maps.Readers;

/// <summary>
/// Reads OctoMap's .bt: depth first, two bits for each of a node's eight children. Only occupied cells are obstacles.
/// </summary>
internal sealed class OctoMapFile(ArraySegment<byte> data, MapBuilder map)
{
    private const int Depth = 16;
    private const int Unknown = 0, Occupied = 2, Divided = 3;

    private int at;
    private long nodes = 1;

    public static void Read(ArraySegment<byte> bytes, MapBuilder map)
    {
        var lines = new Lines(bytes, map.Source) { Comment = '#' };
        (long stated, double resolution) = (-1, 0);
        while (lines.Next() ? !lines.Is("data") : throw lines.Error("the header has no 'data' line, so this is no OctoMap."))
        {
            stated = lines.Is("size") ? lines.Natural(1) : stated;
            resolution = lines.Is("res") ? lines.Real(1) : resolution;
        }

        if (stated < 0 || resolution is not (>= 1e-6 and <= 1e6))
        {
            throw map.Error("the header must give the 'size' of the tree, and the length of a cell as 'res'.");
        }

        var tree = new OctoMapFile(lines.Rest, map);
        if (stated > 0 && (!tree.ReadNode(Vec3.Zero, resolution * (1 << Depth), 1) || tree.nodes != stated))
        {
            throw map.Error($"the tree does not have the {stated} nodes that its header states, so it is cut short or damaged.");
        }
    }

    /// <summary>False if the data ends too soon, or goes too deep.</summary>
    private bool ReadNode(Vec3 center, double size, int depth)
    {
        if (depth > Depth || !BinaryPrimitives.TryReadUInt16LittleEndian(data.AsSpan(at), out ushort children))
        {
            return false;
        }

        at += sizeof(ushort);
        for (int child = 0; child < 8; child++)
        {
            int state = (children >> (2 * child)) & 3;
            Vec3 middle = center.Plus(size / 2, new Vec3((child & 1) - 0.5, ((child >> 1) & 1) - 0.5, (child >> 2) - 0.5));
            nodes += state == Unknown ? 0 : 1;

            // A node with no children at all is read as occupied by the library.
            if (state == Occupied || (state == Divided && data.AsSpan(at) is [0, 0, ..]))
            {
                map.AddCell(middle, size / 2);
            }

            if (state == Divided && !ReadNode(middle, size / 2, depth + 1))
            {
                return false;
            }
        }

        return true;
    }
}
