using System.Buffers.Text;
using System.Text;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Goes through a text line by line and field by field, without making a string of what may be a gigabyte.</summary>
internal sealed class Lines(ArraySegment<byte> bytes, string source)
{
    private readonly List<Range> fields = [];
    private ArraySegment<byte> line;
    private int next;

    /// <summary>Of the present line, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>With a space, any run of white space parts the fields.</summary>
    public char Separator { get; set; } = ' ';

    /// <summary>Begins a comment, which runs to the end of its line.</summary>
    public char? Comment { get; init; }

    public int Count => fields.Count;

    public ReadOnlySpan<byte> Whole => line;

    /// <summary>All that follows the present line.</summary>
    public ArraySegment<byte> Rest => bytes[next..];

    public ReadOnlySpan<byte> this[int field] =>
        field < Count ? Whole[fields[field]].Trim(" \t\""u8) : throw Error("the line is too short.");

    /// <summary>Moves to the next line that is not empty, if there is one.</summary>
    public bool Next()
    {
        for (fields.Clear(); Count == 0 && next < bytes.Count; Split())
        {
            ReadOnlySpan<byte> rest = Rest;
            int length = rest.IndexOfAny("\r\n"u8) is >= 0 and var end ? end : rest.Length;
            (line, Number) = (bytes.Slice(next, length), Number + 1);
            next += length + (rest[length..] switch { [13, 13, 10, ..] => 3, [13, 10, ..] => 2, [] => 0, _ => 1 });
            line = Comment is { } mark && Whole.IndexOf((byte)mark) is >= 0 and var start ? line[..start] : line;
        }

        return Count > 0;
    }

    /// <summary>Parts the present line again, as after a change of separator.</summary>
    public void Split()
    {
        fields.Clear();
        ReadOnlySpan<byte> text = Whole;
        bool quoted = false, byBlanks = Separator == ' ';
        for (int i = 0, start = 0; i <= text.Length; i++)
        {
            quoted ^= !byBlanks && i < text.Length && text[i] == '"';
            if (i == text.Length || (byBlanks ? text[i] <= ' ' : text[i] == Separator && !quoted))
            {
                if (i > start || !byBlanks)
                {
                    fields.Add(start..i);
                }

                start = i + 1;
            }
        }

        while (Count > 0 && this[Count - 1] is [] or [0x1A])
        {
            fields.RemoveAt(Count - 1);
        }
    }

    /// <summary>Whether the line begins with a word, in any letter case.</summary>
    public bool Is(string word) => Ascii.EqualsIgnoreCase(this[0], word);

    public string Text(int field) => Encoding.UTF8.GetString(this[field]);

    /// <summary>Every field after the first, in lower case.</summary>
    public string[] Words() => [.. Enumerable.Range(1, Count - 1).Select(field => Text(field).ToLowerInvariant())];

    /// <summary>Also takes NaN and infinity, as C writes them.</summary>
    public bool TryReal(int field, out double value)
    {
        if (Utf8Parser.TryParse(this[field], out value, out int length) && length == this[field].Length)
        {
            return true;
        }

        string text = Text(field);
        bool isNumber = NumberText.TryParse(text, out value);
        value = isNumber ? value : double.NaN;
        return isNumber || text.TrimStart('-', '+').ToLowerInvariant() is "nan" or "inf" or "nan(ind)";
    }

    public double Real(int field) =>
        TryReal(field, out double value) ? value : throw Error($"{NumberText.Quote(Text(field))} is not a number.");

    /// <summary>A count, or an index from 0.</summary>
    public long Natural(int field) => Real(field) is >= 0 and < 1e15 and var value && double.IsInteger(value)
        ? (long)value
        : throw Error($"{NumberText.Quote(Text(field))} is not a whole number of 0 or more.");

    public Vec3 Point(int first) => new(Real(first), Real(first + 1), Real(first + 2));

    public InputException Error(string cause) => new(source, Math.Max(1, Number), cause);
}
