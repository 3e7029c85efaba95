namespace Rccm.Planning.Geometry;

/// <summary>
/// An obstacle of many convex pieces, such as the points of a scan. None is left out or merged: a box of the tree stands for its
/// pieces only where the box itself is clear, so every answer is the one that the pieces would give one by one.
/// </summary>
/// <param name="name">How a message calls it.</param>
/// <param name="pieces">At least one. They are kept, and put in another order.</param>
/// <param name="radius">Is added all round each piece.</param>
internal sealed class Cluster<T>(string name, List<T> pieces, double radius) : Obstacle(name)
    where T : struct, IPiece
{
    private const int MostExtents = 128;

    /// <summary>What a browser turns smoothly.</summary>
    private const int MostFacesDrawn = 3000, MostDotsDrawn = 15_000;

    private readonly PieceTree<T> tree = new(pieces);

    public IReadOnlyList<T> Pieces => pieces;

    public double Radius => radius;

    public override Aabb Hull => tree.HullOf(tree.Root).Grown(radius);

    public override double Distance(Vec3 point, out Vec3 away) => Distance(point, double.MaxValue, out away);

    public override double Distance(Vec3 point, double reach, out Vec3 away)
    {
        (double distance, away) = (reach + radius, Vec3.Zero);
        Approach(tree.Root, tree.HullOf(tree.Root).SquaredGap(point), point, ref distance, ref away);
        (distance, away) = away.LengthSquared > 0 ? (distance - radius, away) : (reach, Space.UpNed);
        return distance;
    }

    public override Convex? InTheWay<TSweep>(in TSweep sweep) => InTheWay(tree.Root, sweep, sweep.Hull.Grown(radius));

    public override IEnumerable<Aabb> Extents(Aabb region) =>
        Spread(region.Grown(radius), MostExtents).Select(node => tree.HullOf(node).Grown(radius));

    /// <summary>
    /// The pieces that meet a region or, where they are more than about so many, some that are spread evenly over them.
    /// </summary>
    public IEnumerable<T> Sample(Aabb region, int most)
    {
        List<PieceTree<T>.Node> nodes = Spread(region, most);
        int each = Math.Max(1, most / Math.Max(1, nodes.Count));
        return nodes.SelectMany(node => pieces.Skip(node.From).Take(node.Count).Where(piece => piece.Hull.Meets(region))
            .Take(nodes.Count * PieceTree<T>.LeafSize <= most ? node.Count : each));
    }

    public override ObstacleMesh? Mesh() => Mesh(Hull);

    /// <summary>The largest pieces are drawn whole, and the rest as dots.</summary>
    public override ObstacleMesh? Mesh(Aabb region)
    {
        T[] sample = [.. Sample(region, MostDotsDrawn)];
        int whole = sample.Length == 0 ? 0 : MostFacesDrawn / sample[0].Faces(region).Count();
        IEnumerable<Vec3[]> Faces(T piece, int rank) =>
            rank < whole ? piece.Faces(region) : [[piece.Hull.Intersection(region).Center]];
        return whole == 0 ? null : MeshOf(sample.OrderByDescending(piece => piece.Hull.Size.Length).SelectMany(Faces));
    }

    /// <summary>Nodes that hold all the pieces in a region. The largest is split until there are so many.</summary>
    private List<PieceTree<T>.Node> Spread(Aabb region, int most)
    {
        List<PieceTree<T>.Node> leaves = [];
        PriorityQueue<PieceTree<T>.Node, double> open = new();
        void Add(PieceTree<T>.Node node)
        {
            if (tree.HullOf(node).Meets(region) && node.IsLeaf)
            {
                leaves.Add(node);
            }
            else if (tree.HullOf(node).Meets(region))
            {
                open.Enqueue(node, -tree.HullOf(node).Intersection(region).Size.Length);
            }
        }

        Add(tree.Root);
        while (leaves.Count + open.Count < most && open.TryDequeue(out PieceTree<T>.Node node, out _))
        {
            Add(node.Left);
            Add(node.Right);
        }

        return [.. leaves, .. open.UnorderedItems.Select(item => item.Element)];
    }

    /// <summary>Branch and bound, with the nearer half first.</summary>
    private void Approach(PieceTree<T>.Node node, double squaredGap, Vec3 point, ref double least, ref Vec3 away)
    {
        if (squaredGap > 0 && (least <= 0 || squaredGap >= least * least))
        {
            return;
        }

        if (!node.IsLeaf)
        {
            (double left, double right) = (tree.HullOf(node.Left).SquaredGap(point), tree.HullOf(node.Right).SquaredGap(point));
            Approach(left <= right ? node.Left : node.Right, Math.Min(left, right), point, ref least, ref away);
            Approach(left <= right ? node.Right : node.Left, Math.Max(left, right), point, ref least, ref away);
            return;
        }

        foreach (ref readonly T piece in tree.PiecesOf(node))
        {
            if (piece.Hull.SquaredGap(point) <= least * least && piece.Distance(point, out Vec3 direction) is var distance
                && distance < least)
            {
                (least, away) = (distance, direction);
            }
        }
    }

    private Padded<T>? InTheWay<TSweep>(PieceTree<T>.Node node, in TSweep sweep, in Aabb region)
        where TSweep : struct, ISweep
    {
        if (!tree.HullOf(node).Meets(region) || sweep.Clears(tree.HullOf(node), radius))
        {
            return null;
        }

        if (!node.IsLeaf)
        {
            return InTheWay(node.Left, sweep, region) ?? InTheWay(node.Right, sweep, region);
        }

        foreach (ref readonly T piece in tree.PiecesOf(node))
        {
            if (!sweep.Clears(piece, radius))
            {
                return new Padded<T>(Name, piece, radius);
            }
        }

        return null;
    }
}
