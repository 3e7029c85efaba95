using Rccm.Formats.Certificates;
using Rccm.Sdp;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Design.Grids;
using Rccm.Synthesis.Proof;

namespace Rccm.Synthesis.Design;

/// <summary>Searches for a polynomial metric at one λ.</summary>
internal sealed class MetricSearch
{
    /// <summary>
    /// On their grid, the paper's authors ask the contraction inequality to hold by this multiple of the identity.
    /// </summary>
    private const double PaperMargin = 0.01;

    /// <summary>
    /// A violation between the points costs about the same share of every tube, so this much is left to the proof.
    /// </summary>
    private const double AcceptedViolation = 0.003;

    /// <summary>Peaks well below that are added too, since they tend to grow once the larger ones are held down.</summary>
    private const double AddedViolation = AcceptedViolation / 4;

    /// <summary>The rounds end when the prover accepts λ and μ within this share of what the solver had at its points.</summary>
    private const double ProofSlack = 0.01;

    /// <summary>Real designs need fewer than 10 rounds. After the last, the prover makes the best of what there is.</summary>
    private const int MostRounds = 30;

    /// <summary>
    /// For the progress bar: the share of what is left that a round stands for, and the error that a solve starts from.
    /// </summary>
    private const double RoundShare = 0.3, FirstError = 100;

    /// <summary>More digits would be lost in <see cref="AcceptedViolation"/>.</summary>
    private static readonly SdpSettings Settings = new() { Tolerance = 1e-4, AcceptableTolerance = 3e-3 };

    private readonly double lambda;
    private readonly GriddedProgram program;
    private readonly Action<double, string>? progress;
    private readonly CancellationToken cancel;
    private Effort effort;

    private MetricSearch(
        MetricDesign design, double lambda, double margin, Action<double, string>? progress, CancellationToken cancel)
    {
        (this.lambda, this.progress, this.cancel) = (lambda, progress, cancel);
        program = new GriddedProgram(design, lambda, margin);
    }

    /// <summary>
    /// Solves once on the design's grid, as the paper does. The certificate has no tubes and no proof, and its inequalities
    /// usually fail between the points.
    /// </summary>
    public static Attempt OnGrid(
        MetricDesign design, double lambda, Action<double, string>? progress = null, CancellationToken cancel = default)
    {
        var search = new MetricSearch(design, lambda, PaperMargin, progress, cancel);
        SdpSolution solution = search.Solve(0, 1);
        return search.Conclude(solution, solution.Status == SdpStatus.Solved ? search.program.Draft(solution.Unknowns) : null);
    }

    /// <summary>The semidefinite program that <see cref="OnGrid"/> solves.</summary>
    public static SdpProblem ProblemOnGrid(MetricDesign design, double lambda) =>
        new GriddedProgram(design, lambda, PaperMargin).Problem();

    /// <summary>Solves, adds the points where the solution is violated, and solves again, until the metric is proved.</summary>
    public static Attempt Proved(
        MetricDesign design, double lambda, Action<double, string>? progress = null, CancellationToken cancel = default) =>
        new MetricSearch(design, lambda, margin: 0, progress, cancel).Exchange(sampling: true);

    /// <summary>The same, with every added point from the prover. Sampling only saves rounds, and this shows it.</summary>
    public static Attempt ProvedWithoutSampling(MetricDesign design, double lambda, CancellationToken cancel = default) =>
        new MetricSearch(design, lambda, margin: 0, progress: null, cancel).Exchange(sampling: false);

    private Attempt Exchange(bool sampling)
    {
        for (double left = 1; ; left *= 1 - RoundShare)
        {
            double done = 1 - left * (1 - RoundShare);
            SdpSolution solution = Solve(1 - left, done);
            if (solution.Status != SdpStatus.Solved)
            {
                return Conclude(solution, null);
            }

            Certificate draft = program.Draft(solution.Unknowns);
            bool goOn = effort.Rounds < MostRounds
                && ((sampling && program.AddViolatedPoints(solution.Unknowns, AddedViolation, cancel) > AcceptedViolation)
                    || AddRefutedPoints(draft));
            if (!goOn)
            {
                void Report(double share, string doing) =>
                    progress?.Invoke(double.Lerp(done, 1, share), $"lambda {lambda:G4}, {doing}");
                return Conclude(solution, Refinement.Run(draft, Report, cancel).Sealed);
            }
        }
    }

    /// <summary>Lets the prover find what the search missed. False if it proves the draft, or objects at no point.</summary>
    private bool AddRefutedPoints(Certificate draft)
    {
        Certificate eased = draft with { Lambda = lambda / (1 + ProofSlack), Mu = draft.Mu * (1 + ProofSlack) };
        IReadOnlyList<double[]> points = Prover.Verify(eased, cancel: cancel).Points;
        program.AddPoints(points);
        return points.Count > 0;
    }

    private SdpSolution Solve(double doneBefore, double doneAfter)
    {
        effort = new Effort(program.UnknownCount, program.BlockCount, effort.Rounds + 1, effort.Iterations);
        void Report(SdpProgress now)
        {
            effort = effort with { Iterations = effort.Iterations + Math.Sign(now.Iteration) };
            double share = Math.Clamp(Math.Log(FirstError / now.Error) / Math.Log(FirstError / Settings.Tolerance), 0, 1);
            progress?.Invoke(
                double.Lerp(doneBefore, doneAfter, share),
                $"lambda {lambda:G4}, round {effort.Rounds}, {effort.Inequalities} inequalities, "
                + $"iteration {now.Iteration}, error {now.Error:0.0e0}");
        }

        return SdpSolver.Solve(program.Problem(), Settings, Report, cancel);
    }

    private Attempt Conclude(SdpSolution solution, Certificate? certificate) =>
        new(lambda, solution.Status, program.Objective(solution.Unknowns), certificate, effort);
}
