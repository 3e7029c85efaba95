using System.Buffers.Binary;
using System.Text;

namespace Rccm.Fuzz;

/// <summary>A small map file, under a name whose ending is that of its kind.</summary>
internal sealed record MapSample(string Name, byte[] Bytes, bool IsText);

/// <summary>A map in each form that we read.</summary>
internal static class MapSamples
{
    /// <summary>The points of every cloud, and the one triangle of every mesh.</summary>
    public static float[][] Corners { get; } = [[2, -1, 0.5f], [2, 1.25f, 0.5f], [-3, 0, 3]];

    public static MapSample[] Clouds { get; } =
    [
        Text("cloud.xyz", "2 -1 0.5 255 0 0\n2 1.25 0.5 0 255 0\nnan nan nan 0 0 0\n-3 0 3e0 0 0 255\n"),
        Text("cloud.csv", "intensity,z,x,y\n7,0.5,2,-1\n8,0.5,2,1.25\n9,3,-3,0\n"),
        Text("cloud.ply", PlyHeader("ascii", "float", "") + "9 2 -1 0.5\n9 2 1.25 0.5\n9 -3 0 3\n"),
        Text("cloud.pcd", PcdHeader("ascii") + "1 1 2 -1 0.5\n1 1 2 1.25 0.5\n1 1 -3 0 3\n1 1 nan nan nan\n"),
        Binary("binary.pcd", PcdHeader("binary"), file => Array.ForEach([.. Corners, [float.NaN, 0, 0]], corner =>
        {
            file.Write(0x01010101);
            file.Write((double)corner[0]);
            Write(file, corner[1..]);
        })),
        Binary("compressed.pcd", PcdHeader("binary_compressed"), WriteCompressedPcd),
        new("old.las", Las(minorVersion: 2), false),
        new("new.las", Las(minorVersion: 4), false),
    ];

    public static MapSample[] Meshes { get; } =
    [
        Text("mesh.obj", "# a sail\nmtllib a.mtl\nv 2 -1 0.5\nv 2 1.25 0.5 1\nvn 0 0 1\nv -3 0 3\nf 1//1 2/1/1 \\\n -1\n"),
        Text(
            "mesh.stl",
            "solid a\n facet normal 0 0 1\n  outer loop\n   vertex 2 -1 0.5\n   vertex 2 1.25 0.5\n   vertex -3 0 3\n"
            + "  endloop\n endfacet\nendsolid a\n"),
        Text("mesh.ply", PlyHeader("ascii", "float", Faces) + "9 2 -1 0.5\n9 2 1.25 0.5\n9 -3 0 3\n2 0.5 0.5 3 0 1 2\n"),
        Binary("binary.stl", "solid, though binary".PadRight(80), file =>
        {
            file.Write(1);
            Write(file, [0, 0, 1, .. Corners.SelectMany(corner => corner)]);
            file.Write((short)0);
        }),
        BinaryPly("little.ply", bigEndian: false),
        BinaryPly("big.ply", bigEndian: true),
    ];

    /// <summary>One occupied cell, from [0.5, −0.5, 0] to [1, 0, 0.5], beside a free one.</summary>
    public static MapSample OctoMap { get; } = Binary(
        "cells.bt",
        "# Octomap OcTree binary file\nid OcTree\nsize 18\nres 0.5\ndata\n",
        file => Array.ForEach([3 << 10, .. Enumerable.Repeat(3 << 4, 14), (2 << 6) | 1], node => file.Write((ushort)node)));

    public static MapSample[] OnEarth { get; } =
    [
        Text("site.geojson", """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"height": "12 m", "min_height": 3},
                  "geometry": {"type": "Polygon", "coordinates": [
                [[5.101, 52.101], [5.102, 52.101], [5.102, 52.102], [5.1015, 52.1016], [5.101, 52.102], [5.101, 52.101]],
                [[5.1012, 52.1012], [5.1012, 52.1014], [5.1014, 52.1012], [5.1012, 52.1012]]]}},
              {"type": "Feature", "properties": null, "geometry": {"type": "GeometryCollection", "geometries": [
                {"type": "MultiPoint", "coordinates": [[5.099, 52.1, 40]]},
                {"type": "LineString", "coordinates": [[5.099, 52.099], [5.1, 52.099]]}]}}]}
            """),
        Text(
            "fence.waypoints",
            "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t52.1\t5.1\t9\t1\n1\t0\t0\t5001\t3\t0\t0\t0\t52.099\t5.099\t0\t1\n"
            + "2\t0\t0\t5001\t3\t0\t0\t0\t52.102\t5.1\t0\t1\n3\t0\t0\t5001\t3\t0\t0\t0\t52.099\t5.101\t0\t1\n"
            + "4\t0\t0\t5004\t5\t0\t0\t0\t52.1003\t5.1\t0\t1\n5\t0\t0\t5000\t0\t0\t0\t0\t52.1\t5.1\t0\t1\n"),
        Text("fence.txt", "52.1\t5.1\n52.099\t5.099\n52.102\t5.1\n52.099\t5.101\n52.099\t5.099\n"),
    ];

    public static IEnumerable<MapSample> All => [.. Clouds, .. Meshes, OctoMap, .. OnEarth];

    private static string Faces => "element face 1\nproperty list uchar float texcoord\nproperty list uchar int vertex_indices\n";

    /// <summary>
    /// In steps of a centimetre, from an offset. The keys, if any, are GeoTIFF's, as pairs of a key and its value.
    /// </summary>
    public static byte[] Las(int minorVersion, params ushort[] keys) => Binary("", "LASF".PadRight(25, '\0'), file =>
    {
        void At(int position) => file.Write(new byte[position - file.BaseStream.Position]);
        (int header, int record) = (minorVersion < 4 ? 227 : 375, 54 + 8 + (4 * keys.Length));
        file.Write((byte)minorVersion);
        At(94);
        file.Write((ushort)header);
        file.Write(header + record);
        file.Write(1);
        file.Write((byte)(minorVersion < 4 ? 0 : 6));
        file.Write((ushort)30);
        file.Write(minorVersion < 4 ? Corners.Length : 0);
        At(131);
        Array.ForEach([0.01, 0.01, 0.001, 100, -20, 0], file.Write);
        At(minorVersion < 4 ? header - 8 : 247);
        file.Write((long)Corners.Length);
        At(header + 2);
        file.Write("LASF_Projection\0"u8);
        Array.ForEach<ushort>([34735, (ushort)(record - 54)], file.Write);
        At(header + 54 + 8);
        Array.ForEach([.. keys.Chunk(2).SelectMany(key => new ushort[] { key[0], 0, 1, key[1] })], file.Write);
        foreach (float[] corner in Corners)
        {
            Array.ForEach([(int)((corner[0] - 100) * 100), (int)((corner[1] + 20) * 100), (int)(corner[2] * 1000)], file.Write);
            file.Write(new byte[18]);
        }
    }).Bytes;

    private static MapSample Text(string name, string text) => new(name, Encoding.UTF8.GetBytes(text), true);

    private static MapSample Binary(string name, string header, Action<BinaryWriter> body)
    {
        using var bytes = new MemoryStream();
        using var file = new BinaryWriter(bytes);
        file.Write(Encoding.ASCII.GetBytes(header));
        body(file);
        return new(name, bytes.ToArray(), false);
    }

    private static void Write(BinaryWriter file, float[] values) => Array.ForEach(values, file.Write);

    private static string PlyHeader(string format, string type, string more) =>
        $"ply\nformat {format} 1.0\ncomment a sail\nelement vertex 3\nproperty uchar red\n"
        + $"property {type} x\nproperty {type} y\nproperty {type} z\n{more}end_header\n";

    private static MapSample BinaryPly(string name, bool bigEndian) => Binary(
        name, PlyHeader(bigEndian ? "binary_big_endian" : "binary_little_endian", "double", Faces), file =>
    {
        foreach (float[] corner in Corners)
        {
            file.Write((byte)'\n');
            Array.ForEach(
                [.. corner.Select(x => BitConverter.DoubleToInt64Bits(x))],
                bits => file.Write(bigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits));
        }

        file.Write([1, 0, 0, 0, 0, 3]);
        Array.ForEach([0, 1, 2], index => file.Write(bigEndian ? BinaryPrimitives.ReverseEndianness(index) : index));
    });

    private static string PcdHeader(string data) =>
        "# .PCD v0.7\nVERSION 0.7\nFIELDS ring x y z\nSIZE 2 8 4 4\nTYPE U F F F\nCOUNT 2 1 1 1\nWIDTH 2\nHEIGHT 2\n"
        + $"VIEWPOINT 0 0 0 1 0 0 0\nPOINTS 4\nDATA {data}\n";

    /// <summary>The first column is one byte and a long repeat of it, and the second x is a short repeat of the first.</summary>
    private static void WriteCompressedPcd(BinaryWriter file)
    {
        byte[] stream =
        [
            0, 1, 7 << 5, 6, 0,
            7, .. BitConverter.GetBytes((double)Corners[0][0]), 6 << 5, 7,
            15, .. BitConverter.GetBytes((double)Corners[2][0]), .. BitConverter.GetBytes(double.NaN),
            31, .. Enumerable.Range(1, 2)
                .SelectMany(axis => Corners.Select(c => c[axis]).Append(0).SelectMany(BitConverter.GetBytes)),
        ];
        file.Write(stream.Length);
        file.Write(80);
        file.Write(stream);
    }
}
