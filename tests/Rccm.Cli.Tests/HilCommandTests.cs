using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Rccm.Control;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Mavlink;
using Rccm.Trials;

namespace Rccm.Cli.Tests;

[Collection(RunsAlone.Name)]
public class HilCommandTests(ITestOutputHelper output)
{
    /// <summary>The gains with which PX4's rate loop on quad500 responds as the vehicle file says.</summary>
    private static readonly string[] Px4Tuning =
    [
        "MC_ROLLRATE_P 0.08", "MC_ROLLRATE_I 0.11", "MC_ROLLRATE_D 0.001",
        "MC_PITCHRATE_P 0.08", "MC_PITCHRATE_I 0.11", "MC_PITCHRATE_D 0.001",
    ];

    [Theory]
    [InlineData("px4", 12)]
    [InlineData("ardupilot", 3)]
    public void It_announces_itself_as_the_chosen_autopilot(string autopilot, uint brand)
    {
        using var companion = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        Tool.Json(
            0, "hil", "--autopilot", autopilot, "--connect", $"udpout://{companion.Client.LocalEndPoint}", "--duration", "0.3");

        IPEndPoint? from = null;
        companion.Client.ReceiveTimeout = 60_000;
        byte[] first = companion.Receive(ref from);
        var parser = new MavlinkParser();
        parser.Feed(first, 0, first.Length);
        Assert.True(parser.Next());
        Assert.Equal((Heartbeat.MessageId, brand), (parser.Frame.MessageId, (uint)Heartbeat.Read(parser.Frame).Autopilot));
    }

    [Theory]
    [InlineData("only rccm sim", "--wind", "worst")]
    [InlineData("--delay", "--physics-for", "px4", "--delay", "0.1")]
    [InlineData("gust and thrust-loss", "--physics-for", "px4", "--fault", "nan-state@1")]
    [InlineData("udpin", "--physics-for", "ardupilot")]
    public void What_cannot_be_honoured_is_refused(string hint, params string[] arguments) =>
        Assert.Contains(
            hint, Tool.Run(["hil", "--connect", "tcpin://127.0.0.1:0", "--duration", "0.1", .. arguments]).Expect(2).Error);

    [Theory]
    [InlineData("px4", SitlAutopilots.Px4Variable, SitlAutopilots.Px4Url)]
    [InlineData("ardupilot", SitlAutopilots.ArduPilotVariable, SitlAutopilots.ArduPilotUrl)]
    public void A_real_autopilot_flies_the_demos_plan_in_wind_on_our_physics(string autopilot, string variable, string url)
    {
        Needs.Variable(variable);
        using var network = new SitlNetwork();
        ProcessStartInfo Ours(string program, params string[] arguments) =>
            network.Command(Needs.Program("dotnet"), [Path.Combine(AppContext.BaseDirectory, $"{program}.dll"), .. arguments]);
        Trajectory plan = DemoFlight.Scenario().Plan;
        PlanFile.Save(plan, Path.Combine(network.Folder, "plan.csv"));

        Process physics = network.Start(
            Ours("rccm", "hil", "--physics-for", autopilot, "--wind", "paper", "--truth", "truth.csv"));
        _ = autopilot == "px4" ? network.StartPx4(ownPhysics: false, Px4Tuning) : network.StartArduCopter(ownPhysics: false);
        ProcessRun flight = ProcessRun.Of(Ours(
            "rccm-flight", "--connect", url, "--plan", "plan.csv", "--vehicle", "quad500", "--arm", "--set-parameters",
            "--from-vehicle",
            "--log-dir", "logs", "--json"));
        ProcessRun.Of("sh", "-c", $"kill -TERM {physics.Id}").Expect(0);
        physics.WaitForExit();

        double missed = FarthestFrom(plan, CsvTable.Load(Path.Combine(network.Folder, "truth.csv"), "px"));
        output.WriteLine(
            $"{network.Output}\n{flight.Error}\n{flight.Output}\nThe true path passes within {missed:F3} m of all the plan.");
        JsonElement summary = JsonElement.Parse(flight.Expect(0).Output);
        Assert.Equal(0, physics.ExitCode);
        Assert.InRange(summary.GetProperty("largest_error_m").GetDouble(), 0, 0.30);
        Assert.InRange(missed, 0, 0.8); // The tube, and the error of a satellite fix.
    }

    /// <summary>How far a point of the plan can be from the path that was really flown.</summary>
    private static double FarthestFrom(Trajectory plan, CsvTable truth)
    {
        Vec3[] path = [.. truth.Rows.Select(row => new Vec3(row.Number(1), row.Number(2), row.Number(3)))];
        return Enumerable.Range(0, 201)
            .Select(i => plan.Sample(plan.Duration * i / 200).PositionNed)
            .Max(wanted => path.Min(flown => (flown - wanted).Length));
    }
}
