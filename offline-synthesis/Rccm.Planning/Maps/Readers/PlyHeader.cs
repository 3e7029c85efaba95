using Rccm.Formats.Text;

namespace Rccm.Planning.Maps.Readers;

/// <summary>A column of a PLY element.</summary>
/// <param name="Name">In lower case.</param>
/// <param name="Type">Of its numbers.</param>
/// <param name="Length">For a list, the type of the count before them.</param>
internal sealed record PlyProperty(string Name, Scalar Type, Scalar? Length);

/// <summary>A table of a PLY file, such as its vertices.</summary>
internal sealed record PlyElement(string Name, long Count, List<PlyProperty> Properties)
{
    public double LeastBytes => (double)Count * Properties.Sum(property => (property.Length ?? property.Type).Size);

    public int IndexOf(params string[] names) => Properties.FindIndex(property => names.Contains(property.Name));
}

/// <summary>What a PLY file says of itself.</summary>
internal sealed record PlyHeader(bool IsText, bool IsBigEndian, List<PlyElement> Elements)
{
    /// <summary>Leaves the lines at the header's last.</summary>
    public static PlyHeader Read(Lines lines)
    {
        if (!lines.Next() || !lines.Is("ply"))
        {
            throw lines.Error("a PLY file must begin with the line 'ply'.");
        }

        (string? format, List<PlyElement> elements) = (null, []);
        while (lines.Next() ? !lines.Is("end_header") : throw lines.Error("the header has no 'end_header'."))
        {
            switch (lines.Text(0).ToLowerInvariant(), lines.Words())
            {
                case ("format", [var name and ("ascii" or "binary_little_endian" or "binary_big_endian"), ..]):
                    format = name;
                    break;
                case ("element", [var name, _]):
                    elements.Add(new(name, lines.Natural(2), []));
                    break;
                case ("property", [var type, var name]) when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type, lines), null));
                    break;
                case ("property", ["list", var length, var type, var name]) when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type, lines), TypeOf(length, lines)));
                    break;
                case ("format" or "element" or "property", _):
                    throw lines.Error("this line of the header is not as PLY has it.");
            }
        }

        return new(
            (format ?? throw lines.Error("the header has no 'format'.")) == "ascii", format == "binary_big_endian", elements);
    }

    private static Scalar TypeOf(string name, Lines lines) => name switch
    {
        "char" or "int8" => new('i', 1),
        "uchar" or "uint8" => new('u', 1),
        "short" or "int16" => new('i', 2),
        "ushort" or "uint16" => new('u', 2),
        "int" or "int32" => new('i', 4),
        "uint" or "uint32" => new('u', 4),
        "int64" => new('i', 8),
        "uint64" => new('u', 8),
        "float" or "float32" => new('f', 4),
        "double" or "float64" => new('f', 8),
        _ => throw lines.Error($"{NumberText.Quote(name)} is not a type of PLY."),
    };
}
