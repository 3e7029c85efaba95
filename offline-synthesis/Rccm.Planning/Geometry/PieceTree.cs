using System.Numerics;
using System.Runtime.InteropServices;

namespace Rccm.Planning.Geometry;

/// <summary>
/// Boxes within boxes around many pieces. The pieces are ordered in place so that each node is a run of them, halved at the
/// median, and the tree itself is only an array of boxes: about 12 bytes a piece.
/// </summary>
internal sealed class PieceTree<T>
    where T : struct, IPiece
{
    public const int LeafSize = 12;

    /// <summary>The axis to halve along is judged by about this many of a node's pieces.</summary>
    private const int Polled = 24;

    private readonly List<T> pieces;
    private readonly Aabb[] hulls;

    public PieceTree(List<T> pieces)
    {
        this.pieces = pieces;
        hulls = new Aabb[2 * BitOperations.RoundUpToPowerOf2((uint)(pieces.Count + LeafSize - 1) / LeafSize)];
        Build(Root, new float[pieces.Count]);
    }

    public Node Root => new(1, 0, pieces.Count);

    public ref readonly Aabb HullOf(Node node) => ref hulls[node.Index];

    public ReadOnlySpan<T> PiecesOf(Node node) => CollectionsMarshal.AsSpan(pieces).Slice(node.From, node.Count);

    private Aabb Build(Node node, float[] keys)
    {
        Span<T> run = CollectionsMarshal.AsSpan(pieces).Slice(node.From, node.Count);
        if (node.IsLeaf)
        {
            Aabb hull = run[0].Hull;
            foreach (ref readonly T piece in run)
            {
                hull = hull.Union(piece.Hull);
            }

            return hulls[node.Index] = hull;
        }

        Aabb centers = Aabb.Around(run[^1].Hull.Center);
        for (int i = 0; i < run.Length; i += 1 + (run.Length / Polled))
        {
            centers = centers.Union(Aabb.Around(run[i].Hull.Center));
        }

        Vec3 axis = centers.LongestAxis, middle = centers.Center;
        for (int i = 0; i < run.Length; i++)
        {
            keys[i] = (float)axis.Dot(run[i].Hull.Center - middle);
        }

        Halve(run, keys);
        return hulls[node.Index] = Build(node.Left, keys).Union(Build(node.Right, keys));
    }

    /// <summary>Hoare's selection: moves the half with the lower keys to the front, in linear time.</summary>
    private static void Halve(Span<T> run, Span<float> keys)
    {
        int median = run.Length / 2;
        for (int low = 0, high = run.Length - 1, round = 1; low < high; round++)
        {
            // Scans come in rows, whose order defeats a pivot that is always taken from the same place.
            float pivot = keys[low + (int)((uint)(round * 2654435761L) % (high - low + 1))];
            (int i, int j) = (low, high);
            while (i <= j)
            {
                if (keys[i] < pivot)
                {
                    i++;
                }
                else if (keys[j] > pivot)
                {
                    j--;
                }
                else
                {
                    (keys[i], keys[j], run[i], run[j]) = (keys[j], keys[i], run[j], run[i]);
                    (i, j) = (i + 1, j - 1);
                }
            }

            (low, high) = (j < median ? i : low, median < i ? j : high);
        }
    }

    /// <summary>A run of pieces. The halves of node n are nodes 2n and 2n + 1.</summary>
    public readonly record struct Node(int Index, int From, int Count)
    {
        public bool IsLeaf => Count <= LeafSize;

        public Node Left => new(2 * Index, From, Count / 2);

        public Node Right => new((2 * Index) + 1, From + (Count / 2), Count - (Count / 2));
    }
}
