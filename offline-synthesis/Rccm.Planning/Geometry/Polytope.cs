namespace Rccm.Planning.Geometry;

/// <summary>The convex hull of some points. It may be flat, as a sheet of glass is.</summary>
internal sealed class Polytope : Convex
{
    /// <summary>Faces are found by trying every three vertices, which takes a few milliseconds for this many.</summary>
    public const int MostVertices = 64;

    private readonly Vec3[] vertices;
    private readonly List<Face> faces = [];

    /// <summary>Points nearer than this are one, and a point this near a plane lies in it.</summary>
    private readonly double tolerance;

    public Polytope(string name, IEnumerable<Vec3> points)
        : base(name)
    {
        vertices = [.. points.DistinctBy(v => (v.X, v.Y, v.Z))];
        Hull = Aabb.Around(vertices);
        tolerance = 1e-9 * (1 + Hull.Size.Length);
        for (int i = 0; i < vertices.Length; i++)
        {
            for (int j = i + 1; j < vertices.Length; j++)
            {
                for (int k = j + 1; k < vertices.Length; k++)
                {
                    Vec3 normal = (vertices[j] - vertices[i]).Cross(vertices[k] - vertices[i]);
                    if (normal.Length > tolerance * Hull.Size.Length)
                    {
                        AddIfFace(vertices[i], normal / normal.Length);
                        AddIfFace(vertices[i], -normal / normal.Length);
                    }
                }
            }
        }
    }

    /// <summary>False if all the points lie on one line.</summary>
    public bool HasFaces => faces.Count > 0;

    public override Aabb Hull { get; }

    /// <summary>
    /// The faces only choose the direction. The distance along it is taken from every vertex, so it is never too large.
    /// </summary>
    public override double Distance(Vec3 point, out Vec3 away)
    {
        (double highest, double nearest, Vec3 offset, away) = (double.MinValue, double.MaxValue, Vec3.Zero, Space.UpNed);
        foreach (Face face in faces)
        {
            double height = face.Normal.Dot(point - vertices[face.Corners[0]]);
            (highest, away) = height > highest ? (height, face.Normal) : (highest, away);
            if (height >= -tolerance && height < nearest && OffsetFrom(face, point, height) is var next && next.Length < nearest)
            {
                (nearest, offset) = (next.Length, next);
            }
        }

        away = offset.Length > tolerance ? offset / offset.Length : away;
        double distance = double.MaxValue;
        foreach (Vec3 vertex in vertices)
        {
            distance = Math.Min(distance, away.Dot(point - vertex));
        }

        return distance;
    }

    public override ObstacleMesh Mesh() => MeshOf(vertices, faces.Select(face => face.Corners));

    /// <summary>To the point from the nearest point of a face.</summary>
    private Vec3 OffsetFrom(Face face, Vec3 point, double height)
    {
        Vec3? shortest = null;
        for (int i = 0; i < face.Corners.Length; i++)
        {
            Vec3 a = vertices[face.Corners[i]], b = vertices[face.Corners[(i + 1) % face.Corners.Length]];
            if ((b - a).Cross(point - a).Dot(face.Normal) < 0)
            {
                Vec3 offset = point - point.NearestOn(a, b);
                shortest = shortest?.LengthSquared < offset.LengthSquared ? shortest : offset;
            }
        }

        return shortest ?? height * face.Normal;
    }

    private void AddIfFace(Vec3 onPlane, Vec3 normal)
    {
        foreach (Vec3 vertex in vertices)
        {
            if (normal.Dot(vertex - onPlane) > tolerance)
            {
                return;
            }
        }

        if (!faces.Exists(face => face.Normal.DistanceTo(normal) < 1e-7))
        {
            int[] inPlane = [.. Enumerable.Range(0, vertices.Length).Where(i => normal.Dot(vertices[i] - onPlane) >= -tolerance)];
            faces.Add(new Face(normal, Outline(inPlane, normal)));
        }
    }

    /// <summary>The corners of points in a plane, anticlockwise about its normal, by Andrew's monotone chain.</summary>
    private int[] Outline(int[] inPlane, Vec3 normal)
    {
        // An irrational slope, so that no two vertices of a regular shape tie in the order.
        Vec3 across = normal.Perpendicular().Plus(1 / Math.PI, normal.Cross(normal.Perpendicular()));
        int[] sorted = [.. inPlane.OrderBy(i => across.Dot(vertices[i]))];

        IEnumerable<int> Chain(IEnumerable<int> points)
        {
            List<int> chain = [];
            foreach (int next in points)
            {
                while (chain is [.., int a, int b]
                    && (vertices[b] - vertices[a]).Cross(vertices[next] - vertices[a]).Dot(normal) <= 0)
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(next);
            }

            return chain.SkipLast(1);
        }

        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];
    }

    private sealed record Face(Vec3 Normal, int[] Corners);
}
