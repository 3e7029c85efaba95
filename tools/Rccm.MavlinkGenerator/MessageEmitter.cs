namespace Rccm.MavlinkGenerator;

/// <summary>Writes one message: its struct, which reads a frame, and the writer's overload for it.</summary>
internal sealed class MessageEmitter(MessageDefinition message, string[] omitted, ICollection<string> enums)
{
    private const int ProtocolVersion = 3;

    private readonly string name = Source.PascalCase(message.Name);

    /// <summary>One scalar or text of the struct. An array becomes one member an element, so that nothing is allocated.</summary>
    private sealed record Member(string Name, string Type, string Read, string Write, string? Units);

    private IEnumerable<Member> Members => message.Fields
        .Where(each => !omitted.Contains(each.Name) && each.Type != FieldDefinition.VersionType)
        .SelectMany(MembersOf);

    public string Struct() => $$"""
        /// <summary>{{message.Name}}.</summary>
        internal struct {{name}}
        {
            public const int MessageId = {{message.Id}};

            {{Source.Lines(1, Members.Select(Declaration))}}

            public static {{name}} Read(MavlinkFrame frame)
            {
                byte[] payload = frame.Payload;
                {{name}} message;
                {{Source.Lines(2, Members.Select(member => $"message.{member.Name} = {member.Read};"))}}
                return message;
            }
        }
        """;

    public string WriterOverload()
    {
        IEnumerable<string> version = message.Fields
            .Where(field => field.Type == FieldDefinition.VersionType)
            .Select(field => $"payload[{message.OffsetOf(field)}] = {ProtocolVersion};");
        return $$"""
                public bool Write(in {{name}} message)
                {
                    byte[] payload = BeginPayload({{message.FullLength}});
                    {{Source.Lines(2, Members.Select(member => member.Write + ";").Concat(version))}}
                    return EndPayload({{name}}.MessageId, {{message.BaseLength}}, {{message.FullLength}}, {{message.CrcExtra}});
                }
            """;
    }

    private static string Declaration(Member member) =>
        $"public {member.Type} {member.Name};{(member.Units is null ? "" : " // " + member.Units)}";

    private IEnumerable<Member> MembersOf(FieldDefinition field)
    {
        // C# does not let PARAM_VALUE have a member of its own name.
        string name = field.Name == "param_value" ? "Value" : Source.PascalCase(field.Name);
        int offset = message.OffsetOf(field);
        if (field.Type == "char")
        {
            string place = $"payload, {offset}, {field.Size}";
            return [new Member(name, "FixedText", $"FixedText.Read({place})", $"message.{name}.Write({place})", null)];
        }

        bool isQuaternion = field is { Count: 4, Name: "q" or "attitude_quaternion" };
        return field.Count == 0
            ? [Scalar(field, name, offset)]
            : Enumerable.Range(0, field.Count)
                .Select(i => Scalar(field, isQuaternion ? name + "WXYZ"[i] : name + i, offset + (i * field.ElementSize)));
    }

    private Member Scalar(FieldDefinition field, string name, int offset)
    {
        (string type, string accessor, string wireType) = field.Type switch
        {
            "uint8_t" => ("byte", "Byte", "byte"),
            "int8_t" => ("sbyte", "Byte", "byte"),
            "uint16_t" => ("ushort", "UInt16", "ushort"),
            "int16_t" => ("short", "UInt16", "ushort"),
            "uint32_t" => ("uint", "UInt32", "uint"),
            "int32_t" => ("int", "UInt32", "uint"),
            "uint64_t" => ("ulong", "UInt64", "ulong"),
            "int64_t" => ("long", "UInt64", "ulong"),
            "float" => ("float", "Single", "float"),
            _ => throw new InvalidDataException($"{message.Name}.{field.Name}: {field.Type} is not supported."),
        };
        if (field.Enum is not null && enums.Contains(field.Enum))
        {
            type = Source.PascalCase(field.Enum);
        }

        string toMember = type == wireType ? "" : $"({type})";
        string value = (type == wireType ? "" : $"({wireType})") + $"message.{name}";
        return field.ElementSize == 1
            ? new Member(name, type, $"{toMember}payload[{offset}]", $"payload[{offset}] = {value}", field.Units)
            : new Member(
                name,
                type,
                $"{toMember}LittleEndian.Read{accessor}(payload, {offset})",
                $"LittleEndian.Write{accessor}(payload, {offset}, {value})",
                field.Units);
    }
}
