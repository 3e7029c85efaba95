using System.Runtime.InteropServices;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Reads PLY, as text or binary: a mesh if it has faces, strips or edges, and otherwise a cloud.</summary>
internal sealed class PlyFile
{
    private readonly MapBuilder map;
    private readonly Lines lines;
    private readonly PlyHeader header;
    private readonly IndexedMesh mesh;
    private readonly ArraySegment<byte> body;

    /// <summary>The numbers of the present row's list of corners.</summary>
    private readonly List<double> corners = [];

    /// <summary>The next byte of a binary body, or the next field of a line.</summary>
    private int at;

    private PlyFile(ArraySegment<byte> bytes, MapBuilder map)
    {
        (this.map, lines, mesh) = (map, new Lines(bytes, map.Source), new IndexedMesh(map));
        header = PlyHeader.Read(lines);
        body = lines.Rest;
    }

    public static void Read(ArraySegment<byte> bytes, MapBuilder map) => new PlyFile(bytes, map).ReadBody();

    private long CountOf(params string[] names) =>
        header.Elements.Where(each => names.Contains(each.Name)).Select(each => each.Count).DefaultIfEmpty().Max();

    private void ReadBody()
    {
        (long points, long faces) = (CountOf("vertex"), CountOf("face", "tristrips", "edge"));
        map.Expect(points, faces);
        map.Reserve(faces == 0 ? points : 0, body.Count);
        if (CountOf("chunk") > 0)
        {
            throw map.Error("these are compressed Gaussian splats, which rccm does not read. Export a plain PLY.");
        }

        if (!header.IsText && header.Elements.FirstOrDefault(each => each.LeastBytes > body.Count) is { } longer)
        {
            throw CutShort(longer);
        }

        foreach (PlyElement element in header.Elements.Where(each => each.Count > 0 && each.Properties.Count > 0))
        {
            ReadRows(element, faces == 0 ? map.AddPoint : mesh.AddVertex);
        }

        if (header.IsText ? lines.Next() : body.AsSpan(at).Trim("\0\t\n\r "u8).Length > 0)
        {
            throw map.Error("the file holds more than its header states, so it is damaged.");
        }

        mesh.Finish();
    }

    private void ReadRows(PlyElement element, Action<Vec3> addVertex)
    {
        int Column(bool isList, params string[] names) =>
            element.IndexOf(names) is >= 0 and var index && element.Properties[index].Length.HasValue == isList
                ? index
                : throw map.Error($"the element '{element.Name}' has no {(isList ? "list" : "property")} '{names[0]}'.");
        int[] columns = element.Name switch
        {
            "vertex" => [Column(false, "x"), Column(false, "y"), Column(false, "z")],
            "edge" => [Column(false, "vertex1"), Column(false, "vertex2")],
            _ => [],
        };
        int list = element.Name is "face" or "tristrips" ? Column(true, "vertex_indices", "vertex_index") : -1;
        double[] row = new double[element.Properties.Count];
        for (long i = 0; i < element.Count; i++)
        {
            ReadRow(element, row, list);
            ReadOnlySpan<double> indices = CollectionsMarshal.AsSpan(corners);
            switch (element.Name)
            {
                case "vertex":
                    addVertex(new Vec3(row[columns[0]], row[columns[1]], row[columns[2]]));
                    break;
                case "edge":
                    mesh.AddFace([row[columns[0]], row[columns[1]]]);
                    break;
                case "face":
                    mesh.AddFace(indices);
                    break;
                case "tristrips":
                    AddStrips(indices);
                    break;
            }
        }
    }

    /// <summary>Every three in a row are a triangle, and −1 begins a new strip. Every other one is turned over.</summary>
    private void AddStrips(ReadOnlySpan<double> indices)
    {
        foreach (Range range in indices.Split(-1.0))
        {
            ReadOnlySpan<double> strip = indices[range];
            for (int i = 0; i + 2 < strip.Length; i++)
            {
                mesh.AddFace([strip[i + (i % 2)], strip[i + 1 - (i % 2)], strip[i + 2]]);
            }
        }
    }

    private void ReadRow(PlyElement element, double[] row, int list)
    {
        corners.Clear();
        at = !header.IsText ? at : lines.Next() ? 0 : throw CutShort(element);
        for (int i = 0; i < row.Length; i++)
        {
            PlyProperty property = element.Properties[i];
            row[i] = Next(property.Length ?? property.Type, element);
            for (long item = 0; property.Length is not null && item < row[i]; item++)
            {
                if (Next(property.Type, element) is var value && i == list)
                {
                    corners.Add(value);
                }
            }
        }

        if (header.IsText && at != lines.Count)
        {
            throw lines.Error(
                $"the line has {lines.Count} numbers, where the header's {NumberText.Quote(element.Name)} has {at}.");
        }
    }

    private double Next(Scalar type, PlyElement element) => header.IsText ? lines.Real(at++)
        : (at += type.Size) <= body.Count ? type.Read(body.AsSpan(at - type.Size), header.IsBigEndian)
        : throw CutShort(element);

    private InputException CutShort(PlyElement element) =>
        map.Error($"the file is cut short: its header states {element.Count} of {NumberText.Quote(element.Name)}.");
}
