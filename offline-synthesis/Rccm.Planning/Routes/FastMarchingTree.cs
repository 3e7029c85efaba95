using Rccm.Planning.Geometry;

namespace Rccm.Planning.Routes;

/// <summary>
/// FMT* (Janson, Schmerling, Clark and Pavone, 2015) in its k-nearest form: a tree grows outward over a fixed set of samples, and
/// each sample tries only the one edge that would be its best. Nothing is random, so the same question has the same answer.
/// </summary>
internal sealed class FastMarchingTree
{
    private const int Neighbours = 20;
    private const int Start = 0, Goal = 1;

    /// <summary>Samples about an obstacle lie up to this many metres beyond its clearance.</summary>
    private const double Surroundings = 0.5;

    /// <summary>Samples about the two ends are drawn from boxes of this many sizes, each half the last.</summary>
    private const int Scales = 8;

    private readonly ObstacleField obstacles;
    private readonly double clearance;
    private readonly List<Vec3> points;

    private FastMarchingTree(ObstacleField obstacles, double clearance, Vec3 from, Vec3 to) =>
        (this.obstacles, this.clearance, points) = (obstacles, clearance, [from, to]);

    private enum State
    {
        Unvisited,
        Open,
        Closed,
    }

    /// <summary>A chain of straight legs that all have the clearance, or null if these samples give none.</summary>
    public static List<Vec3>? Search(ObstacleField obstacles, double clearance, Vec3 from, Vec3 to, Aabb region, int samples)
    {
        var tree = new FastMarchingTree(obstacles, clearance, from, to);
        tree.Sample(region, samples);
        return tree.March(tree.Connect(region.Size.Length));
    }

    /// <summary>
    /// Half the samples fill the region. The rest crowd about the obstacles and the two ends, so that a doorway is found on a
    /// route of kilometres. One that falls too near an obstacle is moved out, not dropped, and so lands in the gaps.
    /// </summary>
    private void Sample(Aabb region, int count)
    {
        Aabb[] crowded = [.. obstacles.Extents(region).Select(box => box.Grown(clearance + Surroundings).Intersection(region))];
        for (int i = 0; i < count; i++)
        {
            // The Halton sequence is built on 2, 3 and 5, so what picks the box must not follow those.
            int pick = (int)((uint)(i * 2654435761L) >> 8);
            double reach = region.Size.Length / (4 << (pick / 16 % Scales));
            Aabb box = (pick % 8) switch
            {
                0 => Aabb.Around(points[pick / 8 % 2]).Grown(reach).Intersection(region),
                < 4 when crowded.Length > 0 => crowded[pick / 8 % crowded.Length],
                _ => region,
            };
            if (obstacles.PushedOut(box.At(Space.Halton(i + 1)), clearance) is { } free)
            {
                points.Add(free);
            }
        }
    }

    /// <summary>Each point's nearest neighbours, and those to which it is one.</summary>
    private List<int>[] Connect(double diagonal)
    {
        const double SmallestShare = 1e-3, Growth = 1.6;
        var tree = new BoxTree(points.Select(Aabb.Around));
        List<int>[] edges = [.. points.Select(_ => new List<int>())];
        List<int> found = [];
        double[] distances = new double[points.Count];
        for (int i = 0; i < points.Count; i++)
        {
            found.Clear();
            for (double reach = SmallestShare * diagonal; found.Count < Math.Min(Neighbours + 1, points.Count); reach *= Growth)
            {
                tree.Find(Aabb.Around(points[i]).Grown(reach), found);
            }

            int[] nearest = [.. found];
            for (int k = 0; k < nearest.Length; k++)
            {
                distances[k] = points[i].DistanceTo(points[nearest[k]]);
            }

            Array.Sort(distances, nearest, 0, nearest.Length);
            foreach (int other in nearest.AsSpan(0, Math.Min(Neighbours + 1, nearest.Length)))
            {
                if (other != i && !edges[i].Contains(other))
                {
                    edges[i].Add(other);
                    edges[other].Add(i);
                }
            }
        }

        return edges;
    }

    private List<Vec3>? March(List<int>[] edges)
    {
        var (state, cost, parent) = (new State[points.Count], new double[points.Count], new int[points.Count]);
        var frontier = new PriorityQueue<int, double>([(Start, 0)]);
        state[Start] = State.Open;
        while (state[Goal] == State.Unvisited && frontier.TryDequeue(out int current, out _))
        {
            foreach (int next in edges[current])
            {
                if (state[next] != State.Unvisited)
                {
                    continue;
                }

                (parent[next], cost[next]) = (current, double.MaxValue);
                foreach (int open in edges[next])
                {
                    if (state[open] == State.Open && cost[open] + points[open].DistanceTo(points[next]) is var through
                        && through < cost[next])
                    {
                        (parent[next], cost[next]) = (open, through);
                    }
                }

                if (obstacles.IsClear(points[parent[next]], points[next], clearance))
                {
                    state[next] = State.Open;
                    frontier.Enqueue(next, cost[next]);
                }
            }

            state[current] = State.Closed;
        }

        return state[Goal] == State.Unvisited ? null : PathToGoal(parent);
    }

    private List<Vec3> PathToGoal(int[] parent)
    {
        List<Vec3> path = [points[Goal]];
        for (int node = Goal; node != Start; node = parent[node])
        {
            path.Add(points[parent[node]]);
        }

        path.Reverse();
        return path;
    }
}
