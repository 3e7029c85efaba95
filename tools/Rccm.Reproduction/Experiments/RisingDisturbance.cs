using Rccm.Formats.Certificates;
using Rccm.Reports.Charts;
using Rccm.Reproduction.Flights;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Reproduction.Experiments;

/// <summary>How much stronger than its bound the wind must be before the quadrotor's RCCM-P leaves its tube.</summary>
internal static class RisingDisturbance
{
    /// <summary>The wind, in m/s², at which the paper shows its tube for 1 m/s² to be left.</summary>
    private const int PublishedBreach = 6;

    private const int StrongestWind = 8;

    public static Chapter Run(Setup setup)
    {
        Certificate certificate = Method.RccmP.Certificate("quadrotor");
        Course course = Course.Quadrotor(setup);
        (int Wind, Track Track)[] flights =
            [.. Enumerable.Range(1, StrongestWind).Select(wind => (wind, course.Flight(certificate, wind).Fly(setup.Cancel)))];
        double tube = certificate.Tubes["position"], energyBound = certificate.Mu!.Value / certificate.Lambda;

        double Error(int wind) => flights[wind - 1].Track.LargestError("position");
        static double[] Energies(Track track) => [.. track.Ticks.Select(tick => tick.Law.Energy)];
        Chart Chart(string title, string unit, Func<Track, double[]> values, double bound) => new(title, "time (s)", unit)
        {
            Lines =
            [
                .. flights.Where(each => each.Wind is 1 or 2 or 4 or 6)
                    .Select(each => each.Track.Line($"{each.Wind} m/s²", values(each.Track))),
                flights[0].Track.Level("bound for 1 m/s²", bound),
            ],
        };

        return new Chapter(
            "A rising disturbance",
            "The quadrotor's RCCM-P flies its model in the paper's wind, scaled to peak at 1, 2, 3, … m/s².")
        {
            Checks =
            [
                new($"The published tube for 1 m/s² holds in that wind, and is left at {PublishedBreach} m/s², as in the paper.",
                    Error(1) < QuadrotorDesign.PublishedPosition && Error(PublishedBreach) > QuadrotorDesign.PublishedPosition),
                new("The roll tube has more to spare than the position tube, as in the paper.", flights.All(each =>
                    each.Track.LargestError("phi") / certificate.Tubes["phi"] < Error(each.Wind) / tube)),
                new("The error and the energy stay within the bounds for the wind that blows.", flights.All(each =>
                    Error(each.Wind) < tube * each.Wind && Energies(each.Track).Max() < energyBound * each.Wind * each.Wind)),
            ],
            Table =
            [
                ["wind (m/s²)", "largest error (m)", "largest roll error (rad)", "largest energy"],
                .. flights.Select(each => new[]
                {
                    $"{each.Wind}",
                    Brief(Error(each.Wind)),
                    Brief(each.Track.LargestError("phi")),
                    Brief(Energies(each.Track).Max()),
                }),
            ],
            Charts =
            [
                Chart("Position error", "m", track => track.Errors("position"), tube),
                Chart("Roll error", "rad", track => track.Errors("phi"), certificate.Tubes["phi"]),
                Chart("Error in the rate of thrust", "m/s³", track => track.Errors("tau_dot"), certificate.Tubes["tau_dot"]),
                Chart("Riemannian energy", "", Energies, energyBound),
            ],
        };
    }
}
