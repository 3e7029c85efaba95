using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Reports.Charts;
using Rccm.Reproduction.Flights;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Reproduction.Experiments;

/// <summary>Both vehicles in the paper's wind, under each controller and under none.</summary>
internal static class Tracking
{
    private const int OpenLoopColour = 3, NominalColour = 5;

    public static Chapter Run(Setup setup)
    {
        Flown[] vehicles = [new(Course.Pvtol(), setup.Cancel), new(Course.Quadrotor(setup), setup.Cancel)];
        double[] pvtolErrors = [.. vehicles[0].Closed.Select(each => each.Track.LargestError("position"))];
        return new Chapter(
            "Tracking in wind",
            "Each vehicle flies its own model at 250 Hz in the paper's wind, which peaks at 1 m/s², with the built-in "
            + "certificates and the onboard geodesic. As in the paper, these plans with their tubes need not fit in the "
            + "envelope, so staying in a tube is an observation here, and not a theorem.")
        {
            Checks =
            [
                new("Every controller keeps its vehicle inside its position tube.", vehicles.SelectMany(vehicle => vehicle.Closed)
                    .All(each => each.Track.LargestError("position") < each.Certificate.Tubes["position"])),
                new("On the PVTOL, RCCM-P tracks best and CCM worst.",
                    pvtolErrors[0] < pvtolErrors[1] && pvtolErrors[1] < pvtolErrors[2]),
                new("Without feedback each vehicle leaves the widest of its tubes.", vehicles.All(vehicle =>
                    vehicle.Open.LargestError("position") > vehicle.Closed.Max(each => each.Certificate.Tubes["position"]))),
            ],
            Table =
            [
                ["", "largest error (m)", "tube (m)", "ticks with a converged geodesic"],
                .. vehicles.SelectMany(vehicle => vehicle.Rows()),
            ],
            Charts = [.. vehicles.Select(vehicle => vehicle.ErrorChart()), PathChart(vehicles[0])],
        };
    }

    private static Chart PathChart(Flown pvtol) => new("PVTOL: paths", "x (m)", "z (m)")
    {
        Lines =
        [
            new("nominal", pvtol.Open.Nominal("px"), pvtol.Open.Nominal("pz"), Stroke.Dashed, NominalColour),
            .. pvtol.Closed.Select(each =>
                new Line(each.Method.Name, each.Track.Actual("px"), each.Track.Actual("pz"), Colour: each.Method.Colour)),
        ],
    };

    private sealed class Flown(Course course, CancellationToken cancel)
    {
        public (Method Method, Certificate Certificate, Track Track)[] Closed { get; } =
        [
            .. from method in Method.All
               let certificate = method.Certificate(course.Plant)
               select (method, certificate, course.Flight(certificate).Fly(cancel)),
        ];

        public Track Open { get; } =
            (course.Flight(Method.RccmP.Certificate(course.Plant)) with { Feedback = Feedback.None }).Fly(cancel);

        public IEnumerable<string[]> Rows() =>
        [
            .. Closed.Select(each => new[]
            {
                $"{course.Title}, {each.Method.Name}",
                Brief(each.Track.LargestError("position")),
                Brief(each.Certificate.Tubes["position"]),
                $"{each.Track.Ticks.Count(Converged)} of {each.Track.Ticks.Count}",
            }),
            [$"{course.Title}, open loop", Brief(Open.LargestError("position")), "", ""],
        ];

        public Chart ErrorChart() => new($"{course.Title}: position error, with each tube dashed", "time (s)", "m")
        {
            LogY = true,
            Lines =
            [
                .. Closed.SelectMany(each => new[]
                {
                    ErrorLine(each.Method.Name, each.Track, each.Method.Colour),
                    each.Track.Level("", each.Certificate.Tubes["position"], Stroke.Dashed, each.Method.Colour),
                }),
                ErrorLine("open loop", Open, OpenLoopColour),
            ],
        };

        private static bool Converged(Tick tick) => !tick.Law.Faults.HasFlag(GuaranteeFaults.NotConverged);

        /// <summary>The first millimetre is left out, or it would take up most of a logarithmic axis.</summary>
        private static Line ErrorLine(string label, Track track, int colour) =>
            track.Line(label, track.Errors("position").Select(error => error < 1e-3 ? double.NaN : error), colour: colour);
    }
}
