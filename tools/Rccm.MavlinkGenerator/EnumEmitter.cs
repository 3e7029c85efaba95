namespace Rccm.MavlinkGenerator;

internal static class EnumEmitter
{
    public static string Emit(EnumDefinition definition, string[] wanted)
    {
        string[][] words = [.. definition.Entries.Select(entry => entry.Name.Split('_'))];
        int shared = Enumerable.Range(0, words.Min(name => name.Length) - 1)
            .TakeWhile(i => words.All(name => name[i] == words[0][i]))
            .Count();
        var values = definition.Entries.Zip(words, (entry, name) => (Name: ShortName(name, shared), entry.Value)).ToList();
        if (wanted.Except(values.Select(value => value.Name)).FirstOrDefault() is { } missing)
        {
            throw new InvalidDataException($"{definition.Name} has no value {missing}.");
        }

        IEnumerable<string> members = values
            .Where(value => wanted.Length == 0 || wanted.Contains(value.Name))
            .Select(value => $"{Source.PascalCase(value.Name)} = {value.Value},");
        return $$"""
            /// <summary>{{definition.Name}}.</summary>
            {{(definition.IsBitmask ? "[System.Flags]\n" : "")}}internal enum {{Source.PascalCase(definition.Name)}} : uint
            {
                {{Source.Lines(1, members)}}
            }
            """;
    }

    /// <summary>Drops the words that all the values share, but for one if the name would then begin with a digit.</summary>
    private static string ShortName(string[] words, int shared) =>
        string.Join('_', words[(char.IsDigit(words[shared][0]) ? shared - 1 : shared)..]);
}
