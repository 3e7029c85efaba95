using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Trials;

namespace Rccm.Sim.Tests.Trials;

internal static class Scenarios
{
    public static Scenario Demo { get; } = DemoFlight.Scenario();

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    /// <summary>The demo on another autopilot, named as on the command line.</summary>
    public static Scenario On(string autopilot) => Names.Find<AutopilotKind>(autopilot) is { } kind
        ? Demo with { Autopilot = new AutopilotSettings(kind).Prepared() }
        : Demo with { NineState = true };

    public static RunVerdict Judge(Scenario scenario) => Trial.Fly(scenario, keepTrace: false, cancel: Cancel).Record.Verdict;
}
