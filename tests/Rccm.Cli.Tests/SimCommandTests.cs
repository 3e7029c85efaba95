using System.Text.Json;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Trials;

namespace Rccm.Cli.Tests;

public sealed class SimCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public SimCommandTests() => PlanFile.Save(DemoFlight.Scenario().Plan, scratch.PathOf("plan.csv"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_run_leaves_a_trace_with_the_promised_columns_a_telemetry_log_and_a_report()
    {
        JsonElement verdict = Tool.Json(0, Sim()).GetProperty("verdict");

        CsvTable trace = CsvTable.Load(scratch.PathOf("out/trace.csv"), "t");
        CsvRow[] tracked = [.. trace.Rows.Where(row => row.Text(trace.Column("phase")) == "track")];
        double Error(CsvRow row) =>
            Math.Sqrt(
                "xyz".Sum(axis => Math.Pow(row.Number(trace.Column($"p{axis}")) - row.Number(trace.Column($"p{axis}_ref")), 2)));
        Assert.Equal(verdict.GetProperty("largest_error").GetDouble(), tracked.Max(Error), 1e-5);
        Assert.All(tracked, row =>
            Assert.Equal(("1", true), (row.Text(trace.Column("certified")), row.Number(trace.Column("pz")) < 0)));
        Assert.Equal(0.004, tracked[1].Number(trace.Column("t")) - tracked[0].Number(trace.Column("t")), 1e-9);
        Assert.Equal(
            ["flight.tlog", "report.html", "run.json", "trace.csv"],
            Directory.GetFiles(scratch.PathOf("out")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void The_worst_run_of_a_campaign_is_replayed_from_its_seed()
    {
        JsonElement summary = Tool.Json(0, Sim("--runs", "3", "--seed", "10")).GetProperty("summaries")[0];

        ProcessRun replay = Tool.Run(Sim("--seed", $"{summary.GetProperty("worst_seed")}", "--json"));
        JsonElement verdict = JsonElement.Parse(replay.Output).GetProperty("verdict");
        Assert.Equal(
            summary.GetProperty("error_over_tube").GetProperty("worst").GetDouble(),
            verdict.GetProperty("largest_error").GetDouble() / verdict.GetProperty("tube").GetDouble());
    }

    [Theory]
    [InlineData("GUID_OPTIONS", "--autopilot", "ardupilot", "--stock-parameters")]
    [InlineData("ATC_ANGLE_BOOST", "--autopilot", "ardupilot", "--param", "atc_angle_boost=1", "--runs", "2")]
    [InlineData("baud", "--baud", "115200")]
    [InlineData("aborted", "--fault", "link-loss@1")]
    public void A_refusal_or_an_abort_is_a_no_with_its_cause(string cause, params string[] arguments) =>
        Assert.Contains(cause, Tool.Run(Sim(arguments)).Expect(1).Output);

    [Theory]
    [InlineData("GUID_OPTIONS", "--autopilot", "ardupilot", "--param", "GUID_OPTION=8")]
    [InlineData("NAME=VALUE", "--param", "COM_OF_LOSS_T")]
    [InlineData("--delay", "--delay", "20")]
    [InlineData("no meaning", "--autopilot", "none", "--loss", "0.1")]
    [InlineData("no meaning", "--autopilot", "none", "--fault", "gust@1")]
    [InlineData("--runs", "--runs", "0")]
    public void Bad_input_is_explained_and_nothing_is_written(string hint, params string[] arguments)
    {
        Assert.Contains(hint, Tool.Run(Sim(arguments)).Expect(2).Error);
        Assert.False(File.Exists(scratch.PathOf("out/trace.csv")) || File.Exists(scratch.PathOf("out/flight.tlog")));
    }

    private string[] Sim(params string[] more) => ["sim", scratch.PathOf("plan.csv"), "--out", scratch.PathOf("out"), .. more];
}
