using Rccm.Sdp;

namespace Rccm.Synthesis.Tests.Sdp;

internal static class SmallProblems
{
    private static readonly int[] ConstantTerm = [0];

    /// <summary>Minimise t subject to t·I − matrix ⪰ 0.</summary>
    public static SdpProblem LargestEigenvalue(double[][] matrix)
    {
        var t = new Field(0, ConstantTerm);
        (Addend Addend, double Value)[] cells =
        [
            .. matrix.Select((_, i) => (new Addend(i, i, t), 1.0)),
            .. matrix.SelectMany((row, i) => row.Take(i + 1).Select((value, j) => (new Addend(i, j, null), -value))),
        ];
        var block = new Block([.. cells.Select(cell => cell.Value)], [[1]]);
        return new SdpProblem([1], [new BlockSet(matrix.Length, [.. cells.Select(cell => cell.Addend)], [block])]);
    }

    /// <summary>A linear program: each row (a, b) asks for a·y + b ≥ 0.</summary>
    public static SdpProblem Linear(double[] cost, params (double[] A, double B)[] rows)
    {
        var y = new Field(0, [.. Enumerable.Range(0, cost.Length)]);
        Block[] blocks = [.. rows.Select(row => new Block([1, row.B], [row.A]))];
        return new SdpProblem(cost, [new BlockSet(1, [new Addend(0, 0, y), new Addend(0, 0, null)], blocks)]);
    }

    /// <summary>
    /// Random blocks with two channels and fields of two families. The constant part is positive, so y = 0 is feasible,
    /// and the cost is A*(I), so the problem is bounded.
    /// </summary>
    public static SdpProblem Random(int seed)
    {
        const int Terms = 5, Fields = 15, Size = 4;
        var random = new Random(seed);
        double[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];
        int[] common = [0, 2, 3], rare = [1, 4];
        Field[] fields =
            [new(0, rare), .. Enumerable.Range(0, Fields - 1).Select(i => new Field(rare.Length + i * common.Length, common))];

        BlockSet Set(int size, int count)
        {
            Addend[] addends =
            [
                .. Enumerable.Range(0, size).Select(i => new Addend(i, i, null)),
                .. fields.Concat(fields).Select(field => new Addend(random.Next(size), random.Next(size), field, random.Next(2))),
            ];
            Block NewBlock() =>
                new([.. Numbers(size).Select(x => 2 + x), .. Numbers(2 * Fields)], [Numbers(Terms), Numbers(Terms)]);
            return new BlockSet(size, addends, [.. Enumerable.Range(0, count).Select(_ => NewBlock())]);
        }

        BlockSet[] sets = [Set(Size, 30 + seed), Set(Size - 1, 201)];
        double[] cost = new double[fields.Sum(field => field.Terms.Length)];
        var diagonal =
            from set in sets
            from block in set.Blocks
            from part in set.Addends.Zip(block.Coefficients)
            where part.First.Field is not null && part.First.Row == part.First.Column
            from term in part.First.Field!.Terms.Index()
            select (part.First.Field!.Offset + term.Index, part.Second * block.Basis[part.First.Channel][term.Item]);
        foreach ((int unknown, double value) in diagonal)
        {
            cost[unknown] += value;
        }

        return new SdpProblem(cost, sets);
    }
}
