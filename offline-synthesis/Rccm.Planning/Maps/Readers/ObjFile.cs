using System.Buffers.Text;
using System.Runtime.InteropServices;
using Rccm.Formats.Text;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Reads Wavefront OBJ: vertices, faces and lines. Materials, normals and groups do not matter to an obstacle.</summary>
internal static class ObjFile
{
    public static void Read(ArraySegment<byte> bytes, MapBuilder map)
    {
        var lines = new Lines(bytes, map.Source) { Comment = '#' };
        var mesh = new IndexedMesh(map);
        List<double> indices = [];
        while (lines.Next())
        {
            if (lines.Is("v"))
            {
                mesh.AddVertex(lines.Point(1));
            }
            else if (lines.Is("f") || lines.Is("fo"))
            {
                mesh.AddFace(Indices(lines, mesh, indices));
            }
            else if (lines.Is("l"))
            {
                for (ReadOnlySpan<double> chain = Indices(lines, mesh, indices); chain.Length > 1; chain = chain[1..])
                {
                    mesh.AddFace(chain[..2]);
                }
            }
            else if (lines.Is("surf") || lines.Is("curv") || lines.Is("call"))
            {
                throw lines.Error("rccm reads neither free-form surfaces nor other files from an OBJ. Export it as triangles.");
            }
            else if ((lines[0] is [(byte)'v' or (byte)'f', .. var rest] && rest.ContainsAny(",;"u8))
                || lines.Whole.Contains((byte)0))
            {
                throw lines.Error("this is not a line of an OBJ file, which is text with spaces between its numbers.");
            }
        }

        mesh.Finish();
        if (bytes.AsSpan().StartsWith("# Blender"u8) && map.Placement.Turn.Length == 0)
        {
            map.Note("Blender writes OBJ with y up unless it is told otherwise. If so, give its [[map]] 'roll_deg = 90'.");
        }
    }

    /// <summary>Each counts from 1, or back from the last vertex, and may have more numbers after a slash.</summary>
    private static ReadOnlySpan<double> Indices(Lines lines, IndexedMesh mesh, List<double> indices)
    {
        indices.Clear();
        for (int field = 1; field < lines.Count; field++)
        {
            ReadOnlySpan<byte> text = lines[field];
            if (text is [(byte)'\\'])
            {
                field = lines.Next() ? -1 : field;
            }
            else if (Utf8Parser.TryParse(text, out int index, out int length) && text[length..] is [] or [(byte)'/', ..])
            {
                indices.Add(index < 0 ? mesh.VertexCount + index : index - 1);
            }
            else
            {
                throw lines.Error($"{NumberText.Quote(lines.Text(field))} is not the number of a vertex.");
            }
        }

        return CollectionsMarshal.AsSpan(indices);
    }
}
