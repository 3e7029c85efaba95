using Rccm.Calibration;
using Rccm.Calibration.Noise;
using Rccm.Cli.Shell;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Commands.Calibration;

/// <summary>Lays out what <c>calibrate</c> found.</summary>
internal static class CalibrationPrinter
{
    public static void Print(CalibrationResult result, Terminal terminal)
    {
        terminal.Line($"From {result.Seconds:F0} s of commanded flight:");
        terminal.Table(result.Findings.Select(each => new[]
        {
            each.Key, NumberText.Exact(each.Value), each.Shown ? $"± {each.Uncertainty:0.0000}" : $"not shown: {each.Advice}",
        }));
        terminal.Table(result.Tolerances.Where(each => each is not { Measured: null, Advice: null }).Select(each => new[]
        {
            each.Key, NumberText.Exact(each.Value), each.Measured is { } seen ? $"measured {seen}" : $"not shown: {each.Advice}",
        }));
        PrintNoise(result.Noise, terminal);
        PrintIncidents(result.Incidents, terminal);
    }

    private static void PrintNoise(NoiseCalibration? noise, Terminal terminal)
    {
        if (noise is null)
        {
            terminal.Line($"The noise was not measured: {FlightAdvice.Longer}.");
            return;
        }

        VehicleNoise spectra = noise.Spectra;
        terminal.Line($"The noise, in {spectra.Seconds:F0} s at up to {spectra.Speed:F1} m/s and {spectra.Acceleration:F1} m/s², "
            + "as the root mean square in each octave:");
        string[] Row(string name, double[] bands) => [name, .. bands.Select(rms => $"{rms:F3}")];
        terminal.Table(
            ["up to, rad/s", .. VehicleNoise.Edges.Skip(1).Select(edge => $"{edge:G3}")],
            Row("disturbance, m/s²", spectra.Disturbance), Row("  along the thrust", spectra.DisturbanceOn(level: false)),
            Row("offset, m/s", spectra.Offset), Row("rate, rad/s", spectra.Rate));
        noise.Notes.ToList().ForEach(terminal.Line);
    }

    private static void PrintIncidents(IReadOnlyList<Incident> incidents, Terminal terminal)
    {
        if (incidents.Count == 0)
        {
            terminal.Line("Nothing was seen that would have ended a flight under rccm.");
        }

        foreach (IGrouping<string, Incident> log in incidents.GroupBy(each => each.Log))
        {
            terminal.Line($"In {log.Key}, these would have ended a flight under rccm:");
            terminal.Table(log.Select(each => new[]
            {
                $"at {each.Time:F1} s", each.Fault, each.Count > 1 ? $"{each.Detail} (the first of {each.Count})" : each.Detail,
            }));
        }
    }
}
