using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Reports.Charts;
using Rccm.Reproduction.Flights;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Reproduction.Experiments;

/// <summary>
/// The parts of the paper's theory that it does not fly: the min-norm law of an RCCM, and a nominal disturbance.
/// </summary>
internal static class Laws
{
    /// <summary>The paper's wind is this share of its peak on average, and strays from that by the rest.</summary>
    private const double MeanWind = 0.8;

    public static Chapter Run(Setup setup)
    {
        Course quadrotor = Course.Quadrotor(setup);
        Flown[] pvtol = Both(Course.Pvtol(), setup.Cancel), unaware = Both(quadrotor, setup.Cancel);

        Certificate certificate = unaware[0].Certificate;
        NominalTrajectory leaning =
            NominalTrajectory.Of(
                setup.Plan, certificate.PlantParameters["g"], MeanWind * Arrays.Read(quadrotor.WindDirection, 0));
        var aware = new Flown(
            "integral, with w*", certificate,
            (quadrotor with { Nominal = leaning }).Flight(certificate).Fly(setup.Cancel),
            1 - MeanWind);
        (string Title, Flown[] Flights)[] vehicles = [("PVTOL", pvtol), ("Quadrotor", [.. unaware, aware])];
        return new Chapter(
            "The integral law, the min-norm law, and a nominal disturbance",
            "RCCM-P flies the same courses under the integral of Y·W⁻¹·γₛ, and under the least input that meets the energy "
            + "condition. The quadrotor also flies with the wind's mean as w*, so that its tube concerns only the 0.2 m/s² that "
            + "is left.")
        {
            Checks =
            [
                new("Each flight stays within its position tube and its energy bound.", vehicles.SelectMany(each => each.Flights)
                    .All(flight => flight.Track.LargestError("position") < flight.Tube && flight.EnergyShare < 1)),
            ],
            Table =
            [
                ["", "largest error (m)", "tube (m)", "largest energy over its bound", "RMS of u − u*"],
                .. vehicles.SelectMany(each => each.Flights.Select(flight => flight.Row(each.Title))),
            ],
            Charts = [.. vehicles.Select(each => ErrorChart(each.Title, each.Flights))],
        };
    }

    private static Flown[] Both(Course course, CancellationToken cancel)
    {
        Certificate certificate = Method.RccmP.Certificate(course.Plant);
        ModelFlight flight = course.Flight(certificate);
        return
        [
            new("integral", certificate, flight.Fly(cancel)),
            new("min-norm", certificate, (flight with { Feedback = Feedback.MinNorm }).Fly(cancel)),
        ];
    }

    private static Chart ErrorChart(string title, Flown[] flights) => new($"{title}: position error", "time (s)", "m")
    {
        Lines =
        [
            .. flights.Select(flight => flight.Track.Line(flight.Law, flight.Track.Errors("position"))),
            flights[0].Track.Level("tube", flights[0].Tube),
        ],
    };

    /// <summary>A flight in which |w − w*| is at most <paramref name="Bound"/>.</summary>
    private sealed record Flown(string Law, Certificate Certificate, Track Track, double Bound = 1)
    {
        public double Tube => Bound * Certificate.Tubes["position"];

        public double EnergyShare =>
            Track.Ticks.Max(tick => tick.Law.Energy) / (Bound * Bound * Certificate.Mu!.Value / Certificate.Lambda);

        public string[] Row(string title) =>
            [$"{title}, {Law}", Brief(Track.LargestError("position")), Brief(Tube), Brief(EnergyShare), Brief(Track.Effort)];
    }
}
