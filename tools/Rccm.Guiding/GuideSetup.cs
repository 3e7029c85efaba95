using Rccm.Flight;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;
using Rccm.Guiding.Plans;
using Rccm.Planning.Imports;
using Rccm.Planning.Missions;
using Rccm.Planning.Scenes;

namespace Rccm.Guiding;

/// <summary>Who is who on the link, and what the flight was started with.</summary>
internal sealed record GuideSetup(Trajectory Plan, Vehicle Vehicle)
{
    private static readonly FlightSettings Usual = new();

    /// <summary>Where rccm-flight is.</summary>
    public (byte System, byte Component) Flight { get; init; } = (Usual.TargetSystem, Usual.OwnComponent);

    /// <summary>As the flight knows its guide.</summary>
    public ChosenGuide Own { get; init; } = new(Usual.TargetSystem, ChosenGuide.UsualComponent);

    /// <summary>The only one whose goals are taken. By default a ground station.</summary>
    public (byte System, byte Component) Sender { get; init; } = (255, 190);

    public byte[]? Key { get; init; }

    /// <summary>Null for the one that the flight chooses.</summary>
    public string? Certificate { get; init; }

    /// <summary>Of a map that states none, if the user names it.</summary>
    public WorldFrame? Frame { get; init; }

    public MissionOptions Missions { get; init; } = new();

    /// <summary>That of the plan's file. A map beside a file in an unusual frame is refused unless its own is named.</summary>
    private WorldFrame PlanFrame { get; init; }

    public static GuideSetup Load(string planPath, string vehicle) => new(PlanFile.Load(planPath), VehicleFile.Load(vehicle))
    {
        PlanFrame = FrameColumn.Read(CsvTable.Load(planPath, PlanFile.DurationColumn), null) ?? default,
    };

    /// <summary>
    /// Reads scenes as one, under the plan's own conditions, whatever they say of them. The first has the waypoints.
    /// </summary>
    public SceneWatch Watch(IReadOnlyList<string> paths)
    {
        FirstPlan.Require(Plan);
        OnboardCertificate? named = Certificate is null ? null : OnboardCertificates.Load(Certificate);
        OnboardCertificate chosen = new LoopChoice(named, Vehicle.ToProfile(), Plan.Terms.Conditions).For(Plan);
        var loader = new PlanLoader(chosen, Vehicle) { Frame = Frame, Missions = Missions };
        Scene Read(string path, WorldFrame beside) =>
            (loader with { ScenePath = path }).LoadScene(Plan.Origin, beside == default ? PlanFrame : beside);
        return new SceneWatch(paths, () =>
        {
            Scene scene = paths.Skip(1).Aggregate(Read(paths[0], default), (all, path) => all.Among(Read(path, all.Frame)));
            var stated = StatedConditions.Of(Plan.Terms.Conditions);
            return new Airspace(new(chosen, Vehicle, scene with { Conditions = stated }), Plan);
        });
    }
}
