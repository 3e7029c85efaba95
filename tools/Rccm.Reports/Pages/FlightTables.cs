using Rccm.Formats.Logs;
using Rccm.Records.Traces;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>The tables on the page of a flight, simulated or real.</summary>
internal static class FlightTables
{
    /// <summary>Nothing, for a record that does not have it.</summary>
    public static Page Budget(this Page page, IReadOnlyDictionary<string, double> terms)
    {
        string[][] rows =
        [
            .. from part in FlightTerms.Parts
               let metres = terms.GetValueOrDefault(FlightTerms.BudgetPrefix + part.Key)
               where metres > 0
               select new[] { part.Words, Words.Metres(metres) },
        ];
        return rows.Length == 0 ? page : page.Table([["The tube allows for", "Radius"], .. rows]);
    }

    public static Page Events(this Page page, EventList events, double origin = 0)
    {
        IEnumerable<string[]> rows = events.First.Select(item => new[] { $"{item.Time - origin:0.000}", item.Text });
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
