using System.Globalization;

namespace Rccm.Sdp;

/// <summary>
/// Writes a problem in SDPA's sparse format (.dat-s), which CSDP, SDPA and most other solvers read:
/// minimise cᵀy subject to Σ yᵢ·Fᵢ − F₀ ⪰ 0.
/// </summary>
internal static class SdpaFormat
{
    public static void Write(SdpProblem problem, TextWriter writer)
    {
        var blocks = problem.Sets.SelectMany(set => set.Blocks.Select(block => (Set: set, Block: block))).ToList();
        writer.Write($"{problem.Cost.Length}\n{blocks.Count}\n");
        writer.Write(string.Join(' ', blocks.Select(each => each.Set.Size)) + "\n");
        writer.Write(string.Join(' ', problem.Cost.Select(Text)) + "\n");
        for (int b = 0; b < blocks.Count; b++)
        {
            foreach (((int matrix, int row, int column), double value) in Cells(blocks[b].Set, blocks[b].Block))
            {
                if (value != 0)
                {
                    writer.Write($"{matrix} {b + 1} {row + 1} {column + 1} {Text(value)}\n");
                }
            }
        }
    }

    /// <summary>The upper triangles of F₀ and of each Fᵢ in one block. The format allows a cell only once.</summary>
    private static SortedDictionary<(int Matrix, int Row, int Column), double> Cells(BlockSet set, Block block)
    {
        var cells = new SortedDictionary<(int, int, int), double>();
        foreach ((Addend addend, double coefficient) in set.Addends.Zip(block.Coefficients))
        {
            IEnumerable<(int, double)> parts = addend.Field is { } field
                ? field.Terms.Select((term, k) => (field.Offset + k + 1, coefficient * block.Basis[addend.Channel][term]))
                : [(0, -coefficient)];
            foreach ((int matrix, double value) in parts)
            {
                (int, int, int) cell = (matrix, Math.Min(addend.Row, addend.Column), Math.Max(addend.Row, addend.Column));
                cells[cell] = cells.GetValueOrDefault(cell) + value;
            }
        }

        return cells;
    }

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
