using CsCheck;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Maps;

namespace Rccm.Planning.Tests.Maps;

/// <summary>
/// Holds a map's answers to a distance that is found by trying everything, with none of the product's geometry.
/// </summary>
public sealed class MapClearanceTests
{
    private static readonly Gen<Vec3> Points = Gen.Int[-500, 500].Array[3].Select(xyz => new Vec3(xyz[0], xyz[1], xyz[2]) / 100);

    /// <summary>Some are slivers, some are lines and some are points.</summary>
    private static readonly Gen<Triangle> Triangles = Gen
        .Select(Points.Array[3], Gen.OneOf<double>(0.3, 0.3, 1e-9, 0), Gen.Int[0, 9])
        .Select((p, width, kind) => kind == 0
            ? new Triangle(p[0], p[0], p[0])
            : new Triangle(p[0], p[0].Plus(0.3, p[1]), p[0].Plus(0.1, p[1]).Plus(width, p[2])));

    private static readonly Gen<double> Radii = Gen.OneOf<double>(0, 0.05, 0.3);

    private static readonly Gen<Drawn> Maps = Gen.OneOf(
        Gen.Select(Points.Array[1, 300], Radii, (points, radius) =>
            Draw([.. points.Select(point => new Dot(point))], radius, (dot, p) => (p - dot.At).Length)),
        Gen.Select(Triangles.Array[1, 60], Radii, (faces, radius) => Draw([.. faces], radius, ToTriangle)),
        Gen.Select(Points.Array[2, 60], Radii, Cells),
        Gen.Select(Triangles.Array[1, 30], Radii, (faces, radius) => Draw([.. faces.Select(Upright)], radius, ToPrism)));

    [Fact]
    public void The_distance_to_a_map_is_the_least_to_any_piece() => Gen.Select(Maps, Points.Array[10]).ForAll(300, drawn =>
        Assert.All(drawn.Item2, point =>
        {
            (Drawn map, Contact contact) = (drawn.Item1, drawn.Item1.Field.Nearest(point)!);

            Assert.Equal(map.Distance(point), Math.Max(contact.Distance, -map.Radius), 1e-7);
            Assert.Equal(map.Distance(point) < 0.61234, map.Field.Nearest(point, 0.61234) is not null);
            Assert.True(map.Distance(point.Plus(-contact.Distance, contact.Away)) < 1e-6);
        }));

    [Fact]
    public void A_leg_is_clear_just_as_far_as_every_point_of_it_is() => Gen.Select(Maps, Points.Array[2]).ForAll(150, drawn =>
    {
        (Drawn map, Vec3[] ends) = drawn;
        (double least, double doubt) = map.Least(share => ends[0].Towards(ends[1], share), ends[0].DistanceTo(ends[1]));

        Assert.False(map.Field.IsClear(ends[0], ends[1], Math.Max(least, 0) + 1e-7));
        if (least > 2 * doubt)
        {
            Assert.True(map.Field.IsClear(ends[0], ends[1], least - doubt));
            Assert.InRange(map.Field.Tightest(ends[0], ends[1], least + 1)!.Distance, least - doubt, least + 1e-4);
        }
    });

    /// <summary>The curves cross the map in a tenth of a second, so that nothing is found by luck between samples.</summary>
    [Fact]
    public void A_curve_that_is_too_near_never_closes_and_one_that_is_clear_does()
    {
        const double Seconds = 0.1;
        int clear = 0;
        Gen.Select(Maps, Points.Array[4]).ForAll(250, drawn =>
        {
            (Drawn map, Vec3[] c) = drawn;
            double[] Axis(Vec3 axis) => [.. c.Select((term, k) => axis.Dot(term) / Math.Pow(Seconds, k))];
            var piece = new TrajectoryPiece(Seconds, Axis(Space.Axes[0]), Axis(Space.Axes[1]), Axis(Space.Axes[2]), []);
            (double least, double doubt) =
                map.Least(s => c[0] + (s * (c[1] + (s * (c[2] + (s * c[3]))))), c.Select((term, k) => k * term.Length).Sum());

            Assert.NotNull(new Clearance(map.Field, Math.Max(least, 0) + 1e-7).Judge(piece));
            if (least > 2 * doubt)
            {
                Assert.Null(new Clearance(map.Field, least - doubt).Judge(piece));
                clear++;
            }
        });
        Assert.InRange(clear, 100, 240);
    }

    /// <summary>Stars, which are cut exactly, and outlines that cross and touch themselves, which may only grow.</summary>
    [Fact]
    public void Triangles_cover_an_outline() => Gen.Select(Points.Array[3, 12], Gen.Bool, Points.Array[30]).ForAll(200, drawn =>
    {
        (Vec3[] drawnCorners, bool isStar, Vec3[] probes) = drawn;
        Vec3 middle = drawnCorners.Aggregate((a, b) => a + b) / drawnCorners.Length;
        Vec3[] corners = [.. drawnCorners.Select(Level).OrderBy(p => isStar ? Math.Atan2(p.Y - middle.Y, p.X - middle.X) : 0)];
        corners = isStar ? corners : [.. corners, corners[1], corners[^1], corners[2], Level(probes[0])];
        Triangle[] triangles = [.. Outline.Triangles(corners)];
        var fence = new Scenes.Fence("", corners, KeepsIn: true);

        Assert.All(probes.Select(probe => Level(probe) + new Vec3(0.0013, 0.0007, 0)), point =>
        {
            bool covered = triangles.Min(each => ToTriangle(each, point)) < 1e-9;
            Assert.True(isStar ? covered == fence.Allows(point) : covered || !fence.Allows(point));
        });
    });

    private static Vec3 Level(Vec3 v) => new(v.X, v.Y, 0);

    private static Drawn Draw<T>(List<T> pieces, double radius, Func<T, Vec3, double> distance)
        where T : struct, IPiece =>
        new(new([new Cluster<T>("", [.. pieces], radius)]), radius,
            point => pieces.Min(piece => distance(piece, point)) - radius);

    private static Drawn Cells(Vec3[] points, double radius)
    {
        Vec3[] axes = new Placement(WorldFrame.Enu) { Turn = points[0], Scale = new(1, 2, 0.5) }.AxesNed();
        return Draw([.. points[1..].Select(center => new Cell(center, 0.4, axes))], radius, (cell, p) =>
            axes.Aggregate(p - cell.Center, (rest, axis) =>
                rest.Plus(-Math.Clamp(rest.Dot(axis) / axis.Dot(axis), -0.2, 0.2), axis)).Length);
    }

    private static Prism Upright(Triangle face) =>
        new(new(Level(face.A), Level(face.B), Level(face.C)), face.A.Z, face.B.Z > face.A.Z ? face.B.Z : Prism.Endless);

    private static double ToPrism(Prism prism, Vec3 p) =>
        double.Hypot(ToTriangle(prism.Base, Level(p)), p.Z - Math.Clamp(p.Z, prism.Top, prism.Bottom));

    /// <summary>To each edge, and to the foot on the plane if its barycentric coordinates say that it is inside.</summary>
    private static double ToTriangle(Triangle t, Vec3 p)
    {
        double ToEdge(Vec3 a, Vec3 b) =>
            (p - a - (Math.Clamp((p - a).Dot(b - a) / ((b - a).Dot(b - a) + 1e-300), 0, 1) * (b - a))).Length;
        (Vec3 u, Vec3 v, Vec3 w) = (t.B - t.A, t.C - t.A, p - t.A);
        double determinant = (u.Dot(u) * v.Dot(v)) - (u.Dot(v) * u.Dot(v));
        double a = ((w.Dot(u) * v.Dot(v)) - (w.Dot(v) * u.Dot(v))) / determinant;
        double b = ((w.Dot(v) * u.Dot(u)) - (w.Dot(u) * u.Dot(v))) / determinant;
        return determinant > 1e-12 && a >= 0 && b >= 0 && a + b <= 1
            ? (w - (a * u) - (b * v)).Length
            : Math.Min(ToEdge(t.A, t.B), Math.Min(ToEdge(t.B, t.C), ToEdge(t.C, t.A)));
    }

    private sealed record Drawn(ObstacleField Field, double Radius, Func<Vec3, double> Distance)
    {
        /// <summary>The least distance at many points of a path, and by how much the true least may be below it.</summary>
        public (double Least, double Doubt) Least(Func<double, Vec3> path, double highestSpeed)
        {
            const int Steps = 400;
            return (Enumerable.Range(0, Steps + 1).Min(i => Distance(path((double)i / Steps))),
                (highestSpeed / Steps / 2) + 1e-6);
        }
    }
}
