using Rccm.Flight;
using Rccm.Formats.Logs;
using Rccm.Formats.Text;
using Rccm.Records.Logs;
using Rccm.Records.Traces;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>
/// The report of a flight under rccm-flight, from its controller log. No truth is known, only the autopilot's estimate.
/// </summary>
internal static class LogPage
{
    public static Page Of(string path)
    {
        using FileStream file = TextFile.Open(path);
        IEnumerable<ControllerLogRow> log = ControllerLogFile.Read(file, path, out ControllerLogHeading heading);
        var charts = new FlightCharts(heading.Terms, knowsTruth: false);
        (LogVerdict verdict, FlownPath flown, EventList events, LogTiming timing) = (new(), new(), new(), new());
        foreach (ControllerLogRow row in log)
        {
            TraceRow tick = ToTrace(row.Status);
            verdict.Add(row.Status);
            flown.Add(tick);
            charts.Add(tick);
            timing.Add(row);
            if (row.Status.Notice.Length > 0)
            {
                events.Add(new RunEvent(row.Status.Time, row.Status.Notice.ToString()));
            }
        }

        Page page = verdict.AddTo(new Page($"Flight recorded in {path}"), charts, heading.Terms).View(flown.Rows, []);
        charts.AddTo(page);
        return timing.AddTo(page.Events(events, charts.Origin)).Heading("What was flown").Table(
            ["Setting", "Value"],
            ["Plan", heading.Plan],
            ["Certificate", heading.Certificate],
            ["Digest", heading.Digest],
            ["Vehicle", heading.Vehicle]);
    }

    private static TraceRow ToTrace(FlightStatus status) => new()
    {
        Time = status.Time,
        Phase = Wording.Of(status.Phase),
        Certified = status.Certified,
        PositionNed = status.PositionNed,
        ReferenceNed = status.ReferencePositionNed,
        VelocityNed = status.VelocityNed,
        Tube = status.Tube,
        Energy = status.Energy,
        EnergyBound = status.EnergyBound,
        DisturbanceNed = status.DisturbanceNed,
        Attitude = status.ModelAttitude,
        Input = status.ModelInput,
        RatesFrd = status.RatesFrd,
        Throttle = status.Throttle,
        FlownThrottle = status.Commanding ? status.Throttle : double.NaN,
        TiltResidual = status.TiltResidual,
        Latency = status.Latency,
        Charge = status.Charge,
    };
}
