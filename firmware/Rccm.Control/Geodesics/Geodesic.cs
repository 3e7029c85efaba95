namespace Rccm.Control;

/// <summary>
/// Finds the path of least energy between two states by damped Newton steps, starting from the previous call's answer.
/// The work is capped, and the best path so far is kept. Any path's energy is an upper bound on the geodesic's.
/// </summary>
internal sealed class Geodesic
{
    /// <summary>The cap. Within the tubes a cold start needs two or three evaluations.</summary>
    public const int DefaultMaxEvaluations = 6;

    /// <summary>
    /// Converged when a full step promises less than this share of the energy. The input errs by about its root.
    /// </summary>
    public const double Tolerance = 1e-7;

    /// <summary>An energy that counts as zero, so that a vehicle exactly on its reference has converged.</summary>
    public const double NegligibleEnergy = 1e-14;

    public readonly PathEnergy Path;

    private readonly int maxEvaluations;
    private readonly double[] best, trial, gradient, step;
    private readonly PositiveSystem hessian;

    public Geodesic(MetricData data, int degree, int maxEvaluations)
    {
        Path = new PathEnergy(data, degree);
        this.maxEvaluations = maxEvaluations;
        best = new double[Path.BendCount];
        trial = new double[Path.BendCount];
        gradient = new double[Path.BendCount];
        step = new double[Path.BendCount];
        hessian = new PositiveSystem(Path.BendCount);
    }

    /// <summary>Makes the next solve start from the straight line.</summary>
    public void Reset() => Arrays.Clear(trial);

    /// <summary>
    /// Unless the result has no path, <see cref="Path"/> then holds the best one, evaluated and differentiated.
    /// </summary>
    public LawResult Solve(double[] state, double[] reference)
    {
        Path.SetEnds(reference, state);
        int evaluations = 1;
        if (!Path.TryEvaluate(trial, out double energy))
        {
            Reset();
            evaluations++;
            if (!Path.TryEvaluate(trial, out energy))
            {
                return LawResult.Failed;
            }
        }

        Path.ApproximateHessian(hessian.Triangle);
        if (!hessian.Factor())
        {
            Reset();
            return LawResult.Failed;
        }

        return Descend(energy, evaluations);
    }

    /// <summary>
    /// An upper bound on the energy between two states near the last two: that of one path with the same bends.
    /// </summary>
    public LawResult Bound(double[] state, double[] reference)
    {
        Path.SetEnds(reference, state);
        return Path.TryEvaluate(trial, out double energy) ? new LawResult(energy, EnvelopeFault(trial), 1) : LawResult.Failed;
    }

    private LawResult Descend(double energy, int evaluations)
    {
        bool converged = Accept(energy), atBest = true;
        double length = 1;

        // One evaluation is kept back, to return to the best path if the last step fails.
        while (!converged && evaluations < maxEvaluations - 1)
        {
            evaluations++;
            atBest = Path.TryEvaluate(trial, out double next) && next <= energy;
            length = atBest ? 1 : length / 2;
            if (atBest)
            {
                energy = next;
                converged = Accept(energy);
            }
            else
            {
                Propose(length);
            }
        }

        if (!atBest)
        {
            evaluations++;
            Path.TryEvaluate(best, out energy);
            Path.Differentiate(gradient);
            Arrays.Copy(best, trial);
        }

        return new LawResult(energy, EnvelopeFault(best) | (converged ? 0 : GuaranteeFaults.NotConverged), evaluations);
    }

    /// <summary>
    /// Takes the trial as the best path, proposes the Newton step from it, and says whether that step is negligible.
    /// </summary>
    private bool Accept(double energy)
    {
        Arrays.Copy(trial, best);
        Path.Differentiate(gradient);
        double decrease = hessian.Solve(gradient, step) / 2;
        Propose(1);
        return !double.IsNaN(decrease) && decrease <= (Tolerance * energy) + NegligibleEnergy;
    }

    private void Propose(double length)
    {
        for (int i = 0; i < trial.Length; i++)
        {
            trial[i] = best[i] - (length * step[i]);
        }
    }

    private GuaranteeFaults EnvelopeFault(double[] bends) =>
        Path.IsInsideEnvelope(bends) ? 0 : GuaranteeFaults.PathOutsideEnvelope;
}
