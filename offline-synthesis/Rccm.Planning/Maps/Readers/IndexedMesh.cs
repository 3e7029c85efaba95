using Rccm.Planning.Geometry;
using static System.FormattableString;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Vertices, and faces that name them by number. The two may come in either order.</summary>
internal sealed class IndexedMesh(MapBuilder map)
{
    private const int End = -1;

    /// <summary>In metres. A face that is flat to within this is much the same however it is cut into triangles.</summary>
    private const double Flat = 0.02;

    private readonly List<Vec3> vertices = [];
    private readonly List<int> corners = [];
    private int faces;
    private double warp;

    public int VertexCount => vertices.Count;

    public void AddVertex(Vec3 inFile)
    {
        map.Expect(vertices.Count + 1);
        vertices.Add(inFile);
    }

    /// <summary>A polygon, or with two corners a wire. The numbers count from 0.</summary>
    public void AddFace(ReadOnlySpan<double> indices)
    {
        map.Expect(0, faces += Math.Max(1, indices.Length - 2));
        foreach (double index in indices)
        {
            corners.Add(index is >= 0 and < int.MaxValue && double.IsInteger(index) ? (int)index : int.MaxValue);
        }

        corners.Add(End);
    }

    /// <summary>A vertex that no face uses is still a point to keep clear of.</summary>
    public void Finish()
    {
        bool[] used = new bool[vertices.Count];
        (List<Vec3> face, int number) = ([], 1);
        foreach (int index in corners)
        {
            if (index >= vertices.Count)
            {
                throw map.Error($"face {number} names a vertex that is not among the file's {vertices.Count}.");
            }

            if (index != End)
            {
                face.Add(map.Place(vertices[index]));
                used[index] = true;
                continue;
            }

            AddPolygon(face);
            face.Clear();
            number++;
        }

        if (warp > map.Placement.Radius + Flat)
        {
            map.Note(Invariant($"some faces are bent, by up to {warp:0.00} m, and another program may cut them into other ")
                + "triangles. Export it as triangles, or give its [[map]] that 'radius'.");
        }

        for (int i = 0; i < used.Length; i++)
        {
            if (!used[i])
            {
                map.AddPoint(vertices[i]);
            }
        }
    }

    private void AddPolygon(List<Vec3> face)
    {
        if (face is [var a, var b, var c])
        {
            map.Add(new Triangle(a, b, c));
            return;
        }

        Vec3[] outline = [.. face];
        warp = outline.Length > 3 ? Math.Max(warp, Outline.Thickness(outline)) : warp;
        foreach (Triangle triangle in outline.Length > 0 ? Outline.Triangles(outline) : [])
        {
            map.Add(triangle);
        }
    }
}
