using Rccm.Formats.Certificates;
using Rccm.Sdp;
using Rccm.Synthesis.Design.Polynomials;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design.Inequalities;

/// <summary>
/// The search for a metric at one λ: unknown polynomials, one scalar to minimise, and inequalities on the envelope.
/// </summary>
internal abstract class MetricProgram
{
    /// <summary>
    /// The bound W ⪰ β·I only keeps W well conditioned, so between grid points W may dip below it:
    /// by a quarter of β for each hundredth of violation.
    /// </summary>
    private const double LowerBoundLeniency = 25;

    protected MetricProgram(MetricDesign design)
    {
        Design = design;
        Unknowns = new Unknowns(design);
        Objective = Unknowns.Scalar();
    }

    public MetricDesign Design { get; }

    public Unknowns Unknowns { get; }

    public Field Objective { get; }

    public IReadOnlyList<Inequality> Inequalities { get; protected init; } = [];

    /// <summary>The variables that stay at zero in every inequality.</summary>
    public IReadOnlyList<Variable> Unused { get; protected init; } = [];

    /// <summary>Scalars that join the objective with small weights, to choose among solutions that are equally good.</summary>
    protected IReadOnlyList<(Field Scalar, double Weight)> TieBreaks { get; init; } = [];

    /// <param name="design">What to design.</param>
    /// <param name="lambda">λ, in 1/s.</param>
    /// <param name="margin">The multiple of the identity by which the contraction inequality must hold.</param>
    public static MetricProgram For(MetricDesign design, double lambda, double margin) =>
        design.Method == CertificateMethod.Ccm ? new CcmProgram(design, lambda, margin) : new RccmProgram(design, lambda, margin);

    /// <summary>The problem with each inequality imposed at its own points.</summary>
    public SdpProblem At(IEnumerable<IEnumerable<double[]>> points)
    {
        double[] cost = new double[Unknowns.Count];
        foreach ((Field scalar, double weight) in TieBreaks.Append((Objective, 1)))
        {
            cost[scalar.Offset] = weight;
        }

        return new SdpProblem(cost, [.. Inequalities.Zip(points, (inequality, own) => inequality.At(own))]);
    }

    /// <summary>A solution as a certificate, which has no proof yet.</summary>
    public abstract Certificate Draft(double[] solution);

    protected Inequality Positive(AffineMatrix matrix, AffineMatrix yardstick) => new(matrix, yardstick, Unknowns.Monomials);

    protected Inequality LowerBound(AffineMatrix w)
    {
        AffineMatrix bound = Design.WLowerBound * AffineMatrix.Identity(w.Rows);
        return Positive(w - bound, LowerBoundLeniency * bound);
    }
}
