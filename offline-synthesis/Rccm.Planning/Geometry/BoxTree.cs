namespace Rccm.Planning.Geometry;

/// <summary>
/// Finds, among many boxes, those that meet a given one, in time that grows with the logarithm of their number.
/// </summary>
internal sealed class BoxTree
{
    private const int LeafSize = 6;

    private readonly Aabb[] boxes;
    private readonly int[] order;
    private readonly Node? root;

    public BoxTree(IEnumerable<Aabb> items)
    {
        boxes = [.. items];
        order = [.. Enumerable.Range(0, boxes.Length)];
        root = boxes.Length > 0 ? Build(0, boxes.Length, new double[boxes.Length]) : null;
    }

    /// <summary>Replaces the list's content with the indices of the boxes that meet the region.</summary>
    public void Find(in Aabb region, List<int> found)
    {
        found.Clear();
        Visit(root, region, found);
    }

    private void Visit(Node? node, in Aabb region, List<int> found)
    {
        if (node is null || !node.Hull.Meets(region))
        {
            return;
        }

        Visit(node.Left, region, found);
        Visit(node.Right, region, found);
        for (int i = node.From; node.Left is null && i < node.To; i++)
        {
            if (boxes[order[i]].Meets(region))
            {
                found.Add(order[i]);
            }
        }
    }

    /// <summary>Splits at the median, along the axis on which the boxes' centres are spread most.</summary>
    private Node Build(int from, int to, double[] keys)
    {
        Aabb hull = boxes[order[from]], centers = Aabb.Around(hull.Center);
        for (int i = from; i < to; i++)
        {
            (hull, centers) = (hull.Union(boxes[order[i]]), centers.Union(Aabb.Around(boxes[order[i]].Center)));
        }

        if (to - from <= LeafSize)
        {
            return new Node(hull, from, to, null, null);
        }

        Vec3 axis = centers.LongestAxis;
        for (int i = from; i < to; i++)
        {
            keys[i] = axis.Dot(boxes[order[i]].Center);
        }

        Array.Sort(keys, order, from, to - from);
        int middle = (from + to) / 2;
        return new Node(hull, from, to, Build(from, middle, keys), Build(middle, to, keys));
    }

    private sealed record Node(Aabb Hull, int From, int To, Node? Left, Node? Right);
}
