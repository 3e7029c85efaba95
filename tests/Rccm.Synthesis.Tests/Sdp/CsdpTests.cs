using System.Diagnostics;
using System.Globalization;
using Rccm.Sdp;
using Rccm.Synthesis.Design;
using Rccm.Synthesis.Tests.Design;

namespace Rccm.Synthesis.Tests.Sdp;

/// <summary>CSDP (Debian's coinor-csdp) solves the same problems from the SDPA-format export.</summary>
public sealed class CsdpTests
{
    /// <summary>CSDP's exit status when the inequalities, which are its dual problem, are infeasible.</summary>
    private const int DualInfeasible = 2;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_problems_have_the_same_optimum(int seed) => AssertSameOptimum(SmallProblems.Random(seed));

    [Theory]
    [InlineData("pvtol-rccm-p")]
    [InlineData("pvtol-ccm")]
    public void Small_designs_have_the_same_optimum(string name) =>
        AssertSameOptimum(MetricSearch.ProblemOnGrid(SmallDesigns.From(name), lambda: 1));

    [Fact]
    public void A_small_rate_scheduled_quadrotor_has_the_same_optimum()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        AssertSameOptimum(MetricSearch.ProblemOnGrid(SmallDesigns.From("flight"), lambda: 1));
    }

    [Fact]
    public void Both_find_an_impossible_design_infeasible()
    {
        SdpProblem problem = MetricSearch.ProblemOnGrid(DesignFile.Parse(SmallDesigns.Impossible, "impossible"), lambda: 1);

        RunCsdp(problem, DualInfeasible);
        Assert.Equal(SdpStatus.Infeasible, SdpSolver.Solve(problem, new(), null, TestContext.Current.CancellationToken).Status);
    }

    private static void AssertSameOptimum(SdpProblem problem)
    {
        double theirs = RunCsdp(problem, expectedStatus: 0).Zip(problem.Cost, (y, c) => y * c).Sum();

        SdpSolution ours = SdpSolver.Solve(problem, new SdpSettings(), null, TestContext.Current.CancellationToken);

        Assert.Equal(SdpStatus.Solved, ours.Status);
        Assert.Equal(theirs, ours.Progress.Objective, 1e-5 * Math.Abs(theirs));
    }

    /// <summary>Returns y, which is the first line of the solution file.</summary>
    private static double[] RunCsdp(SdpProblem problem, int expectedStatus)
    {
        string csdp = Needs.Program("csdp");
        using var scratch = new Scratch();
        using (var writer = new StreamWriter(scratch.PathOf("problem.dat-s")))
        {
            SdpaFormat.Write(problem, writer);
        }

        var start = new ProcessStartInfo(csdp, ["problem.dat-s", "solution"]) { WorkingDirectory = scratch.Folder };
        ProcessRun.Of(start).Expect(expectedStatus);
        string[] numbers = File.ReadLines(scratch.PathOf("solution")).First().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return [.. numbers.Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
