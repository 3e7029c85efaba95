using Rccm.Formats.Certificates;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Synthesis.Analysis;

/// <summary>
/// Tubes as Zhao et al. (arXiv 2109.04453) compute them, on a grid and without proof. For an RCCM that is their OPT_REF: the
/// least max(μ, γ/λ), with a λ and μ of its own for each tube. For a plain CCM it is the bound √κ·σ̄(B_w)/λ on the whole state,
/// with κ the condition number of W. W must be positive definite on the envelope.
/// </summary>
internal sealed class PaperRefinement
{
    private const double Tolerance = 1e-6;

    private readonly Subject subject;
    private readonly IReadOnlyList<Sample> grid;
    private readonly RateCurve curve = new();

    /// <summary>The grid is the one that synthesis starts from, which for the quadrotor at degree 3 is the paper's.</summary>
    public PaperRefinement(Subject subject)
    {
        this.subject = subject;
        int degree = subject.Certificate.Basis.Exponents.Max(term => term.Sum());
        grid = new Survey(subject, variable => subject.Plant.GridPoints(variable, degree)).Grid;
        curve.Add(Slowest(double.PositiveInfinity));
    }

    /// <summary>The gain of a tube at the best λ or at the given one. Null where the paper's method gives none.</summary>
    public double? Gain(string tube, double? lambda = null)
    {
        TubeOutput output = subject.Output(tube);
        if (subject.Certificate.Method == CertificateMethod.Rccm)
        {
            double gamma = grid.Max(sample => sample.SquaredGain(output));
            double Alpha(double rate, double mu) => Math.Max(mu, gamma / rate);
            return curve.Fit(() => lambda ?? curve.Best(Alpha), Slowest, Tolerance) is var (rate, mu) ? Alpha(rate, mu) : null;
        }

        if (!subject.IsNominal || output.Rows.Length != subject.States)
        {
            return null;
        }

        double[] spectrum = [.. grid.SelectMany(sample => sample.Spectrum)];
        double push = grid.Max(sample => sample.DisturbanceNorm);
        return Math.Sqrt(spectrum.Max() / spectrum.Min()) * push / (lambda ?? subject.Certificate.Lambda);
    }

    private Sample[] Slowest(double mu) => [grid.MinBy(sample => sample.Rate(mu))!];
}
