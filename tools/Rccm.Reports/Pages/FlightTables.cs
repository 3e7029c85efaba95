using Rccm.Records.Traces;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>The tables that close the page of a flight, simulated or real.</summary>
internal static class FlightTables
{
    public static Page Events(this Page page, EventList events)
    {
        IEnumerable<string[]> rows = events.First.Select(item => new[] { $"{item.Time:0.000}", item.Text });
        page.Heading("Events").Table([["Time (s)", "What happened"], .. rows]);
        return events.Count > events.First.Count
            ? page.Paragraph($"The first {events.First.Count} of {events.Count} events are listed.")
            : page;
    }

    public static Page Timing(this Page page, RunTiming? timing)
    {
        page.Heading("Loop timing");
        if (timing is null)
        {
            return page.Paragraph("This flight ran in lockstep with the simulator, without a clock, so no tick was late.");
        }

        static string[] Row(string name, Spread us) =>
            [name, $"{us.Median:0.0}", $"{us.P99:0.0}", $"{us.P999:0.0}", $"{us.Worst:0.0}"];
        return page
            .Paragraph($"{Words.Count(timing.Ticks, "tick")} at a period of {timing.PeriodUs:0} µs, with "
                + $"{Words.Count(timing.Slips, "slip")}.")
            .Table(
                ["µs", "Median", "99%", "99.9%", "Worst"],
                Row("Work in a tick", timing.Work),
                Row("Lateness of its start", timing.Lateness));
    }
}
