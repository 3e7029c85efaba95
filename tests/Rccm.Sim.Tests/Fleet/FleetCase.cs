using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Campaigns;
using Rccm.Trials.Judging;
using static System.FormattableString;

namespace Rccm.Sim.Tests.Fleet;

/// <summary>One vehicle file with a short plan and a stated wind, all drawn from a seed.</summary>
/// <param name="Seed">Of the file.</param>
/// <param name="Title">The plan and its conditions, in words.</param>
/// <param name="Scenario">As <c>rccm sim</c> would fly it. Null if the plan does not close.</param>
internal sealed record FleetCase(long Seed, string Title, Scenario? Scenario)
{
    /// <summary>More than any file has corners flown, so that no two flights share a seed.</summary>
    private const int SeedsPerFile = 1000;

    private const string Header = "duration,x^0,x^1,x^2,x^3,x^4,x^5,x^6,x^7,y^0,z^0,z^1,z^2,z^3,z^4,z^5,z^6,z^7\n";

    private const string Pillars = """
        bounds = { min = [-4, -6, 0], max = [16, 6, 7] }
        start = [0, 0, 3]
        goal = [12, 0, 3.5]
        box = [{ min = [3.5, -1, 0], max = [4.5, 0.5, 7] }, { min = [8, 0, 0], max = [9, 1.5, 7] }]
        """;

    public static FleetCase Draw(long seed)
    {
        var noise = new Noise(seed, "fleet case");
        Vehicle vehicle = FleetVehicle.Draw(seed);
        double wind = noise.Uniform(1, 8), seconds = noise.Uniform(3, 4.5);
        StatedConditions stated = noise.Chance(0.5)
            ? new(DisturbanceBound: noise.Uniform(0.1, 1.6))
            : new(WindSpeed: wind, GustSpeed: wind * noise.Uniform(1.2, 1.6));
        (string name, string text) = (seed % 4) switch
        {
            0 => ("hover.csv", Header + Move(30, 0, 0, 4, 4)),
            1 => ("bob.csv", Header + Twice(Move(seconds, 0, 0, 4, 7) + Move(seconds, 0, 0, 7, 4))),
            2 => ("dash.csv", Header + Twice(Move(1.3 * seconds, 0, 8, 4, 4) + Move(1.3 * seconds, 8, 0, 4, 4))),
            _ => ("pillars.toml", Pillars),
        };
        string title = $"{name} in {StatedConditions.Describe(stated.Resolve())}, {(vehicle.Noise is null ? "no " : "")}[noise]";
        try
        {
            LoadedPlan loaded = new PlanLoader(null, vehicle) { Conditions = stated }.Parse(text, name);
            return new(seed, title, PlanCheck.Judge(loaded.Plan, loaded.Problem) is null
                ? Scenario.Of(loaded, CertificateFile.Load(loaded.Problem.Certificate.BuiltInName))
                : null);
        }
        catch (RefusalException)
        {
            return new(seed, title, null);
        }
    }

    /// <summary>In the worst wind, at a corner of the tolerances. The autopilot and the link's latency take turns.</summary>
    public Scenario Corner(int corner)
    {
        double slowest = (Scenario!.Vehicle.Tolerances.Values.Latency - ToleranceCheck.LeastLatency) / 2;
        Scenario flown = Scenario with
        {
            Autopilot = new AutopilotSettings(corner % 2 == 0 ? AutopilotKind.Px4 : AutopilotKind.Ardupilot).Prepared(),

            // A packet waits for the receiver's next period, so only whole periods of 4 ms fit in the latency.
            Link = new() { Delay = corner / 2 % 2 == 0 ? 0 : 0.004 * Math.Floor(slowest / 0.004) },
        };
        return new Campaign(flown, 0, 1) { Wind = WindKind.Worst, AtCorners = true }.ScenarioOf((SeedsPerFile * Seed) + corner);
    }

    private static string Twice(string rows) => rows + rows;

    /// <summary>A row of a plan that goes from rest to rest, along x and in height.</summary>
    private static string Move(double seconds, double fromX, double toX, double fromZ, double toZ)
    {
        string Axis(double from, double to) => Invariant($"{from},0,0,0,") + string.Join(
            ',', ((int[])[35, -84, 70, -20]).Select((k, i) => Invariant($"{k * (to - from) / Math.Pow(seconds, 4 + i)}")));
        return Invariant($"{seconds},{Axis(fromX, toX)},0,{Axis(fromZ, toZ)}\n");
    }
}
