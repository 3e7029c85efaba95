using Rccm.Formats.Certificates;
using Rccm.Reports.Charts;
using Rccm.Reproduction.Flights;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Reproduction.Experiments;

/// <summary>The planar VTOL planned past obstacles with each controller's tubes, and flown in wind.</summary>
internal static class PvtolPlanning
{
    /// <summary>The authors' position and input tubes, in m and N, and the seconds that their plans take.</summary>
    private static readonly (Method Method, double Position, double Input, double Seconds)[] Published =
        [(Method.RccmP, 0.5714, 0.5688, 10.1), (Method.Rccm, 1.4108, 1.6581, 11.8), (Method.Ccm, 4.2597, 4.6520, 18.0)];

    public static Chapter Run(Setup setup)
    {
        Flown[] theirs = [.. Published.Select(each => Fly(setup, each.Method, "published", each.Position, each.Input))];
        Flown[] ours =
        [
            .. from method in Method.All
               let tubes = method.Certificate("pvtol").Tubes
               select Fly(setup, method, "proved", tubes["position"], tubes.GetValueOrDefault("input", double.PositiveInfinity)),
        ];
        const string Why = "The optimiser is started on both sides of the obstacles and keeps the best way round. "
            + "The published plan goes round on the right, which is longer.";
        return new Chapter(
            "Planning for the PVTOL",
            "Direct collocation from the origin to (10, 10), for the least ∫|u|² dt + 10·T. The obstacles are grown by "
            + "the position tube, and the rotors' range is cut by the input tube, unless that would forbid a hover. "
            + "As in the paper, the other states' tubes are left out, so these guarantees do not close. "
            + "The built-in certificates fly each plan in the paper's wind.")
        {
            Comparisons =
            [
                .. Published.Zip(theirs, (paper, flown) => new Comparison(
                    $"Time with the published {paper.Method.Name} tubes (s)", paper.Seconds, flown.Seconds,
                    Expectation.NoLarger, Why)),
            ],
            Checks =
            [
                new("Every plan is flown without collision.",
                    theirs.Concat(ours).All(each => PvtolTask.Clearance(each.Track) > 0)),
                new("A tighter tube gives a faster plan.",
                    theirs.Zip(theirs.Skip(1)).All(pair => pair.First.Seconds < pair.Second.Seconds)),
            ],
            Table =
            [
                ["", "position tube (m)", "input tube (N)", "time (s)", "largest error (m)", "least clearance (m)"],
                .. theirs.Concat(ours).Select(each => each.Row),
            ],
            Charts = [PathChart(theirs)],
        };
    }

    private static Flown Fly(Setup setup, Method method, string whose, double positionTube, double inputTube)
    {
        Certificate certificate = method.Certificate("pvtol");
        bool tightened = PvtolTask.CanHoverWith(inputTube);
        NominalTrajectory plan = PvtolTask.Plan(positionTube, tightened ? inputTube : 0, setup.Cancel);
        Track track = new ModelFlight(certificate, plan, ModelFlight.PaperWind(1)).Fly(setup.Cancel);
        return new Flown(method, plan.Duration, track,
        [
            $"{method.Name}, {whose} tubes",
            Brief(positionTube),
            tightened ? Brief(inputTube) : "left out",
            Brief(plan.Duration),
            Brief(track.LargestError("position")),
            Brief(PvtolTask.Clearance(track)),
        ]);
    }

    private static Chart PathChart(Flown[] flights) => new("PVTOL: flown paths, with the plans dashed", "x (m)", "z (m)")
    {
        Discs = PvtolTask.Discs,
        Lines =
        [
            .. flights.SelectMany(each => new Line[]
            {
                new(each.Method.Name, each.Track.Actual("px"), each.Track.Actual("pz"), Colour: each.Method.Colour),
                new("", each.Track.Nominal("px"), each.Track.Nominal("pz"), Stroke.Dashed, each.Method.Colour),
            }),
        ],
    };

    private sealed record Flown(Method Method, double Seconds, Track Track, string[] Row);
}
