using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Planning;
using Rccm.Planning.Scenes;
using Rccm.Reports.Charts;
using Rccm.Reproduction.Flights;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Reproduction.Experiments;

/// <summary>
/// The quadrotor planned through an obstacle scene with tubes of the paper's two sizes and with ours, and flown in wind.
/// </summary>
internal static class QuadrotorPlanning
{
    private const int ObstacleColour = 5;

    /// <summary>Like the paper's, it is about the model alone.</summary>
    private const string Ours = "quadrotor-scheduled";

    /// <summary>The authors' position tubes, in m, and the seconds that their plans take.</summary>
    private static readonly (Method Method, double Tube, double Seconds)[] Published =
        [(Method.RccmP, 0.32, 9.68), (Method.Ccm, 0.58, 13.92)];

    public static Chapter Run(Setup setup)
    {
        Scene scene = setup.ScenePath is { } path
            ? SceneFile.Parse(TextFile.Read(path), path)
            : SceneFile.Parse(SceneFile.Demo, "demo");
        Certificate flight = CertificateFile.Load(Ours);
        Flown[] flights =
        [
            .. Published.Select(each => Fly(setup, scene, each.Method.Name, each.Tube, each.Method.Certificate("quadrotor"))),
            Fly(setup, scene, Ours, flight.Tubes["position"], flight),
        ];
        const string Why = "Our planner optimises the corners and the segment times together, up to the limits.";
        string where = setup.ScenePath is null ? "the demo's scene (--scene takes the authors')" : "the scene given";

        // The paper says this of its own scene. In the demo's, the wider tube sends the route a way that is a little faster.
        Check order = new(
            "The tube of RCCM-P gives a faster plan than that of the CCM.", flights[0].Seconds < flights[1].Seconds);
        return new Chapter(
            "Planning for the quadrotor",
            $"FMT* and minimum-snap splines through {where}, with the obstacles grown by each tube. "
            + "The paper's certificates leave no room in their envelopes at 1 m/s², so every plan keeps to the limits that the "
            + $"certificate '{Ours}' leaves. Each is then flown in the paper's wind by the controller that it is named for. "
            + "Only the guarantee of the last closes.")
        {
            Comparisons = setup.ScenePath is null ? [] :
            [
                .. Published.Zip(flights, (paper, flown) => new Comparison(
                    $"Time with the {paper.Method.Name} tube of {paper.Tube} m (s)", paper.Seconds,
                    flown.Seconds, Expectation.NoLarger, Why)),
            ],
            Checks =
            [
                new("Every plan is flown inside its tube.", flights.All(each => each.Track.LargestError("position") < each.Tube)),
                new("Every plan is flown without collision.", flights.All(each => each.Clearance > 0)),
                .. setup.ScenePath is null ? [] : new[] { order },
            ],
            Table =
            [
                ["", "tube (m)", "time (s)", "largest error (m)", "least clearance (m)"],
                .. flights.Select(each => new[]
                {
                    each.Name, Brief(each.Tube), Brief(each.Seconds), Brief(each.Track.LargestError("position")),
                    Brief(each.Clearance),
                }),
            ],
            Charts = [MapChart(scene, flights)],
        };
    }

    private static Flown Fly(Setup setup, Scene scene, string name, double tube, Certificate controller)
    {
        // A wider tube is planned for as a larger vehicle. The bounds grow with it, since the start lies close to them.
        OnboardCertificate limits = OnboardCertificates.Load(Ours);
        double wider = Math.Max(0, tube - limits.PositionGain), radius = scene.VehicleRadius ?? 0;
        Scene inflated =
            (scene.Limits.Count > 0 ? scene.Within(scene.Bounds.Grown(wider)) : scene) with { VehicleRadius = radius + wider };
        var problem = new PlanningProblem(limits, BuiltInVehicles.Paper, inflated, new(DisturbanceBound: 1));
        Trajectory plan = ScenePlanner.Plan(problem, cancel: setup.Cancel);

        Track track = Course.Quadrotor(setup with { Plan = plan }).Flight(controller).Fly(setup.Cancel);
        double clearance = track.Actual("px").Zip(track.Actual("py"), track.Actual("pz"))
            .Min(p => problem.Solids.Nearest(new Vec3(p.First, p.Second, p.Third))?.Distance ?? double.PositiveInfinity);
        return new Flown(name, tube, plan.Duration, track, clearance - radius);
    }

    private static Chart MapChart(Scene scene, Flown[] flights) => new("Quadrotor: from above", "east (m)", "north (m)")
    {
        Lines =
        [
            .. flights.Select(each => new Line(each.Name, each.Track.Actual("py"), each.Track.Actual("px"))),
            .. from mesh in scene.Meshes()
               let outline = mesh.Faces.SelectMany(face =>
                   face.Append(face[0]).Select(i => mesh.VerticesNed[i]).Append([double.NaN, double.NaN]))
               select new Line("", [.. outline.Select(v => v[1])], [.. outline.Select(v => v[0])], Colour: ObstacleColour),
        ],
    };

    private sealed record Flown(string Name, double Tube, double Seconds, Track Track, double Clearance);
}
