using Rccm.Sdp;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design.Polynomials;

/// <summary>Lays out the solver's unknowns as polynomial matrices, without the terms that symmetry makes zero.</summary>
internal sealed class Unknowns(MetricDesign design)
{
    /// <summary>Fields with the same terms get the same array, which lets the solver take them together.</summary>
    private readonly Dictionary<string, int[]> families = [];

    public Symmetry Symmetry { get; } = new(design);

    public Monomials Monomials { get; } = new(design);

    public int Count { get; private set; }

    /// <summary>One number. The first monomial is 1.</summary>
    public Field Scalar() => NewField([0]);

    /// <summary>A symmetric n×n polynomial in the state.</summary>
    /// <param name="allows">Whether a row and column may have a term.</param>
    public AffineMatrix Metric(Func<int, int, Monomial, bool> allows)
    {
        IReadOnlyList<Mode> modes = Symmetry.StateModes;
        var cells = new List<Cell>();
        for (int i = 0; i < modes.Count; i++)
        {
            for (int j = i; j < modes.Count; j++)
            {
                foreach (Cell cell in Polynomial(modes[i], modes[j], term => term.Input is null && allows(i, j, term)))
                {
                    cells.AddRange(i == j ? [cell] : [cell, cell with { Addend = cell.Addend with { Row = j, Column = i } }]);
                }
            }
        }

        return new AffineMatrix(modes.Count, modes.Count, cells);
    }

    /// <summary>An m×n polynomial in the state, and in the input if the design is rate-scheduled.</summary>
    public AffineMatrix Gain() => new(
        design.Plant.Inputs.Count,
        design.Plant.States.Count,
        [
            .. from input in Symmetry.InputModes
               from state in Symmetry.StateModes
               from cell in Polynomial(input, state, _ => true)
               select cell,
        ]);

    /// <summary>
    /// A solved matrix by term, row and column: the part that this input multiplies, or the part that none does.
    /// </summary>
    public double[][][] Coefficients(AffineMatrix matrix, double[] solution, Variable? input = null)
    {
        double[][] Zeros() => [.. new double[matrix.Rows * matrix.Columns].Chunk(matrix.Columns)];
        double[][][] coefficients = [.. Monomials.Basis.Exponents.Select(_ => Zeros())];
        double scale = input is null ? 1 : Monomials.ScaleOf(input);
        foreach (((int row, int column, Field? field, _), double sign, _) in matrix.Cells)
        {
            foreach ((int k, Monomial term) in field!.Terms.Select(term => Monomials.Terms[term]).Index())
            {
                coefficients[term.StateTerm][row][column] += term.Input == input ? sign * solution[field.Offset + k] / scale : 0;
            }
        }

        return coefficients;
    }

    private Cell[] Polynomial(Mode row, Mode column, Func<Monomial, bool> allows)
    {
        int[] terms =
        [
            .. Monomials.Terms.Index()
                .Where(term => Monomials.ParityOf(term.Item, Symmetry) == (row.Parity ^ column.Parity) && allows(term.Item))
                .Select(term => term.Index),
        ];
        if (terms.Length == 0)
        {
            return [];
        }

        Field field = NewField(terms);
        return
        [
            .. from i in row.Parts
               from j in column.Parts
               select new Cell(new Addend(i.Index, j.Index, field), i.Coefficient * j.Coefficient, Expression.One),
        ];
    }

    private Field NewField(int[] terms)
    {
        string key = string.Join(',', terms);
        families.TryAdd(key, terms);
        Count += terms.Length;
        return new Field(Count - terms.Length, families[key]);
    }
}
