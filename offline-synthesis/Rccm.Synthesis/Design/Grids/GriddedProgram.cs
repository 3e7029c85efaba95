using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Sdp;
using Rccm.Synthesis.Design.Inequalities;

namespace Rccm.Synthesis.Design.Grids;

/// <summary>A design's inequalities at one λ, imposed at a growing set of points that starts as the design's grid.</summary>
internal sealed class GriddedProgram
{
    /// <summary>Limits on the size of the first solve, which keep its memory to a few gigabytes.</summary>
    private const int MostUnknowns = 6000, MostBlocks = 100_000;

    private readonly MetricProgram program;
    private readonly List<double[]>[] points;

    /// <inheritdoc cref="MetricProgram.For"/>
    public GriddedProgram(MetricDesign design, double lambda, double margin)
    {
        program = MetricProgram.For(design, lambda, margin);
        Grid[] grids = [.. program.Inequalities.Select(inequality => new Grid(program, inequality))];
        long blocks = grids.Sum(grid => (long)grid.Count);
        if (UnknownCount > MostUnknowns || blocks > MostBlocks)
        {
            throw new InputException(
                design.Source,
                $"this design has {UnknownCount} unknowns under {blocks} inequalities, and the limits are {MostUnknowns} and "
                + $"{MostBlocks}. Lower 'degree' or 'grid', or make the envelope symmetric about zero.");
        }

        points = [.. grids.Select(grid => grid.Points.ToList())];
    }

    public int UnknownCount => program.Unknowns.Count;

    public int BlockCount => points.Sum(own => own.Count);

    public SdpProblem Problem() => program.At(points);

    public double Objective(double[] solution) => solution[program.Objective.Offset];

    public Certificate Draft(double[] solution) => program.Draft(solution);

    /// <summary>
    /// Looks between the points for violations, and returns the largest. Every peak above the threshold becomes a point.
    /// </summary>
    public double AddViolatedPoints(double[] solution, double threshold, CancellationToken cancel)
    {
        double worst = 0;
        foreach ((Inequality inequality, List<double[]> own) in program.Inequalities.Zip(points))
        {
            Violation[] peaks = new ViolationSearch(program, inequality).Peaks(solution, cancel);
            own.AddRange(peaks.Where(peak => peak.Size > threshold).Select(peak => peak.Point));
            worst = Math.Max(worst, peaks.FirstOrDefault()?.Size ?? 0);
        }

        return worst;
    }

    /// <summary>Imposes every inequality at more points.</summary>
    public void AddPoints(IEnumerable<double[]> more)
    {
        double[] Used(double[] point) =>
            [.. point.Select((value, i) => program.Unused.Any(variable => variable.Index == i) ? 0 : value)];
        Array.ForEach(points, own => own.AddRange(more.Select(Used)));
    }
}
