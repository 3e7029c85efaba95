using Rccm.Sdp;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design.Polynomials;

/// <summary>Scale·Factor·(the field's value), added at one place of a matrix.</summary>
internal sealed record Cell(Addend Addend, double Scale, Expression Factor);

/// <summary>
/// A matrix that is affine in the unknown polynomials, with expressions in the plant's variables as coefficients.
/// It lets an inequality be written as the paper writes it.
/// </summary>
internal sealed record AffineMatrix(int Rows, int Columns, IReadOnlyList<Cell> Cells)
{
    public AffineMatrix Transposed => Moved(Columns, Rows, (row, column) => (column, row));

    /// <summary>The derivative in time of a matrix of unknown polynomials.</summary>
    public AffineMatrix Rate => this with
    {
        Cells = [.. Cells.Select(cell => cell with { Addend = cell.Addend with { Channel = Monomials.RateChannel } })],
    };

    public static AffineMatrix operator +(AffineMatrix a, AffineMatrix b) => a with { Cells = [.. a.Cells, .. b.Cells] };

    public static AffineMatrix operator -(AffineMatrix a, AffineMatrix b) => a + -1 * b;

    public static AffineMatrix operator *(double scale, AffineMatrix a) =>
        a with { Cells = [.. a.Cells.Where(_ => scale != 0).Select(cell => cell with { Scale = scale * cell.Scale })] };

    /// <summary>The product, for a left factor that holds no unknown.</summary>
    public static AffineMatrix operator *(AffineMatrix known, AffineMatrix a) => new(
        known.Rows,
        a.Columns,
        [
            .. from left in known.Cells
               join right in a.Cells on left.Addend.Column equals right.Addend.Row
               select new Cell(right.Addend with { Row = left.Addend.Row }, left.Scale * right.Scale, left.Factor * right.Factor),
        ]);

    public static AffineMatrix Of(Expression[][] rows) => new(
        rows.Length,
        rows[0].Length,
        [
            .. from row in rows.Index()
               from factor in row.Item.Index()
               where !factor.Item.IsZero
               select new Cell(new Addend(row.Index, factor.Index, null), 1, factor.Item),
        ]);

    /// <summary>The matrix with these numbers, and zeros elsewhere.</summary>
    public static AffineMatrix Of(int rows, int columns, IEnumerable<(int Row, int Column, double Value)> numbers) => new(
        rows,
        columns,
        [.. numbers.Select(number => new Cell(new Addend(number.Row, number.Column, null), number.Value, Expression.One))]);

    /// <summary>The identity, times a scalar unknown if one is given.</summary>
    public static AffineMatrix Identity(int size, Field? scalar = null) =>
        new(size, size, [.. Enumerable.Range(0, size).Select(i => new Cell(new Addend(i, i, scalar), 1, Expression.One))]);

    /// <summary>The symmetric matrix [top, belowᵀ; below, bottom].</summary>
    public static AffineMatrix Bordered(AffineMatrix top, AffineMatrix? below, AffineMatrix bottom)
    {
        int offset = top.Rows, size = offset + bottom.Rows;
        AffineMatrix diagonal = bottom.Moved(size, size, (row, column) => (offset + row, offset + column)) + top;
        AffineMatrix? border = below?.Moved(size, size, (row, column) => (offset + row, column));
        return border is null ? diagonal : diagonal + border + border.Transposed;
    }

    /// <summary>This matrix with more rows beneath it.</summary>
    public AffineMatrix Above(AffineMatrix below) =>
        below.Moved(Rows + below.Rows, Columns, (row, column) => (Rows + row, column)) + this;

    /// <summary>The paper's ⟨X⟩ = X + Xᵀ.</summary>
    public AffineMatrix PlusTransposed() => this + Transposed;

    private AffineMatrix Moved(int rows, int columns, Func<int, int, (int Row, int Column)> place) => new(
        rows,
        columns,
        [
            .. from cell in Cells
               let to = place(cell.Addend.Row, cell.Addend.Column)
               select cell with { Addend = cell.Addend with { Row = to.Row, Column = to.Column } },
        ]);
}
