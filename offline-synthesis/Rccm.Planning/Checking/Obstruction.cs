using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;

namespace Rccm.Planning.Checking;

/// <summary>Why there is no plan, and the same problem in a weaker wind in which that reason would go, if there is one.</summary>
internal sealed record Obstruction(string Words, PlanningProblem? Passing)
{
    /// <summary>What to change, other than the wind.</summary>
    public string Cure { get; init; } = "";

    /// <summary>The strongest weaker wind that passes. It has two digits, so that what is tried is what is printed.</summary>
    public static PlanningProblem? Weaker(PlanningProblem problem, Func<PlanningProblem, bool> passes)
    {
        double[] strengths =
        [
            .. from power in Enumerable.Range(0, 5)
               from digits in Enumerable.Range(10, 90).Reverse()
               let value = digits / Math.Pow(10, power)
               where value < problem.Strength && value >= StatedConditions.LeastDisturbance
               select value,
        ];
        PlanningProblem? found = null;
        for ((int strong, int weak) = (0, strengths.Length); strong < weak;)
        {
            int middle = (strong + weak) / 2;
            PlanningProblem tried = problem.At(strengths[middle]);
            (strong, weak, found) = passes(tried) ? (strong, middle, tried) : (middle + 1, weak, found);
        }

        return found;
    }

    /// <summary>A sentence on the wind that would pass.</summary>
    public static string Advice(PlanningProblem? passing) => passing?.Conditions switch
    {
        null => "No weaker wind would help.",
        { HasWind: true } wind => $"It would pass in {StatedConditions.Describe(wind)}.",
        var push => $"A disturbance bound of {NumberText.Exact(push.DisturbanceBound)} m/s² would pass.",
    };

    public RefusalException Refusal() => new($"{Words} {Advice(Passing)} {Cure}".TrimEnd());
}
