using System.Numerics;
using Rccm.Sdp.Algebra;

namespace Rccm.Sdp.InteriorPoint;

/// <summary>
/// The point (y, S, X) of an infeasible-start primal-dual method, and Mehrotra's predictor-corrector step from it.
/// At the optimum S = C + A(y), A*(X) = c and X·S = 0.
/// </summary>
internal sealed class Iterate
{
    /// <summary>
    /// The start is S = InitialSlack·I and a multiple of I for X, with a trace over all blocks of InitialTrace·‖c‖.
    /// A fixed X, which ignores that many blocks share the cost, took 38 iterations where this takes 25.
    /// </summary>
    private const double InitialSlack = 10, InitialTrace = 100;

    /// <summary>
    /// The share of the way to a cone's boundary that a step goes: the first after a short predictor, rising to the second.
    /// </summary>
    private const double CautiousShare = 0.9, BoldShare = 0.99;

    /// <summary>The longest step is found to this ratio.</summary>
    private const double LengthResolution = 0.99;

    private const double ShortestLength = 1e-9;

    private readonly double[] cost;
    private readonly Cone[] cones;
    private readonly SchurMatrix schur;
    private readonly ParallelOptions parallel;
    private readonly double constantNorm;

    /// <summary>The sum of the blocks' sizes.</summary>
    private readonly int order;

    private double gap;

    public Iterate(SdpProblem problem, CancellationToken cancellation)
    {
        cost = problem.Cost;
        Unknowns = new double[cost.Length];
        Dictionary<Field, int> panels = SchurMatrix.AssignPanels(problem);
        double initialMultiplier = InitialTrace * Math.Max(1, Norm(cost)) / problem.Sets.Sum(set => set.Size * set.Blocks.Count);
        cones =
        [
            .. from set in problem.Sets
               let pattern = new Pattern(set, panels)
               from blocks in set.Blocks.Chunk(Lanes.Count)
               select new Cone(new Pack(pattern, set.Addends, blocks), InitialSlack, initialMultiplier),
        ];
        schur = new SchurMatrix(cost.Length, cones);
        parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        order = cones.Sum(cone => cone.Slack.Size) * Lanes.Count;
        constantNorm = Math.Sqrt(cones.Sum(cone => cone.Pack.Constant.Inner(cone.Pack.Constant)));
    }

    /// <summary>y.</summary>
    public double[] Unknowns { get; }

    /// <summary>
    /// No y shorter than this is feasible. For a feasible y, 0 ≤ ⟨X, C + A(y)⟩ ≤ ⟨X, C⟩ + ‖A*(X)‖·‖y‖.
    /// </summary>
    public double InfeasibleRadius { get; private set; }

    /// <summary>Finds the residuals. It comes before every step.</summary>
    public SdpProgress Measure(int iteration)
    {
        Parallel.ForEach(cones, parallel, cone => cone.Linearize(Unknowns));
        gap = cones.Sum(cone => cone.Multiplier.Inner(cone.Slack));
        double[] balance = Adjoint(cone => cone.Multiplier);
        InfeasibleRadius = -cones.Sum(cone => cone.Multiplier.Inner(cone.Pack.Constant)) / Norm(balance);

        double objective = DenseCholesky.Dot(cost, Unknowns);
        return new SdpProgress(
            iteration,
            objective,
            Gap: gap / (1 + Math.Abs(objective)),
            ConstraintError: Math.Sqrt(cones.Sum(cone => cone.SquaredResidual)) / (1 + constantNorm),
            MultiplierError: Norm([.. balance.Zip(cost, (a, c) => a - c)]) / (1 + Norm(cost)));
    }

    /// <summary>Takes one step. False if no step of useful length stays inside the cones.</summary>
    public bool Advance()
    {
        schur.Factor(parallel);

        // The predictor aims at X·S = 0. How far it gets says how near to that the corrector can aim.
        FindDirection(target: 0);
        (double slackLength, double multiplierLength) = Lengths(share: 1);
        double reach = Math.Min(slackLength, multiplierLength);
        double shrinkage = cones.Sum(cone => cone.GapAfter(slackLength, multiplierLength)) / gap;
        double centring = Math.Min(1, Math.Pow(shrinkage, Math.Max(1, 3 * reach * reach)));

        Parallel.ForEach(cones, parallel, cone => cone.KeepSecondOrder());
        double[] step = FindDirection(centring * gap / order);
        (slackLength, multiplierLength) = Lengths(double.Lerp(CautiousShare, BoldShare, reach));
        if (slackLength == 0 || multiplierLength == 0)
        {
            return false;
        }

        for (int i = 0; i < step.Length; i++)
        {
            Unknowns[i] += slackLength * step[i];
        }

        Parallel.ForEach(cones, parallel, cone => cone.Advance(slackLength, multiplierLength));
        return true;
    }

    private static double Norm(double[] vector) => Math.Sqrt(DenseCholesky.Dot(vector, vector));

    /// <summary>ΔX is affine in Δy with slope −M, so A*(X + ΔX) = c gives M·Δy = A*(X + ΔX at Δy = 0) − c.</summary>
    private double[] FindDirection(double target)
    {
        Parallel.ForEach(cones, parallel, cone => cone.SetSteps(null, target));
        double[] step = Adjoint(cone => cone.MultiplierStep), balance = Adjoint(cone => cone.Multiplier);
        for (int i = 0; i < step.Length; i++)
        {
            step[i] += balance[i] - cost[i];
        }

        schur.Solve(step);
        Parallel.ForEach(cones, parallel, cone => cone.SetSteps(step, target));
        return step;
    }

    private double[] Adjoint(Func<Cone, LaneMatrix> matrix)
    {
        var sums = new Lanes[cost.Length];
        foreach (Cone cone in cones)
        {
            cone.Pack.AddAdjoint(matrix(cone), sums);
        }

        return [.. sums.Select(Vector.Sum)];
    }

    private (double Slack, double Multiplier) Lengths(double share) =>
        (Length(share, (cone, length) => cone.SlackAllows(length)),
         Length(share, (cone, length) => cone.MultiplierAllows(length)));

    /// <summary>
    /// A share of the longest step that every cone allows, and at most 1. Most cones need a single factorisation.
    /// </summary>
    private double Length(double share, Func<Cone, double, bool> allows)
    {
        double length = 1 / share;
        foreach (Cone cone in cones)
        {
            while (!allows(cone, length))
            {
                length *= LengthResolution;
                if (length < ShortestLength)
                {
                    return 0;
                }
            }
        }

        return share * length;
    }
}
