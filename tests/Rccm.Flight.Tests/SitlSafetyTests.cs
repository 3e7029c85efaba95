using System.Diagnostics;
using Rccm.Control;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Scenes;
using static Rccm.Flight.Tests.Sitl;

namespace Rccm.Flight.Tests;

/// <summary>The ways out of a flight, on the real autopilots' own simulators, in wind, by the true position.</summary>
[Collection(RunsAlone.Name)]
public class SitlSafetyTests(ITestOutputHelper output)
{
    private const string Relayed = "udpin://127.0.0.1:14600";

    public static TheoryData<string> Autopilots => ["px4", "arducopter"];

    [Theory]
    [MemberData(nameof(Autopilots))]
    public void A_service_that_is_killed_in_a_push_of_2_metres_a_second_squared_ends_in_a_hold(string autopilot)
    {
        using SitlNetwork network = Boot(autopilot, Plans.Hover(60, height: 3), Wind(autopilot, push: 2));
        Process service = network.Start(Service(network, autopilot));
        WaitUntilPrinted(network, service, "rccm: track");
        using var station = new SitlGroundStation(network, autopilot);
        int killed = station.Track.Count - 1;
        Assert.Equal(AutopilotMode.External, station.Autopilot.Mode);

        service.Kill();
        station.Listen(15);

        (double north, double east) = station.Track[killed];
        double[] away = [.. station.Track.Skip(killed).Select(at => double.Hypot(at.North - north, at.East - east))];
        output.WriteLine($"At most {away.Max():F2} m away, and {away[^1]:F2} m at the end, in {away.Length} samples.");
        Assert.Equal((true, AutopilotMode.Hold), (station.Autopilot.Armed, station.Autopilot.Mode));
        Assert.InRange(away.Max(), 0.01, 6);
    }

    [Theory]
    [MemberData(nameof(Autopilots))]
    public void Losing_the_satellites_withdraws_the_guarantee_within_a_second_and_ends_in_a_landing(string autopilot)
    {
        using SitlNetwork network = Boot(autopilot, Plans.Hover(60, height: 3), Wind(autopilot, push: 0.5));
        Process service = network.Start(Service(network, autopilot));
        WaitUntilPrinted(network, service, "rccm: certified");
        using var station = new SitlGroundStation(network, autopilot);
        Assert.DoesNotContain("position source lost", network.Output);

        var clock = Stopwatch.StartNew();
        station.Set(autopilot == "px4" ? "SIM_GPS_USED" : "SIM_GPS1_ENABLE", 0, MavParamType.Int32);
        WaitUntilPrinted(network, service, "position source lost");
        TimeSpan noticed = clock.Elapsed;
        output.WriteLine($"Printed after {noticed.TotalSeconds:F2} s.\n{network.Output}");
        network.ForgetOutput();
        service.WaitForExit();
        station.Listen(1.2);

        output.WriteLine(network.Output);
        Assert.InRange(noticed.TotalSeconds, 0, 1);
        Assert.DoesNotContain("rccm: certified", network.Output);
        Assert.NotEqual(AutopilotMode.External, station.Autopilot.Mode);
        Assert.Equal(1, service.ExitCode);
    }

    /// <summary>ArduCopter's failsafe is set for preflight and cleared in flight, so that the hold is of our asking.</summary>
    [Theory]
    [MemberData(nameof(Autopilots))]
    public void A_link_that_returns_gets_the_hold_ten_times_in_ten(string autopilot)
    {
        bool px4 = autopilot == "px4";
        string[] failsafe =
            px4 ? [] : ["SCR_ENABLE 0", "MAV_GCS_SYSID 1", "SYSID_MYGCS 1", "FS_GCS_TIMEOUT 2", "FS_GCS_ENABLE 7"];
        using SitlNetwork network = Boot(autopilot, Plans.Hover(60, height: 3), [.. Wind(autopilot, push: 0.5), .. failsafe]);
        Process Relay() => network.Start(network.Command(
            Needs.Program("socat"),
            px4 ? "UDP4-DATAGRAM:127.0.0.1:14580,bind=127.0.0.1:14540" : "TCP4:127.0.0.1:5760,nodelay,retry=30",
            "UDP4-DATAGRAM:127.0.0.1:14600,bind=127.0.0.1:14601"));

        Process relay = Relay(), service = network.Start(ServiceAt(network, Relayed, "--arm"));
        WaitUntilPrinted(network, service, "rccm: track");
        using var station = new SitlGroundStation(network, autopilot);
        for (int i = 0; i < 10; i++)
        {
            if (i > 0)
            {
                network.ForgetOutput();

                // PX4 stays in its failsafe, which preflight refuses, until someone chooses a mode.
                station.Command(station.Autopilot.Dialect!.ModeCommand(AutopilotMode.Hold));
                station.Set("FS_GCS_ENABLE", 7);
                service = network.Start(ServiceAt(network, Relayed, "--join-armed"));
                WaitUntilPrinted(network, service, "rccm: ready");
                station.Listen(0.5);
                station.Command(station.Autopilot.Dialect!.ModeCommand(AutopilotMode.External));
                WaitUntilPrinted(network, service, "rccm: enter");
            }

            station.Set("FS_GCS_ENABLE", 0);
            station.Listen(1);
            relay.Kill();
            station.Listen(5);
            Assert.True(station.Autopilot.Mode == (px4 ? AutopilotMode.Hold : AutopilotMode.External), $"{i}: {network.Output}");
            relay = Relay();
            service.WaitForExit();
            station.Listen(3);

            Assert.True(network.Output.Contains("Handed over: link lost"), network.Output);
            Assert.Equal((i, AutopilotMode.Hold), (i, station.Autopilot.Mode));
        }
    }

    /// <summary>The pause goes through the autopilot, which has to pass it on.</summary>
    [Theory]
    [InlineData("px4", "TERM")]
    [InlineData("px4", "pause")]
    [InlineData("arducopter", "TERM")]
    [InlineData("arducopter", "pause")]
    public void A_stop_in_a_bend_comes_to_rest_on_the_path(string autopilot, string cause)
    {
        Trajectory bend = Plans.Build(24, north: 20, east: 5, height: 3, climb: 0);
        using SitlNetwork network = Boot(autopilot, bend, Wind(autopilot, push: 0.5));
        Process service = network.Start(Service(network, autopilot));
        WaitUntilPrinted(network, service, "rccm: takeoff");
        using var station = new SitlGroundStation(network, autopilot);
        (double north, double east) = station.Track[0];
        WaitUntilPrinted(network, service, "rccm: track");
        station.Listen(9);
        int asked = station.Track.Count;

        if (cause == "pause")
        {
            station.Command(new() { Command = MavCmd.DoPauseContinue }, component: 191);
        }
        else
        {
            ProcessRun.Of("sh", "-c", $"kill -{cause} {service.Id}").Expect(0);
        }

        service.WaitForExit();
        station.Listen(0.1);
        int handedOver = station.Track.Count;
        station.Listen(6);

        Vec3[] path = [.. Enumerable.Range(0, 2401).Select(i => bend.Sample(i / 100.0).PositionNed)];
        double[] off = [.. station.Track.Select(at => path.Min(p => double.Hypot(at.North - north - p.X, at.East - east - p.Y)))];
        output.WriteLine($"Off the path by {off[asked..handedOver].Max():F2} m in it, {off[handedOver..].Max():F2} m after.");
        output.WriteLine(network.Output);
        Assert.Contains("It was first brought to rest along the plan.", network.Output);
        Assert.InRange(station.Track[^1].North - north, 4, 19);

        // The first includes the estimator's error, and the second the autopilot's own hold, which is promised nothing.
        Assert.InRange(off[asked..handedOver].Max(), 0, 1);
        Assert.InRange(off[handedOver..].Max(), 0, 2);
        Assert.Equal((130, AutopilotMode.Hold), (service.ExitCode, station.Autopilot.Mode));
    }

    [Theory]
    [MemberData(nameof(Autopilots))]
    public void A_service_that_is_killed_at_speed_ends_within_the_room_that_check_gives(string autopilot)
    {
        Trajectory dash = Plans.Build(30, north: autopilot == "px4" ? 30 : 55, east: 0, height: 4, climb: 0);
        using SitlNetwork network = Boot(autopilot, dash, Wind(autopilot, push: 0.5));
        Process service = network.Start(Service(network, autopilot));
        WaitUntilPrinted(network, service, "rccm: track");
        using var station = new SitlGroundStation(network, autopilot);
        station.Listen(12.5);
        (int killed, (double north, double east)) = (station.Track.Count, station.Track[^1]);

        service.Kill();
        station.Listen(10);

        double away = station.Track.Skip(killed).Max(at => double.Hypot(at.North - north, at.East - east));
        double room = StopRoom.Of(dash, Problem(network, "")).Room;
        output.WriteLine($"From {Vigour.Of(dash).Speed:F1} m/s it went {away:F2} m, of {room:F2}.");
        Assert.InRange(away, 0.5, room);
        Assert.Equal(AutopilotMode.Hold, station.Autopilot.Mode);
    }

    [Theory]
    [MemberData(nameof(Autopilots))]
    public void A_plan_from_pad_to_pad_is_flown_and_lands_on_the_second(string autopilot)
    {
        using SitlNetwork network = Boot(autopilot, Plans.Hover(1), Wind(autopilot, push: 0.5));
        SavePlan(network, "takeoff = [5, 5, 0]\nwaypoints = [[7, 5, 3]]\nlanding = [9, 5, 0]");
        Process service = network.Start(Service(network, autopilot));
        WaitUntilPrinted(network, service, "rccm: takeoff");
        using var station = new SitlGroundStation(network, autopilot);
        while (!service.HasExited)
        {
            station.Listen(0.5);
        }

        station.Listen(1.2);
        double miss =
            double.Hypot(station.Track[^1].North - station.Track[0].North - 4, station.Track[^1].East - station.Track[0].East);
        output.WriteLine($"It stands {miss:F2} m from the pad.\n{network.Output}");
        Assert.Contains("mission complete", network.Output);
        Assert.InRange(miss, 0, 1);
        Assert.False(station.Autopilot.Armed);
    }

    /// <summary>ArduCopter's quadrotor has no parameter for its mass, so it is given weaker motors instead.</summary>
    [Theory]
    [InlineData("px4", "SIH_MASS 1.45")]
    [InlineData("arducopter", "MOT_SPIN_MAX 0.72")]
    public void A_vehicle_that_is_much_heavier_than_its_file_lands_before_a_plan_that_it_cannot_fly(string autopilot, string load)
    {
        using SitlNetwork network = Boot(autopilot, Plans.Hover(1), load);
        string vehicle = Path.Combine(network.Folder, "vehicle.toml");
        VehicleFile.Save(vehicle, VehicleFile.Load(vehicle) with { Thrust = new(Hover: 0.5, Expo: 0) });
        SavePlan(network, "start = [0, 0, 3]\ngoal = [0, 0, 15]");
        Process service = network.Start(Service(network, autopilot));
        WaitUntilPrinted(network, service, "rccm: takeoff");
        using var station = new SitlGroundStation(network, autopilot);
        service.WaitForExit();
        string printed = network.Output;
        output.WriteLine(printed);
        for (int second = 0; second < 40 && station.Autopilot.Armed; second++)
        {
            station.Listen(1);
        }

        Assert.Contains("too heavy for the plan", printed);
        Assert.DoesNotContain("rccm: track", printed);
        Assert.False(station.Autopilot.Armed);
    }

    private static void SavePlan(SitlNetwork network, string scene) => PlanFile.Save(
        SceneLoops.Plan(Problem(network, scene), named: null, report: null, TestContext.Current.CancellationToken).Plan,
        Path.Combine(network.Folder, "plan.csv"));

    private static PlanningProblem Problem(SitlNetwork network, string scene) => new(
        OnboardCertificates.Load("flight"), VehicleFile.Load(Path.Combine(network.Folder, "vehicle.toml")),
        SceneFile.Parse(scene, "scene.toml"));

    /// <summary>The wind in which each built-in quadrotor's drag gives this acceleration, in m/s².</summary>
    private static string[] Wind(string autopilot, double push)
    {
        const double Linear = 0.209, Square = 0.034;
        double speed = (Math.Sqrt((Linear * Linear) + (4 * Square * push)) - Linear) / (2 * Square);
        return autopilot == "px4"
            ? [FormattableString.Invariant($"SIH_WIND_N {push:F2}")]
            : [FormattableString.Invariant($"SIM_WIND_SPD {speed:F2}"), "SIM_WIND_T 1"];
    }
}
