using System.Text;

namespace Rccm.MavlinkGenerator;

/// <summary>A field as the XML declares it. <paramref name="Count"/> is 0 unless it is an array.</summary>
internal sealed record FieldDefinition(string Name, string Type, int Count, bool IsExtension, string? Enum, string? Units)
{
    /// <summary>The type of the HEARTBEAT field that the sender fills in by itself.</summary>
    public const string VersionType = "uint8_t_mavlink_version";

    public string WireType => Type == VersionType ? "uint8_t" : Type;

    public int ElementSize => WireType switch
    {
        "char" or "uint8_t" or "int8_t" => 1,
        "uint16_t" or "int16_t" => 2,
        "uint32_t" or "int32_t" or "float" => 4,
        "uint64_t" or "int64_t" or "double" => 8,
        _ => throw new InvalidDataException($"The field {Name} has the unknown type {Type}."),
    };

    public int Size => ElementSize * Math.Max(Count, 1);
}

internal sealed record MessageDefinition(int Id, string Name, IReadOnlyList<FieldDefinition> Fields)
{
    /// <summary>The base fields from the widest type to the narrowest, then the extensions as declared.</summary>
    public IEnumerable<FieldDefinition> WireOrder => BaseFields.Concat(Fields.Where(each => each.IsExtension));

    public int BaseLength => BaseFields.Sum(each => each.Size);

    public int FullLength => Fields.Sum(each => each.Size);

    /// <summary>The byte that seeds each checksum with the layout, so that peers who disagree on it reject each other.</summary>
    public int CrcExtra
    {
        get
        {
            string layout = Name + " " + string.Concat(
                BaseFields.Select(each => $"{each.WireType} {each.Name} {(each.Count > 0 ? (char)each.Count : "")}"));
            int crc = Encoding.Latin1.GetBytes(layout).Aggregate(0xFFFF, Accumulate);
            return (crc & 0xFF) ^ (crc >> 8);
        }
    }

    private IEnumerable<FieldDefinition> BaseFields =>
        Fields.Where(each => !each.IsExtension).OrderByDescending(each => each.ElementSize);

    public int OffsetOf(FieldDefinition wanted) => WireOrder.TakeWhile(each => each != wanted).Sum(each => each.Size);

    // CRC-16/MCRF4XX, bit by bit: the generator must build even when the code that it writes does not.
    private static int Accumulate(int crc, byte value) =>
        Enumerable.Range(0, 8).Aggregate(crc ^ value, (state, _) => (state >> 1) ^ ((state & 1) * 0x8408));
}

internal sealed record EnumDefinition(string Name, bool IsBitmask, IReadOnlyList<(string Name, long Value)> Entries);
