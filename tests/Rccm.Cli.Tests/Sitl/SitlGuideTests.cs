using System.Diagnostics;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Sitl;

/// <summary>node-mavlink as the ground station, with the real autopilots and their own physics, in wind.</summary>
[Collection(RunsAlone.Name)]
public sealed class SitlGuideTests(ITestOutputHelper output) : IDisposable
{
    /// <summary>
    /// The mast stands where pilot.js puts the fence's forbidden circle. Something is on the straight line to each of its goals.
    /// </summary>
    private const string Yard = """
        frame = "ned"
        start = [0, 0, -6]
        goal = [0, 0, -6]
        cylinder = [{ name = "mast", base = [8, 0, 0], top = [8, 0, -30], radius = 1 }]
        box = [{ name = "shed", min = [11.5, 4.5, -30], max = [12.5, 5.5, 0] }]
        """;

    private static readonly string Pilot = Path.Combine(Needs.Repository, "tests", "Rccm.Mavlink.Tests", "Peer", "pilot.js");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("px4")]
    [InlineData("arducopter")]
    public async Task An_uploaded_mission_is_read_back_and_flown_and_so_are_three_goals(string autopilot)
    {
        Assert.SkipUnless(Directory.Exists(Path.Combine(Pilot, "..", "node_modules")), "Run .ci/install.");
        Weather weather = autopilot == "px4" ? Weather.WindyOnPx4 : Weather.WindyOnArduCopter;
        string vehicle = scratch.PathOf("quad.toml");
        weather.Calibrate(vehicle, output);
        using var airfield = new Airfield(weather.Px4, output, weather.Parameters) { Retries = 0 };
        SitlNetwork network = airfield.Network;
        string In(string name) => Path.Combine(network.Folder, name);
        string Node(params string[] words) =>
            ProcessRun.Of(network.Command(Needs.Program("node"), [Pilot, .. words])).Expect(0).Output;
        ProcessStartInfo Rccm(params string[] words) => network.Command(
            Needs.Program("dotnet"), [Path.Combine(AppContext.BaseDirectory, "rccm.dll"), .. words, "--vehicle", "quad.toml"]);
        File.Copy(vehicle, In("quad.toml"));
        File.Copy(scratch.Write("yard.toml", Yard), In("yard.toml"));

        string home = (weather.Px4 ? Node("upload", "udp", "14540") : Node("upload", "tcp", "5760")).Trim();
        string url = weather.Px4 ? SitlAutopilots.Px4Url : SitlAutopilots.ArduPilotUrl;
        output.WriteLine(ProcessRun.Of(Rccm(["plan", url, .. weather.Terms, "-o", "mission.csv"])).Expect(0).Output);
        AssertFlown(airfield.Fly(In("mission.csv"), vehicle), new(16, 0, -6), new(8, 10, -7));

        // The plans pass through the autopilot, from another of its ports.
        ProcessRun.Of(Rccm(["plan", "yard.toml", .. weather.Terms, "--guided", "-o", "first.csv"])).Expect(0);
        Process StartGuide()
        {
            Process guide = network.Start(Rccm(
                "guide", "yard.toml", "--plan", "first.csv", "--listen", "udpin://:14600",
                "--connect", weather.Px4 ? "udpin://:14030" : "tcpout://127.0.0.1:5763"));
            guide.ErrorDataReceived += (_, line) => output.WriteLine($"guide: {line.Data}");
            return guide;
        }

        // The first guide is killed on the way to the last goal. A second one finds the vehicle there, and lands it.
        Process first = StartGuide();
        string Client()
        {
            string answers = Node("goals", "14600", home);
            first.Kill();
            Thread.Sleep(TimeSpan.FromSeconds(50));
            StartGuide();
            return answers + Node("land", "14600");
        }

        Task<string> client = Task.Run(Client, TestContext.Current.CancellationToken);
        SitlFlight flight = airfield.Fly(In("first.csv"), vehicle, "--guided");

        output.WriteLine($"{flight.Summary}");
        AssertFlown(flight, new(16, 0, -6), new(8, 10, -8), new(8, -12, -6));
        Assert.InRange(flight.Places.Min(FromShed), BuiltInVehicles.Default.Radius, 6);
        Assert.Equal(
            "a stranger's: DENIED\nnot finite: DENIED\nin the mast: DENIED\nthe third: ACCEPTED\npause: ACCEPTED\n"
            + "continue: ACCEPTED\nland: ACCEPTED\n",
            await client);
    }

    private static double FromShed(Vec3 at) =>
        double.Hypot(Math.Max(Math.Abs(at.X - 12) - 0.5, 0), Math.Max(Math.Abs(at.Y - 5) - 0.5, 0));

    /// <summary>By the true position: inside the tube, clear of the mast, and through each place.</summary>
    private void AssertFlown(SitlFlight flight, params Vec3[] places)
    {
        double fromMast = flight.Places.Min(at => double.Hypot(at.X - 8, at.Y)) - 1;
        double[] misses = [.. places.Select(place => flight.Places.Min(at => (at - place).Length))];
        output.WriteLine($"{fromMast:F2} m from the mast; missed by {string.Join(", ", misses.Select(miss => $"{miss:F2}"))} m.");
        Assert.InRange(flight.TrueError, 0.01, flight["tube_m"]);
        Assert.InRange(fromMast, BuiltInVehicles.Default.Radius, 6);
        Assert.All(misses, miss => Assert.InRange(miss, 0, flight["tube_m"]));
    }
}
