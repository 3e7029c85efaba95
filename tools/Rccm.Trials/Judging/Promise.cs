using Rccm.Control;
using Rccm.Formats.Plans;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Sim.Faults;
using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;
using Rccm.Trials.Baselines;
using static System.FormattableString;

namespace Rccm.Trials.Judging;

/// <summary>What was promised before a flight, and whether a simulated world keeps its side of that.</summary>
internal static class Promise
{
    /// <summary>For the rounding of a wind that stands at its bound.</summary>
    private const double Rounding = 1e-6;

    /// <summary>
    /// Where the plan, with its tube, is too near to an obstacle, a bound or a fence. It is the check's own finding.
    /// </summary>
    public static string? Obstructed(Scenario scenario)
    {
        var problem =
            new PlanningProblem(scenario.Onboard, scenario.Vehicle, scenario.Scene, StatedConditions.Of(scenario.Conditions));
        return PlanCheck.JudgeClearance(scenario.Plan, problem)?.Message;
    }

    /// <summary>
    /// Why the world is outside the stated conditions, or null if it is within them. This rests on how the world was set up, and
    /// on nothing that the flight code has said.
    /// </summary>
    public static string? Excuse(Scenario scenario, double largestEstimatorError) => scenario switch
    {
        { Controller: not ControllerKind.Rccm } => "a baseline flew it",
        _ when scenario.World.Faults.Any(fault => fault.Kind != FaultKind.Stop) => "a fault was injected",
        _ when ToleranceCheck.Breach(scenario) is { } breach => breach,
        { Autopilot.EstimatorError.Drift: > 0 } when largestEstimatorError > scenario.Conditions.PositionError =>
            "the estimator erred by more than the stated position error",
        _ => WindExcuse(scenario),
    };

    /// <summary>The same for the wind alone.</summary>
    public static string? WindExcuse(Scenario scenario)
    {
        Allowances allowed = scenario.Allowances;
        string plan = $"the plan allowed {StatedConditions.Describe(scenario.Conditions)}";
        if (scenario.World.Recording is { } recording)
        {
            return Keeps(recording, allowed) ? null : $"the wind of {recording.Name} is too strong or too sudden; {plan}";
        }

        // A push that has the timing of the paper's or of Dryden's is no rougher than the air that it stands for.
        double bound = scenario.World.WindBound;
        bool gentle = scenario.World.Wind is WindKind.Paper or WindKind.Dryden;
        return scenario.World.Wind == WindKind.None
            || bound <= Rounding + (gentle || scenario.NineState ? allowed.WholeWind : scenario.Conditions.DisturbanceBound)
            ? null
            : Invariant($"the wind pushed by up to {bound:0.###} m/s²; {plan}");
    }

    /// <summary>
    /// No harder than the whole wind, and changing by no more than twice the fast part and the drift, on any axis.
    /// </summary>
    private static bool Keeps(RecordedWind recording, Allowances allowed)
    {
        bool Steady(Func<Vector3D, double> axis)
        {
            (double low, double high, double last) = (double.MinValue, double.MaxValue, recording.Rows.First().Seconds);
            foreach ((double seconds, Vector3D push) in recording.Rows)
            {
                double drift = allowed.DriftWind * (seconds - last), fast = allowed.FastWind + Rounding;
                (low, high, last) =
                    (Math.Max(low - drift, axis(push) - fast), Math.Min(high + drift, axis(push) + fast), seconds);
                if (low > high)
                {
                    return false;
                }
            }

            return true;
        }

        return recording.Rows.All(row => row.PushNed.Length <= allowed.WholeWind + Rounding)
            && Steady(push => push.X) && Steady(push => push.Y) && Steady(push => push.Z);
    }
}
