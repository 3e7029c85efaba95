namespace Rccm.Planning.Geometry;

/// <summary>An obstacle as a report draws it.</summary>
/// <param name="VerticesNed">Points as [north, east, down], in the plan's frame. One that is in no face is a dot.</param>
/// <param name="Faces">Flat convex polygons, as indices of vertices in order around each.</param>
internal sealed record ObstacleMesh(double[][] VerticesNed, int[][] Faces)
{
    public string? Name { get; init; }
}
