using Rccm.Calibration.Logs;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Noise;

/// <summary>What the fitted model leaves unexplained.</summary>
/// <param name="Spectra">In each band, the loudest of the flights.</param>
/// <param name="Bias">In m/s²: the largest steady, level disturbance that was not seen to be wind.</param>
/// <param name="Notes">Which bands were extrapolated, and what would make the vehicle quieter.</param>
internal sealed record NoiseCalibration(VehicleNoise Spectra, double Bias, IReadOnlyList<string> Notes)
{
    /// <summary>In seconds. A shorter flight says too little of its noise.</summary>
    private const double LeastSeconds = 5;

    /// <summary>In seconds. Samples that are no further apart than this are all that a link carries.</summary>
    private const double LinkGap = 0.012;

    /// <summary>In m/s². A bias turns with the vehicle, so a large one widens the tube of a plan that yaws.</summary>
    private const double LargeBias = 1;

    /// <summary>The steps over which the peaks of speed and acceleration are averaged: half a second.</summary>
    private const int Smoothing = 250;

    /// <summary>Null if no flight is long enough.</summary>
    public static NoiseCalibration? Run(IEnumerable<LoggedFlight> flights, Vehicle vehicle)
    {
        NoiseCalibration[] each =
        [
            .. flights.Where(flight => flight.Record.KnowsLevelMotion && flight.Seconds >= LeastSeconds)
                .Select(flight => Of(flight, vehicle)),
        ];
        return each.Length == 0 ? null : each.Aggregate(Louder);
    }

    private static NoiseCalibration Louder(NoiseCalibration first, NoiseCalibration second)
    {
        (VehicleNoise a, VehicleNoise b) = (first.Spectra, second.Spectra);
        double[] Most(Func<VehicleNoise, double[]> of) => [.. of(a).Zip(of(b), Math.Max)];
        double[] axial = Most(each => each.DisturbanceOn(level: false));
        var spectra = new VehicleNoise(
            Together(Most(each => each.DisturbanceOn(level: true)), axial), Most(each => each.Offset), Most(each => each.Rate),
            Math.Round(a.Seconds + b.Seconds, 1), Math.Max(a.Speed, b.Speed), Math.Max(a.Acceleration, b.Acceleration), axial);
        return new(spectra, Math.Max(first.Bias, second.Bias), [.. first.Notes.Union(second.Notes)]);
    }

    private static NoiseCalibration Of(LoggedFlight flight, Vehicle vehicle)
    {
        FlightRecord record = flight.Record;
        Residuals[] parts = [.. flight.Stretches.Select(stretch => Residuals.Of(flight, stretch, vehicle))];
        List<string> notes = [];
        double[] Spectrum(string name, Func<Residuals, Vec3[]> residual, double gap, double growth)
        {
            double[] bands = OctaveBands.Of(parts.Select(residual));
            int shown = gap <= LinkGap ? bands.Length : Enumerable.Range(1, bands.Length).Count(k => IsSampled(k, gap));
            for (int band = shown; band < bands.Length; band++)
            {
                bands[band] = Math.Max(bands[band], bands[shown - 1] * Math.Pow(growth, band + 1 - shown));
            }

            notes.AddRange(shown < bands.Length
                ? [$"noise.{name} is extrapolated above {NoiseSpectra.Edge(shown)} rad/s, as the log has it at {1 / gap:F0} Hz."]
                : []);
            return Array.ConvertAll(bands, RoundedUp);
        }

        bool filled = record.IsOnboard && flight.Stretches[0].ForceFrd is not null;
        double velocityGap = Math.Min(record.VelocityNed.TypicalGap(), filled ? record.ForceFrd.TypicalGap() : double.MaxValue);
        double attitudeGap = Math.Min(record.Attitude.TypicalGap(), InertialFill.FastestRates(record).TypicalGap());
        double seconds = parts.Sum(part => part.Seconds);
        double[] Disturbance(Func<Residuals, Vec3[]> part) => Spectrum("disturbance", part, velocityGap, growth: Math.Sqrt(2));
        double[] axial = Disturbance(part => part.Axial);
        var spectra = new VehicleNoise(
            Together(Disturbance(part => [.. part.Disturbance.Zip(part.Axial, (whole, along) => whole - along)]), axial),
            Spectrum("offset", part => part.Offset, record.PositionNed.TypicalGap(), growth: 1),
            Spectrum("rate", part => part.Rate, attitudeGap, growth: 1),
            Math.Round(seconds, 1),
            Peak(flight, (velocity, i) => (velocity[i] + velocity[i + (Smoothing / 2)] + velocity[i + Smoothing]) / 3),
            Peak(flight, (velocity, i) => (velocity[i + Smoothing] - velocity[i]) / (Smoothing * Stretch.Step)), axial);
        Vec3 bias = parts.Aggregate(Vec3.Zero, (sum, part) => sum.Plus(part.Seconds / seconds, part.BiasFrd));
        if (bias.LevelLength > LargeBias)
        {
            notes.Add("A steady disturbance of over 1 m/s² was not seen to be wind. If the air was calm, the estimated attitude "
                + "is off by 6° or more, and calibrating the autopilot's level horizon will narrow the tube.");
        }

        return new(spectra, bias.LevelLength, [.. notes.Distinct()]);
    }

    /// <summary>Whether an edge is below the Nyquist frequency, or as little above it as 32 rad/s is at 10 Hz.</summary>
    private static bool IsSampled(int edge, double gap) => NoiseSpectra.Edge(edge) <= 1.1 * Math.PI / gap;

    private static double[] Together(double[] across, double[] along) =>
        [.. across.Zip(along, (a, b) => Math.Max(RoundedUp(double.Hypot(a, b)), b))];

    private static double RoundedUp(double rms) => Math.Min(FindingList.Rounded(Math.Ceiling(rms * 1e4) / 1e4), 100);

    private static double Peak(LoggedFlight flight, Func<Vec3[], int, Vec3> smoothed) => FindingList.Rounded(flight.Stretches.Max(
        stretch => Enumerable.Range(0, stretch.Length - Smoothing).Max(i => smoothed(stretch.VelocityNed, i).Length)));
}
