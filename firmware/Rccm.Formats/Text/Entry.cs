namespace Rccm.Formats.Text;

/// <summary>One value of a TOML or JSON file, which knows where it stands and so can say what is wrong with it.</summary>
/// <param name="Source">The file.</param>
/// <param name="Line">The line on which the value begins.</param>
/// <param name="Name">The key, with the tables above it.</param>
/// <param name="Value">A double, string, bool, list of entries, <see cref="Section"/>, or null.</param>
internal sealed record Entry(string Source, int Line, string Name, object? Value)
{
    public bool IsList => Value is List<Entry>;

    public bool IsSection => Value is Section;

    public InputException Error(string cause) => new(Source, Line, $"{NumberText.Quote(Name)} {cause}");

    /// <summary>A finite number between two limits, which are themselves allowed.</summary>
    public double Number(double least = double.MinValue, double most = double.MaxValue)
    {
        if (Value is not double number || !double.IsFinite(number))
        {
            throw Mismatch("a finite number");
        }

        return number >= least && number <= most ? number : throw Mismatch(
            least == double.MinValue ? $"at most {NumberText.Brief(most)}"
            : most == double.MaxValue ? $"at least {NumberText.Brief(least)}"
            : $"from {NumberText.Brief(least)} to {NumberText.Brief(most)}");
    }

    public double Positive(double most = double.MaxValue) =>
        Number(most: most) is > 0 and var number ? number : throw Mismatch("above 0");

    public int Integer(int least, int most) =>
        Number(least, most) is var number && double.IsInteger(number) ? (int)number : throw Mismatch("a whole number");

    public bool Boolean() => Value is bool flag ? flag : throw Mismatch("true or false");

    public string Text() => Value as string ?? throw Mismatch("text in quotes");

    /// <summary>One of the choices, in any letter case, returned as the choice is spelt.</summary>
    public string Choice(params IReadOnlyList<string> choices) =>
        choices.FirstOrDefault(choice => choice.Equals(Text().Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Error($"cannot be {NumberText.Quote(Text())}. {Suggestion.For(Text(), choices)}");

    /// <summary>A list, of exactly <paramref name="count"/> items if that is given.</summary>
    public IReadOnlyList<Entry> List(int? count = null)
    {
        List<Entry> items = Value as List<Entry> ?? throw Mismatch("a list in square brackets");
        if (count is null || items.Count == count)
        {
            return items;
        }

        string hint = items.Count > count && items[0].Value is double ? " Write decimals with a point, not a comma." : "";
        throw Error($"must have {count} items, but has {items.Count}.{hint}");
    }

    public double[] Numbers(int? count = null, double least = double.MinValue, double most = double.MaxValue) =>
        [.. List(count).Select(item => item.Number(least, most))];

    public Section Section() => Value as Section ?? throw Mismatch("a table of keys");

    private InputException Mismatch(string expected) => Error($"must be {expected}, but is " + Value switch
    {
        double number => NumberText.Exact(number),
        string text => $"the text {NumberText.Quote(text)}",
        bool flag => flag ? "true" : "false",
        List<Entry> => "a list",
        Section _ => "a table",
        _ => "empty",
    } + ".");
}
