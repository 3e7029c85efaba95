using System.Text;

namespace Rccm.Formats.Text;

/// <summary>Names a file that was given where its kind is not read, and says what to do with it.</summary>
internal static class ForeignFile
{
    private const string ToCloud = "Convert it to LAS or PLY, as CloudCompare and PDAL do, and give that as --scene";
    private const string ToMesh = "Export it as a mesh in OBJ, STL or PLY, in metres, and give that as --scene";
    private const string ToFootprints = "Convert it to GeoJSON with heights, as QGIS and ogr2ogr do, and give that as --scene";
    private const string ToTable = "Export the path as a CSV with the columns t,x,y,z";
    private const string AsScene = "It holds obstacles, and no path: give it as --scene";
    private const string AsLog = "It is for `rccm calibrate` and `rccm report`";

    /// <summary>A signature is looked for in this many bytes.</summary>
    private const int HeadLength = 512;

    /// <summary>A signature is how the file begins, or after a star, what its head holds anywhere.</summary>
    private static readonly (string Name, string Cure, string Endings, string[] Signatures)[] Kinds =
    [
        ("a zipped KML file (KMZ)", "Unzip it, or save it as KML", ".kmz", []),
        ("a DJI waypoint mission (WPML)", "Export the route as a KML line", ".wpml", ["*xmlns:wpml"]),
        ("a GPX track or route", "Convert it to a KML line, as GPSBabel does", ".gpx", ["*<gpx"]),
        ("a compiled Skybrush show", "Export it as CSV, and give one drone's file", ".skyc .skyb", []),
        ("a workbook", "Save the sheet as CSV", ".xlsx .xlsm .xls .ods .numbers", ["\u00D0\u00CF\u0011\u00E0"]),
        ("a ROS bag", ToTable + ", or as TUM, as evo does", ".bag .mcap .db3", ["#ROSBAG", "\u0089MCAP"]),
        ("an array from MATLAB, NumPy or HDF5", ToTable, ".mat .npy .npz .h5 .hdf5", ["MATLAB ", "\u0093NUMPY", "\u0089HDF"]),
        ("a Parquet table", ToTable, ".parquet", ["PAR1"]),
        ("a motion-capture take", ToTable, ".c3d .tak .bvh", []),
        ("a YAML file", "Write a scene as TOML, which `rccm init` shows, or a path as CSV", ".yaml .yml", ["%YAML"]),
        ("a compressed LAS point cloud (LAZ)", ToCloud, ".laz", []),
        ("a scanner's point cloud", ToCloud, ".e57 .ptx .rcp .rcs", ["ASTM-E57"]),
        ("a full OctoMap (.ot)", "Convert it to .bt with convert_octree", ".ot", ["# Octomap OcTree file"]),
        ("a glTF model", ToMesh, ".gltf .glb", ["glTF"]),
        ("a 3-D model", ToMesh, ".fbx .dae .3ds .3mf .blend .skp .usd .usdz", ["Kaydara FBX", "*<COLLADA", "BLENDER"]),
        ("a mesh in another format", ToMesh, ".off .vtk .vtp .wrl .x3d .cityjson", ["#VRML", "# vtk", "*\"CityJSON\""]),
        ("a CAD or building model", ToMesh, ".step .stp .iges .igs .ifc .dxf .dwg .rvt", ["ISO-10303-21"]),
        ("a simulator's world", ToMesh, ".sdf .world .urdf", ["*<sdf ", "*<robot "]),
        ("a GIS layer", ToFootprints, ".shp .gpkg .gml", []),
        ("an OpenStreetMap extract", ToFootprints, ".osm .pbf", ["*<osm "]),
        ("a TIFF image or height map", "If it holds heights, convert it to XYZ points", ".tif .tiff", ["II*\0", "MM\0*"]),
        ("a grid of heights", "Convert it to XYZ points in metres, as gdal_translate does", ".hgt .dem", ["ncols", "NCOLS"]),
        ("an image", "Obstacles need a point cloud or a mesh", ".png .jpg .jpeg .pgm", ["\u0089PNG", "\u00FF\u00D8\u00FF"]),
        ("a PDF document", "Give the file that it was made from", ".pdf", ["%PDF"]),
        ("a point cloud or a mesh", AsScene, ".ply .pcd .las .obj .stl", ["ply\n", "ply\r", "# .PCD", "LASF"]),
        ("an OctoMap", AsScene, ".bt", ["# Octomap OcTree binary"]),
        ("a GeoJSON map", AsScene + ". Save a route as KML", ".geojson", ["*\"FeatureCollection\""]),
        ("a PX4 log (ULog)", AsLog, ".ulg", ["ULog\u0001"]),
        ("an ArduPilot log (DataFlash)", AsLog, "", ["\u00A3\u0095\u0080"]),
        ("a MAVLink telemetry log", AsLog, ".tlog", []),
        ("a Git LFS pointer", "Fetch the file itself, with `git lfs pull`", "", ["version https://git-lfs"]),
        ("an archive", "Unpack it, and give the file inside", ".zip .gz .7z .tar .xz .bz2", ["PK\u0003\u0004", "\u001F\u008B"]),
    ];

    /// <summary>By the ending of its name, or else by how it begins. Null if it is of no kind that is known here.</summary>
    public static InputException? Refusal(ReadOnlySpan<byte> bytes, string source, bool readsMaps = false) =>
        Refusal(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, HeadLength)]), source, readsMaps);

    public static InputException? Refusal(string text, string source, bool readsMaps = false)
    {
        (string head, string ending) = (text[..Math.Min(text.Length, HeadLength)], Path.GetExtension(source).ToLowerInvariant());
        bool Marks(string signature) =>
            signature[0] == '*' ? head.Contains(signature[1..]) : head.StartsWith(signature, StringComparison.Ordinal);
        return Kinds.Where(kind => ending.Length > 0 && kind.Endings.Split(' ').Contains(ending))
            .Concat(Kinds.Where(kind => kind.Signatures.Any(Marks)))
            .Where(kind => !(readsMaps && kind.Cure.StartsWith(AsScene, StringComparison.Ordinal)))
            .Select(kind => new InputException(source, $"this is {kind.Name}, which is not read here. {kind.Cure}."))
            .FirstOrDefault();
    }
}
