using System.Numerics;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Bernstein;

/// <summary>How the search of one face ended.</summary>
/// <param name="Verdict">Whether the matrix is positive definite on the face.</param>
/// <param name="Cells">The cells that were tested.</param>
/// <param name="Place">Where the search stopped, as the share of the way along each axis of the box. Null if proved.</param>
internal sealed record FaceResult(Verdict Verdict, int Cells, double[]? Place);

/// <summary>Halves one face, depth first, until each cell is proved, a corner is refuted, or a limit is reached.</summary>
internal sealed class Subdivision
{
    /// <summary>
    /// The numbers that all faces of one inequality may go through: some thirty times what the default certificate needs.
    /// </summary>
    private const double WorkLimit = 4e9;

    /// <summary>Small cells cost their bookkeeping rather than their numbers.</summary>
    private const int LeastWorkOfCell = 40_000;

    private readonly BernsteinForm form;
    private readonly DefinitenessTest test;
    private readonly CancellationToken cancel;
    private readonly int[] corners;
    private readonly double mostCells;
    private readonly Vector<double>[]?[] lowerHalves = new Vector<double>[BernsteinForm.MostHalvings][];

    // The cell at hand, as shares of the box. They are sums of powers of two, and exact.
    private readonly double[] low = [.. Enumerable.Repeat(0.5, Powers.MostAxes)], width = new double[Powers.MostAxes];
    private double[]? place;
    private int cells;

    private Subdivision(BernsteinForm form, int face, CancellationToken cancel)
    {
        (this.form, this.cancel, test) = (form, cancel, new DefinitenessTest(form));
        corners = [.. Enumerable.Range(0, 1 << form.Degrees.Length).Select(form.Corner)];
        mostCells = WorkLimit / form.FaceCount / Math.Max(LeastWorkOfCell, form.MatrixCount * Triangle.Count(form.Size));
        foreach ((int bit, int axis) in form.AffineAxes.Index())
        {
            low[axis] = face >> bit & 1;
        }

        foreach (int axis in form.CurvedAxes)
        {
            (low[axis], width[axis]) = (0, 1);
        }
    }

    /// <summary>Searches every face, on all cores. The result does not depend on their number.</summary>
    public static FaceResult[] Search(BernsteinForm form, CancellationToken cancel)
    {
        var results = new FaceResult[form.FaceCount];
        var options = new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, results.Length, options, face =>
        {
            var search = new Subdivision(form, face, cancel);
            results[face] = new FaceResult(search.Decide(form.Face(face), halvings: 0, start: 0), search.cells, search.place);
        });
        return results;
    }

    private Verdict Decide(Vector<double>[] cell, int halvings, int start)
    {
        cancel.ThrowIfCancellationRequested();
        cells++;
        if (test.FirstDoubt(cell, start) is not var (doubt, direction))
        {
            return Verdict.Proved;
        }

        if (Array.FindIndex(corners, corner => test.IsSurelyIndefinite(cell, corner)) is >= 0 and var refuted)
        {
            return StopAt(corners[refuted], Verdict.Refuted);
        }

        // A doubt at a corner is a doubt about the matrix itself, which no halving removes.
        if (corners.Contains(doubt) || halvings == BernsteinForm.MostHalvings || cells > mostCells)
        {
            return StopAt(doubt, Verdict.Undecided);
        }

        int axis = MostCurvedAxis(cell, doubt, direction), boxAxis = form.CurvedAxes[axis];
        Vector<double>[] lower = lowerHalves[halvings] ??= form.NewCell();
        form.Halve(cell, axis, lower);

        (double oldLow, double oldWidth) = (low[boxAxis], width[boxAxis]);
        width[boxAxis] /= 2;
        Verdict verdict = Decide(lower, halvings + 1, doubt);
        low[boxAxis] += width[boxAxis];
        verdict = verdict == Verdict.Proved ? Decide(cell, halvings + 1, doubt) : verdict;
        (low[boxAxis], width[boxAxis]) = (oldLow, oldWidth);
        return verdict;
    }

    /// <summary>
    /// Along an axis, a coefficient differs from the polynomial by about the degree times the second differences, and not at all
    /// if it stands at an end. The choice affects only how long the proof takes.
    /// </summary>
    private int MostCurvedAxis(Vector<double>[] cell, int doubt, double[] direction)
    {
        double[] weights = Triangle.Of(form.Size, (row, column) => (row == column ? 1 : 2) * direction[row] * direction[column]);
        double Along(int index)
        {
            Span<double> matrix = form.Matrix(cell, index);
            double sum = 0;
            for (int entry = 0; entry < weights.Length; entry++)
            {
                sum += weights[entry] * matrix[entry];
            }

            return sum;
        }

        double Gap(int axis)
        {
            int degree = form.Degrees[axis];
            double[] line = [.. Enumerable.Range(0, degree + 1).Select(k => Along(form.Moved(doubt, axis, k)))];
            return degree * Enumerable.Range(1, degree - 1).Max(k => Math.Abs(line[k - 1] - 2 * line[k] + line[k + 1]));
        }

        return Enumerable.Range(0, form.Degrees.Length)
            .Where(axis => form.Place(doubt, axis) % form.Degrees[axis] != 0).MaxBy(Gap);
    }

    private Verdict StopAt(int index, Verdict verdict)
    {
        place = [.. low];
        foreach ((int axis, int boxAxis) in form.CurvedAxes.Index())
        {
            place[boxAxis] += width[boxAxis] * ((double)form.Place(index, axis) / form.Degrees[axis]);
        }

        return verdict;
    }
}
