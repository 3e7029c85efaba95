using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;
using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Winds;
using Rccm.Trials;

namespace Rccm.Sim.Tests.Trials;

internal static class Scenarios
{
    public static Scenario Demo { get; } = DemoFlight.Scenario();

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    /// <summary>The demo's scene, planned for a disturbance bound of 1 m/s² and flown in the paper's wind.</summary>
    public static Scenario Bounded { get; } = Planned(SceneFile.Demo, new(DisturbanceBound: 1));

    /// <summary>Two slow passes along the face of a building, in a wind of 8 m/s gusting to 12.</summary>
    public static Scenario Windy { get; } = Planned(
        """
        bounds = { min = [-10, -20, 0], max = [30, 20, 30] }
        start = [0, -3, 3]
        waypoints = [{ position = [0, -3, 6], yaw_deg = 90 }, { position = [14, -3, 6], speed = 2 }, [14, -3, 9]]
        goal = { position = [0, -3, 9], speed = 2 }
        wind = { speed = 8, gust = 12 }
        box = [{ min = [0, 0, 0], max = [14, 10, 15] }]
        """,
        null);

    /// <summary>
    /// <see cref="Bounded"/> on another autopilot, named as on the command line. On the bare model, the law's own tubes must fit
    /// in its envelope, as those of the closed-form law do.
    /// </summary>
    public static Scenario On(string autopilot, Scenario? scenario = null) => Names.Find<AutopilotKind>(autopilot) is { } kind
        ? (scenario ?? Bounded) with { Autopilot = new AutopilotSettings(kind).Prepared() }
        : With(CertificateFile.Load("flat")) with { NineState = true };

    /// <summary><see cref="Bounded"/> under another certificate.</summary>
    public static Scenario With(Certificate certificate) =>
        new(Bounded.Plan, certificate, Bounded.Vehicle) { World = Bounded.World };

    public static Scenario Planned(string scene, StatedConditions? conditions)
    {
        LoadedPlan loaded = new PlanLoader(Demo.Onboard, Demo.Vehicle) { Conditions = conditions }.Parse(scene, "scene.toml");
        Scenario scenario = new Scenario(loaded.Plan, Demo.Certificate, Demo.Vehicle).Checked(loaded.Problem.Scene);
        return scenario with { World = Scenario.Blowing(scenario.World, scenario.Conditions) with { Wind = WindKind.Paper } };
    }

    public static RunVerdict Judge(Scenario scenario) => Trial.Fly(scenario, keepTrace: false, cancel: Cancel).Record.Verdict;
}
