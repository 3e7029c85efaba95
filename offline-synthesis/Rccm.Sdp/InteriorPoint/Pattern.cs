namespace Rccm.Sdp.InteriorPoint;

/// <summary>A place in a block, and the index of the addend whose coefficient stands there.</summary>
internal readonly record struct Place(int Row, int Column, int Addend);

/// <summary>
/// A field as one channel sees it. A block depends on the unknowns only through a few of these local variables.
/// </summary>
internal sealed record Local(Field Field, int Channel, Place[] Places);

/// <summary>Local variables with the same terms and channel, whose part of the Schur matrix is one matrix product.</summary>
/// <param name="Panel">The fields' panel: the unit of parallel work, which owns their rows of the Schur matrix.</param>
/// <param name="Locals">The local variables.</param>
internal sealed record LocalGroup(int Panel, Local[] Locals)
{
    public int[] Terms => Locals[0].Field.Terms;

    public int Channel => Locals[0].Channel;
}

/// <summary>The addends of a block set, sorted by local variable.</summary>
internal sealed class Pattern
{
    public Pattern(BlockSet set, IReadOnlyDictionary<Field, int> panels)
    {
        Size = set.Size;
        var addends = set.Addends.Select(
            (addend, index) => (addend.Field, addend.Channel, Place: new Place(addend.Row, addend.Column, index)));
        Constants = [.. addends.Where(addend => addend.Field is null).Select(addend => addend.Place)];
        Locals =
        [
            .. addends
                .Where(addend => addend.Field is not null)
                .GroupBy(addend => (addend.Field, addend.Channel), addend => addend.Place)
                .Select(places => new Local(places.Key.Field!, places.Key.Channel, [.. places])),
        ];
        Groups =
        [
            .. Locals
                .GroupBy(local => (Panel: panels[local.Field], local.Channel))
                .OrderBy(group => group.Key)
                .Select(group => new LocalGroup(group.Key.Panel, [.. group])),
        ];
    }

    public int Size { get; }

    public Place[] Constants { get; }

    public Local[] Locals { get; }

    public LocalGroup[] Groups { get; }
}
