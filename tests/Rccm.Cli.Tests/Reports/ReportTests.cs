using PuppeteerSharp;
using Rccm.Flight;
using Rccm.Formats.Logs;
using Rccm.Records.Traces;
using Rccm.Reports;
using Rccm.Trials;

namespace Rccm.Cli.Tests.Reports;

public sealed class ReportTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Hostile = "</script><img src=x onerror=console.error(1)>&amp;";

    private static readonly Lazy<Run> Demo = new(() => Trial.Fly(DemoFlight.Scenario()));

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_flight_opens_with_its_verdict_and_draws_a_view_that_turns()
    {
        (IPage page, IEnumerable<string> problems) = await browser.Open(Report.Write(scratch.Folder, Demo.Value));
        Task<string> Picture() => page.EvaluateExpressionAsync<string>("document.getElementById('view').toDataURL()");
        string before = await Picture();

        await page.Mouse.MoveAsync(600, 500);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(700, 520);
        await page.Mouse.UpAsync();

        Assert.Equal("Certified about the estimate", await Text(page, "main > :first-child h1"));
        Assert.NotEqual(before, await Picture());
        Assert.Equal(13, await Count(page, "figure svg"));
        Assert.Empty(problems);
    }

    [Fact]
    public async Task The_points_of_a_map_are_drawn()
    {
        // Within the demo's yard, so that the view keeps its scale.
        Run withDot = Demo.Value with
        {
            Record = Demo.Value.Record with { Obstacles = [.. Demo.Value.Record.Obstacles, new([[6, 1, -3]], [])] },
        };
        async Task<string> Picture(Run run) => await (await browser.Open(Report.Write(scratch.Folder, run))).Page
            .EvaluateExpressionAsync<string>("document.getElementById('view').toDataURL()");

        Assert.NotEqual(await Picture(Demo.Value), await Picture(withDot));
    }

    [Fact]
    public async Task Names_from_files_stay_text()
    {
        RunRecord record = Demo.Value.Record;
        record = record with { Setup = record.Setup with { Plan = Hostile, Vehicle = Hostile }, Events = [new(1, Hostile)] };

        (IPage page, IEnumerable<string> problems) =
            await browser.Open(Report.Write(scratch.Folder, Demo.Value with { Record = record }));

        Assert.Contains(Hostile, await Text(page, "header"));
        Assert.Equal(0, await Count(page, "img"));
        Assert.Empty(problems);
    }

    [Theory]
    [InlineData("campaign", "None of 3 runs left the tube", 5)]
    [InlineData("certificate", "Proved", 2)]
    [InlineData("log", "Certified about the estimate", 13)]
    public async Task The_other_pages_draw_without_an_error(string kind, string verdict, int charts)
    {
        string subject = kind switch { "campaign" => Campaign(), "log" => Log(), _ => "flight" };
        Tool.Run("report", subject, "-o", scratch.PathOf("page.html")).Expect(0);

        (IPage page, IEnumerable<string> problems) = await browser.Open(scratch.PathOf("page.html"));

        Assert.Equal(verdict, await Text(page, "h1"));
        Assert.Equal(charts, await Count(page, "figure svg"));
        Assert.Empty(problems);
    }

    [Fact]
    public void A_flight_that_loses_its_guarantee_says_when_and_why()
    {
        string printed = Tool.Run("sim", Hover(), "--fault", "state-stall@0.5", "--out", scratch.Folder).Output;

        string html = File.ReadAllText(scratch.PathOf(Report.FileName));

        Assert.Contains("<h1>Not certified", html);
        Assert.Matches(@"From 0\.[56]\d s: state is stale.*Check the wire", html);
        Assert.Matches(@"Not certified, from 0\.[56]\d s: state is stale", printed);
    }

    [Theory]
    [InlineData("quad500", true)]
    [InlineData("paper", false)]
    public void A_simulated_battery_is_drawn_only_if_the_vehicle_has_one(string vehicle, bool drawn)
    {
        Tool.Run("sim", Hover(), "--vehicle", vehicle, "--out", scratch.Folder).Expect(0);

        Assert.Equal(drawn, File.ReadAllText(scratch.PathOf(Report.FileName)).Contains("% of charge"));
    }

    [Fact]
    public void A_log_of_an_autopilot_that_reports_no_charge_draws_no_battery()
    {
        // The flight code takes such a pack to be full.
        Tool.Run("report", Log(status => status with { Charge = 1 })).Expect(0);

        Assert.DoesNotContain("% of charge", File.ReadAllText(scratch.PathOf(Report.FileName)));
    }

    [Fact]
    public void A_wind_beyond_the_plan_is_named_in_metres_a_second_with_the_remedy()
    {
        // 0.2·9 + 0.01·9²: a wind of 9 m/s, which rises slowly enough.
        string wind = scratch.Write("wind.csv", "t,wx,wy,wz\n0,0,0,0\n5,0,2.61,0\n");
        string hover = scratch.Write("hover.csv", "duration,x^0,y^0,z^0\n8,0,0,3\n");

        Tool.Run("sim", hover, "--wind-speed", "3", "--gust-speed", "5", "--wind", wind, "--out", scratch.Folder);

        string html = File.ReadAllText(scratch.PathOf(Report.FileName));
        Assert.Matches(@"The wind reached (8\.[89]|9(\.[12])?) m/s; the plan allowed 5\. .*--gust-speed (9|10)\.", html);
        Assert.Contains("<td>errors of mass, thrust and drag</td>", html);
    }

    [Fact]
    public void A_trace_has_the_throttle_of_the_autopilots_landing_and_a_report_names_the_obstacles()
    {
        TraceRow[] descent = [.. Demo.Value.Trace.Where(row => row is { Phase: "land", PositionNed.Z: > -1 and < -0.5 })];

        Assert.InRange(descent.Average(row => row.FlownThrottle), 0.4, 0.6);
        Assert.Equal(Demo.Value.Record.Verdict.LeastClearance!.Value, Demo.Value.Trace.Min(row => row.Clearance), 1e-9);
        Assert.Contains("\"text\":\"first mast\"", File.ReadAllText(
                Report.Write(scratch.Folder, Demo.Value)));
    }

    [Fact]
    public void A_log_that_stops_in_flight_is_never_called_certified()
    {
        string log = Log();
        string[] lines = File.ReadAllLines(log);
        File.WriteAllLines(log, lines[..Array.FindLastIndex(lines, line => line.Contains(",track,"))]);

        Tool.Run("report", log).Expect(0);

        Assert.Contains("<h1>Not certified</h1><p>The log ends at", File.ReadAllText(scratch.PathOf(Report.FileName)));
    }

    private static Task<string> Text(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    private static Task<int> Count(IPage page, string selector) =>
        page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    private string Hover() => scratch.Write("hover.csv", "duration,x^0,y^0,z^0\n2,0,0,2\n");

    private string Campaign()
    {
        Tool.Run("sim", Hover(), "--runs", "3", "--out", scratch.Folder).Expect(0);
        return scratch.Folder;
    }

    /// <summary>The controller log that rccm-flight would have written of the demo's flight.</summary>
    private string Log(Func<FlightStatus, FlightStatus>? change = null)
    {
        Scenario scenario = DemoFlight.Scenario();
        using FileStream file = File.Create(scratch.PathOf("controller.csv"));
        var writer = new ControllerLogWriter(file, ControllerLogHeading.Of(scenario.Onboard, "flight", "quad", "demo"));
        for (var flight = new Lockstep(scenario); !flight.IsOver;)
        {
            flight.Step();
            writer.Write(change?.Invoke(flight.Status) ?? flight.Status, 2e-5, 1e-5);
        }

        writer.Flush();
        return file.Name;
    }
}
