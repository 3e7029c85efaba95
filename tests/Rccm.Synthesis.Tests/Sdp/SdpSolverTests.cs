using Rccm.Sdp;

namespace Rccm.Synthesis.Tests.Sdp;

public sealed class SdpSolverTests
{
    [Fact]
    public void Finds_a_largest_eigenvalue()
    {
        SdpSolution solution = Solve(SmallProblems.LargestEigenvalue([[2, -1, 0], [-1, 2, -1], [0, -1, 2]]));

        Assert.Equal(SdpStatus.Solved, solution.Status);
        Assert.Equal(2 + Math.Sqrt(2), solution.Unknowns[0], 1e-6);
    }

    [Fact]
    public void Finds_the_best_uniform_approximation_of_a_cube()
    {
        // Minimise t with |x³ − (a + b·x + c·x²)| ≤ t on [−1, 1]. Chebyshev's answer is 3x/4, with t = 1/4.
        var rows =
            from i in Enumerable.Range(-100, 201)
            from sign in new[] { -1.0, 1.0 }
            let x = i / 100.0
            select (new[] { 1, sign, sign * x, sign * x * x }, -sign * x * x * x);

        SdpSolution solution = Solve(SmallProblems.Linear([1, 0, 0, 0], [.. rows]));

        Assert.Equal([0.25, 0, 0.75, 0], solution.Unknowns, (expected, actual) => Math.Abs(expected - actual) < 1e-5);
    }

    [Fact]
    public void Unknowns_that_repeat_each_other_or_appear_nowhere_do_no_harm()
    {
        SdpSolution solution = Solve(SmallProblems.Linear([1, 1, 0], ([1, 1, 0], -3)));

        Assert.Equal(SdpStatus.Solved, solution.Status);
        Assert.Equal(3, solution.Progress.Objective, 1e-5);
    }

    [Theory]
    [InlineData(0.999, true)]
    [InlineData(1.001, false)]
    public void Tells_an_empty_set_from_a_thin_one(double upper, bool empty)
    {
        SdpSolution solution = Solve(SmallProblems.Linear([1], ([1], -1), ([-1], upper)));

        Assert.Equal(empty ? SdpStatus.Infeasible : SdpStatus.Solved, solution.Status);
    }

    [Fact]
    public void A_problem_without_a_minimum_stalls_with_finite_unknowns()
    {
        SdpSolution solution = Solve(SmallProblems.Linear([-1], ([1], 0)));

        Assert.Equal(SdpStatus.Stalled, solution.Status);
        Assert.True(double.IsFinite(solution.Unknowns[0]));
    }

    [Fact]
    public void Running_out_of_iterations_is_a_stall() =>
        Assert.Equal(SdpStatus.Stalled, Solve(SmallProblems.Random(1), new SdpSettings { MaxIterations = 2 }).Status);

    [Fact]
    public void Every_run_gives_the_same_bits() =>
        Assert.Equal(Solve(SmallProblems.Random(2)).Unknowns, Solve(SmallProblems.Random(2)).Unknowns);

    [Fact]
    public void Reports_each_iteration_and_stops_when_cancelled()
    {
        using var source = new CancellationTokenSource();
        var seen = new List<int>();
        void Watch(SdpProgress progress)
        {
            seen.Add(progress.Iteration);
            if (progress.Iteration == 2)
            {
                source.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(
            () => SdpSolver.Solve(SmallProblems.Random(3), new SdpSettings(), Watch, source.Token));
        Assert.Equal([0, 1, 2], seen);
    }

    private static SdpSolution Solve(SdpProblem problem, SdpSettings? settings = null) =>
        SdpSolver.Solve(problem, settings ?? new SdpSettings(), cancellation: TestContext.Current.CancellationToken);
}
