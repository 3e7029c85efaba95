using CsCheck;
using Rccm.Planning.Geometry;

namespace Rccm.Planning.Tests;

public class GeometryTests
{
    private static readonly Gen<Vec3> Points = Gen.Int[-300, 300].Array[3].Select(xyz => new Vec3(xyz[0], xyz[1], xyz[2]) / 100);

    private static readonly Gen<Obstacle> Obstacles =
        Gen.Select(Points.Array[3, 12], Gen.Int[0, 3]).Select((p, kind) => kind switch
    {
        0 => new Box("", Aabb.Around(p[0], p[1])),
        1 => new Sphere("", p[0], p[1].Length / 2),
        2 => new Cylinder("", p[0], p[1], p[2].Length / 3),
        _ => (Obstacle)new Polytope("", p),
    });

    [Fact]
    public void Distances_agree_with_values_worked_out_by_hand()
    {
        var cylinder = new Cylinder("", new(0, 0, 0), new(0, 4, 0), 1);
        var pyramid = new Polytope("", [new(0, 0, 0), new(3, 0, 0), new(0, 3, 0), new(0, 0, 3), new(0.5, 0.5, 0.5)]);
        var pane = new Polytope("", [new(0, 0, 0), new(2, 0, 0), new(0, 0, 2), new(2, 0, 2)]);

        Assert.Equal(3, new Box("", new(new(0, 0, 0), new(1, 1, 1))).Distance(new(2, 3, -2), out _), 1e-12);
        Assert.Equal(-0.5, new Sphere("", new(1, 1, 1), 2).Distance(new(1, 2.5, 1), out _), 1e-12);
        Assert.Equal(5, cylinder.Distance(new(0, 8, 4), out _), 1e-12);
        Assert.Equal(-0.25, cylinder.Distance(new(0, 0.25, 0), out _), 1e-12);
        Assert.Equal(Math.Sqrt(3), pyramid.Distance(new(2, 2, 2), out _), 1e-12);
        Assert.Equal(5, pyramid.Distance(new(1, -3, -4), out _), 1e-12);
        Assert.Equal(3, pane.Distance(new(5, 0, 1), out _), 1e-12);
        Assert.Equal(2, pane.Distance(new(1, -2, 1), out _), 1e-12);
    }

    [Fact]
    public void No_point_is_nearer_than_the_touching_plane_at_another_says() =>
        Gen.Select(Obstacles, Points.Array[2]).ForAll(3000, drawn =>
    {
        (Obstacle obstacle, Vec3[] p) = drawn;

        double distance = obstacle.Distance(p[0], out Vec3 away);

        Assert.Equal(1, away.Length, 1e-9);
        Assert.True(obstacle.Distance(p[1], out _) >= distance + away.Dot(p[1] - p[0]) - 1e-9);
        Assert.Equal(0, obstacle.Distance(p[0].Plus(-distance, away), out _), 1e-9);
        Assert.True(obstacle.Hull.Grown(1e-9).Meets(Aabb.Around(p[0].Plus(-distance, away))));
    });

    [Fact]
    public void The_hull_of_a_boxs_corners_is_that_box() => Points.Array[3].ForAll(300, p =>
    {
        var box = new Box("", Aabb.Around(p[0], p[1]).Grown(0.01));
        var hull = new Polytope("", box.Mesh().VerticesNed.Select(v => new Vec3(v[0], v[1], v[2])));

        Assert.Equal(box.Distance(p[2], out _), hull.Distance(p[2], out _), 1e-9);
        Assert.Equal([4, 4, 4, 4, 4, 4], hull.Mesh().Faces.Select(face => face.Length));
    });

    [Fact]
    public void Every_corner_of_a_mesh_lies_on_its_obstacle() => Obstacles.ForAll(100, obstacle =>
        Assert.All(
            obstacle.Mesh()!.Faces.SelectMany(face => face).Distinct().Select(i => obstacle.Mesh()!.VerticesNed[i]).Take(12), v =>
            Assert.Equal(0, obstacle.Distance(new Vec3(v[0], v[1], v[2]), out _), 1e-8)));

    [Fact]
    public void A_field_answers_as_its_obstacles_do_one_by_one() =>
        Gen.Select(Points.Array[40], Points.Array[2]).ForAll(200, drawn =>
    {
        (Vec3[] centers, Vec3[] p) = drawn;
        var field = new ObstacleField(centers.Select(center => new Sphere("", center, 0.1)));

        Assert.Equal(centers.Min(center => center.DistanceTo(p[0])) - 0.1, field.Nearest(p[0])!.Distance, 1e-12);
        Assert.Equal(
            centers.All(center => center.DistanceTo(center.NearestOn(p[0], p[1])) > 0.41234), field.IsClear(p[0], p[1], 0.31234));
    });
}
