using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using PuppeteerSharp;
using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Formats.Plans;
using Rccm.Formats.Telemetry;
using Rccm.Guiding;

namespace Rccm.Cli.Tests.Guiding;

public sealed class GuideCommandTests(Reports.Browser browser) : IClassFixture<Reports.Browser>, IDisposable
{
    private const string Yard = """
        bounds = { min = [-3, -5, 0], max = [9, 5, 5] }
        start = [0, 0, 2]
        goal = [0.5, 0, 2]
        cylinder = [{ name = "mast", base = [3, 1, 0], height = 5, radius = 0.3 }]

        """;

    private static readonly WaitForFunctionOptions Patient = new() { Timeout = 120_000, PollingInterval = 50 };

    private readonly Scratch scratch = new();

    private string Scene => field ??= scratch.Write("yard.toml", Yard);

    private string Plan => field ??= Planned("first.csv", "--guided");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Sim_flies_to_the_goals_of_a_file_in_the_scenes_frame_and_lists_one_that_is_refused()
    {
        string goals = scratch.Write("goals.csv", "t,x,y,z\n0,3,1,2\n1,6,2,3\n"), run = scratch.PathOf("run");

        JsonElement verdict =
            Tool.Json(0, "sim", Scene, "--goals", goals, "--plan-loss", "0.2", "-o", run).GetProperty("verdict");

        Assert.Equal(["refused", "reached"],
            verdict.GetProperty("goals").EnumerateArray().Select(goal => goal.GetProperty("outcome").GetString()));
        Assert.True(verdict.GetProperty("certified").GetBoolean());
        Assert.InRange((Records.Traces.RunFolder.LoadRun(run).Trace.Last().PositionNed - new Vec3(6, -2, -3)).Length, 0, 0.4);
        Tool.Run("report", run).Expect(0);
    }

    [Fact]
    public void A_file_of_goals_may_state_its_own_frame() => Assert.Equal(
        new Vec3(2, 1, -3),
        Trials.Goals.GoalScript.Parse(
            "# frame: enu\nt,x,y,z\n0,1,2,3\n", "goals.csv", WorldFrame.Ned, Assert.Fail)[0].PositionNed);

    [Theory]
    [InlineData("t,x,y,z\n", "no goal")]
    [InlineData("t,x,y\n1,2,3\n", "'z' is missing")]
    [InlineData("t,x,y,z\n1,nan,0,2\n", "finite")]
    [InlineData("t,x,y,z\n-1,1,0,2\n", "from 0 to")]
    [InlineData("t,x,y,z\n2,1,0,2\n1,2,0,2\n", "no earlier")]
    public void A_bad_file_of_goals_is_refused_with_its_cause(string text, string cause) => Assert.Contains(
        cause, Tool.Run("sim", Plan, "--goals", scratch.Write("goals.csv", text), "-o", scratch.PathOf("run")).Expect(2).Error);

    [Fact]
    public void A_guided_plan_keeps_its_cap_and_the_tube_of_it_and_no_other_plan_is_guided()
    {
        string plain = Planned("plain.csv");
        double Tube(string plan) => Tool.Json(0, "check", plan, "--scene", Scene).GetProperty("tube").GetDouble();

        Assert.Equal(PlanFile.Load(Plan).Terms.Tube, Tube(Plan), 1e-9);
        Assert.InRange(Tube(plain), 0, Tube(Plan) - 0.005);
        Assert.Contains("--guided", Tool.Run("sim", plain, "--random-goals", "1", "-o", scratch.PathOf("run")).Expect(2).Error);
        Assert.Contains("--guided", Tool.Run("guide", Scene, "--plan", plain, "--connect", "udpin://:0").Expect(2).Error);
        Assert.Contains("rccm plan --guided", ProcessRun.Of(
            "dotnet", Path.Combine(AppContext.BaseDirectory, "rccm-flight.dll"), "--check-files", "--plan", plain, "--guided")
                .Expect(2).Error);
    }

    [Fact]
    public void The_sample_flies_to_a_goal_and_a_second_guide_lands_from_there()
    {
        using var flight = new PacedFlight(Plan);
        string Sample(params string[] goals) => ProcessRun.Of(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "GuideFromCode.dll"), Scene, Plan, "quad500", flight.Address,
                .. goals]).Expect(0).Output;

        Assert.Contains("3,-1,-2: Refused. It is inside cylinder 'mast'.", Sample("3,-1,-2", "0.5,0.3,-2"));
        string second = Sample("land");
        Assert.Contains("does not know", second);
        Assert.Contains("land: Reached.", second);
        Assert.InRange((flight.Status.Value.ReferencePositionNed - new Vec3(0.5, 0.3, -1)).Length, 0, 0.2);
    }

    [Fact]
    public void A_map_that_changes_is_read_again_with_the_scene_beside_it()
    {
        (string map, List<string> said) = (scratch.Write("cloud.xyz", "5 4 1\n5 4 2\n5 4 3\n"), []);
        Guide guide = Guide.Load(GuideSetup.Load(Plan, "quad500"), [Scene, map], _ => { }, said.Add);
        Assert.False(guide.Conductor.IsBlocked);

        File.Move(scratch.Write("next.xyz", "0.5 0.3 1\n0.5 0.3 2\n0.5 0.3 3\n"), map, overwrite: true);
        var clock = Stopwatch.StartNew();
        SpinWait.SpinUntil(
            () =>
            {
                guide.Step(clock.Elapsed.TotalSeconds);
                return guide.Conductor.IsBlocked;
            },
            TimeSpan.FromMinutes(1));

        Assert.Contains("comes too near to map 'cloud.xyz'", said[^1]);
        Assert.Contains("mast", guide.Conductor.Space.Misplaced(new(3, -1, -2)));
    }

    [Fact]
    public void A_signed_flight_hears_only_a_guide_with_its_key()
    {
        string key = scratch.Write("key", "the flight's key\n");
        using var flight = new PacedFlight(Plan, SigningKeyFile.Load(key));
        GoalState Outcome(string? keyPath)
        {
            using ILink link = Link.Open($"udpout://{flight.Address}");
            Guide guide = Guide.Load(Scene, Plan, "quad500", packet => link.Send(packet, 0, packet.Length), _ => { }, keyPath);
            (var clock, byte[] buffer) = (Stopwatch.StartNew(), new byte[Link.BufferSize]);
            Goal? goal = null;
            for (; goal is null or { State: GoalState.Planning }; link.Wait(TimeSpan.FromMilliseconds(5)))
            {
                guide.Step(clock.Elapsed.TotalSeconds);
                guide.Receive(new(buffer, 0, link.Receive(buffer)));
                goal ??= guide.IsReady || keyPath != key ? guide.GoTo(new(1, 0, -2)) : null;
            }

            return goal.State;
        }

        Assert.Equal(GoalState.Refused, Outcome(scratch.Write("other", "another key\n")));
        Assert.Equal(GoalState.Flying, Outcome(key));
    }

    [Fact]
    public async Task The_page_follows_the_flight_and_the_scenes_file_and_only_watches()
    {
        Needs.Program("chromium");
        using var flight = new PacedFlight(Plan);
        string address = $"http://127.0.0.1:{FreePort()}/";
        using Process guide = Process.Start(new ProcessStartInfo("dotnet",
        [
            Path.Combine(AppContext.BaseDirectory, "rccm.dll"), "guide", Scene, "--plan", Plan, "--connect",
                $"udpout://{flight.Address}",
            "--page", $"{new Uri(address).Port}",
        ])
        { RedirectStandardError = true })!;
        try
        {
            CancellationToken cancel = TestContext.Current.CancellationToken;
            Assert.Contains(address, await guide.StandardError.ReadLineAsync(cancel));
            (IPage page, IEnumerable<string> problems) = await browser.Open(address);
            Task Shows(string headline, string more = "true") =>
                page.WaitForExpressionAsync($"document.querySelector('h1')?.textContent === '{headline}' && {more}", Patient);

            await Shows("Certified", "scene.flown.length > 2 && Math.abs(scene.flown.at(-1)[2] - 2) < 0.3");
            Assert.Contains(
                $"{PlanFile.Load(Plan).Terms.Tube:0.000} m", await page.EvaluateExpressionAsync<string>("figures.textContent"));
            Assert.Matches(@"Latency\d+ of 30 ms", await page.EvaluateExpressionAsync<string>("figures.textContent"));
            Assert.True(await page.EvaluateExpressionAsync<bool>(
                "pen.getImageData(0, 0, canvas.width, canvas.height).data"
                + ".some((x, i, all) => i % 4 === 0 && x === 0 && all[i + 1] === 0x72)"));
            Assert.All(problems, problem => Assert.Equal(address + "state.json", problem));

            using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
            using var foreign = new HttpRequestMessage(HttpMethod.Get, address) { Headers = { Host = "another.test" } };
            Assert.Equal(
                HttpStatusCode.MethodNotAllowed, (await http.PostAsync(address, new StringContent(""), cancel)).StatusCode);
            Assert.True((await http.GetAsync(address.Replace("127.0.0.1", "localhost"), cancel)).IsSuccessStatusCode);
            Assert.False((await http.SendAsync(foreign, cancel)).IsSuccessStatusCode);

            scratch.Write("yard.toml", "cylinder = [");
            await Shows("Certified, and paused");
            scratch.Write("yard.toml", Yard + "sphere = [{ name = 'kite', center = [1, 0, 2], radius = 0.3 }]");
            await Shows("The plan is not clear of the scene", "scene.labels.some((label) => label.text === 'kite')");

            guide.Kill();
            await Shows("The guide does not answer");
        }
        finally
        {
            guide.Kill();
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private string Planned(string name, params string[] more)
    {
        Tool.Run(["plan", Scene, "-o", scratch.PathOf(name), .. more]).Expect(0);
        return scratch.PathOf(name);
    }
}
