using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using Rccm.Companion.Hosting;
using Rccm.Companion.Links;
using Rccm.Flight;
using Rccm.Formats.Telemetry;
using Rccm.Records.Logs;
using Rccm.Sim.Autopilots;

namespace Rccm.Companion.Tests;

/// <summary>The real program, in real time.</summary>
[Collection(RunsAlone.Name)]
public sealed class ProcessTests : IDisposable
{
    private const string Tracking = "rccm: certified";

    private readonly Scratch scratch = new();

    public ProcessTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs signals and Unix sockets.");

    private string Logs => Directory.GetDirectories(scratch.PathOf("logs")).Order().First();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_signal_while_it_waits_ends_it_in_good_order(string signal)
    {
        using Child service = Start(1, "--connect", "udpin://:0", "--timeout", "0");
        service.AwaitLine("local port");
        service.Signal(signal);
        service.ExpectExit((int)ExitCode.Interrupted);
        Assert.Equal(FlightOutcome.Stopped, ControllerLogFile.Load(Path.Combine(Logs, "controller.csv"))[^1].Status.Outcome);
    }

    [Fact]
    public void Preflight_names_a_wrong_parameter_and_changes_it_only_when_told()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using var vehicle = new LiveVehicle(Link.Open("tcpin://:0"), new AutopilotSettings(AutopilotKind.Px4));
        string[] check = ["--check", "--arm", "--connect", $"tcpout://:{vehicle.Port}"];
        using Child refusing = Start(1, check);
        refusing.ExpectExit((int)ExitCode.No);
        Assert.Contains("COM_OF_LOSS_T", refusing.Printed);

        using Child correcting = Start(1, [.. check, "--set-parameters"]);
        correcting.ExpectExit((int)ExitCode.Yes);
        Assert.False(vehicle.Autopilot.Armed);

        string saved = scratch.PathOf("logs/parameters-before.csv");
        Assert.Contains("COM_OF_LOSS_T is 1 again", CommandLineTests.Run([.. check[^2..], "--restore-parameters", saved]).Output);
        Assert.Equal(1, vehicle.Autopilot.Parameters.Find("COM_OF_LOSS_T")!.Value);
    }

    [Fact]
    public void As_a_signed_service_it_reports_to_systemd_and_hands_over_on_SIGTERM()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        string key = scratch.Write("key", "a passphrase");
        using var vehicle = new LiveVehicle(new SignedLink(Link.Open("udpin://:0"), SigningKeyFile.Load(key)));
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(scratch.PathOf("notify")));
        string[] link =
            ["--connect", $"udpout://:{vehicle.Port}", "--signing-key", key, "--status-socket", scratch.PathOf("status")];
        Assert.Equal(ExitCode.Yes, CommandLineTests.Run([.. link, "--disarmed"]).Status);

        using Child service = Start(60, [.. link, "--arm"]);
        List<string> told = [];
        Eventually.True(() => Drain(systemd, told).Contains("STATUS=" + Tracking) || told.Contains("STOPPING=1"));
        Assert.Equal("armed", CommandLineTests.Run("--disarmed", "--status-socket", scratch.PathOf("status")).Output.Trim());
        service.Signal("TERM");
        service.ExpectExit((int)ExitCode.Interrupted);

        Assert.Equal(
            (FlightMode.Hold, true, false), (vehicle.Autopilot.Mode, vehicle.Autopilot.Armed, vehicle.Autopilot.InFailsafe));
        Assert.Equal("READY=1", told[0]);
        Assert.Contains("WATCHDOG=1", told);
        Assert.Contains("STOPPING=1", Drain(systemd, told));
        Assert.Equal(0, TelemetryLogFile.Read(Path.Combine(Logs, "flight.tlog"), (_, _) => { }).SkippedBytes);
        Assert.Equal(FlightOutcome.Stopped, ControllerLogFile.Load(Path.Combine(Logs, "controller.csv"))[^1].Status.Outcome);
    }

    [Theory]
    [InlineData("HUP", "It was first brought to rest along the plan.")]
    [InlineData("TERM", "The stop along the plan was cut short.")]
    public void SIGTERM_stops_along_the_plan_and_a_second_signal_but_a_hangup_hands_over_at_once(string second, string words)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using var vehicle = new LiveVehicle(Link.Open("tcpin://:0"));
        string cruise = scratch.Write("cruise.csv", "duration,x^0,x^1,y^0,z^0\n60,0,1,0,1\n");
        using Child service = Start(cruise, "--connect", $"tcpout://:{vehicle.Port}", "--arm");
        service.AwaitLine("rccm: track");
        service.Signal("TERM");
        service.AwaitLine("rccm: stopping");
        Thread.Sleep(50);
        service.Signal(second);

        service.ExpectExit((int)ExitCode.Interrupted);
        Assert.Contains(words, service.Printed);
    }

    [Fact]
    public void A_kill_keeps_the_logs_and_the_restart_does_not_take_the_vehicle_back()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using var vehicle = new LiveVehicle(Link.Open("tcpin://:0"));
        string[] arguments = ["--connect", $"tcpout://:{vehicle.Port}", "--arm", "--status-socket", scratch.PathOf("status")];
        using (Child first = Start(60, arguments))
        {
            first.AwaitLine(Tracking);
            Eventually.True(() => File.ReadAllText(Path.Combine(Logs, "controller.csv")).Contains(",track,"));
        }

        Assert.Equal(0, TelemetryLogFile.Read(Path.Combine(Logs, "flight.tlog"), (_, _) => { }).ChecksumErrors);
        Assert.Equal(FlightPhase.Track, ControllerLogFile.Load(Path.Combine(Logs, "controller.csv"))[^1].Status.Phase);

        using Child second = Start(60, arguments);
        second.ExpectExit((int)ExitCode.No);
        Assert.Contains("armed", second.Printed);
        Assert.Equal((FlightMode.Hold, true), (vehicle.Autopilot.Mode, vehicle.Autopilot.Armed));
    }

    [Fact]
    public void A_whole_mission_flies_over_a_serial_port_without_allocating()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");
        using Child cable = Child.Cable(scratch.PathOf("one"), scratch.PathOf("other"));
        using var vehicle = new LiveVehicle(Link.Open($"serial://{scratch.PathOf("one")}:921600"));
        using Child service = Start(2, "--connect", $"serial://{scratch.PathOf("other")}:921600", "--arm");

        service.ExpectExit((int)ExitCode.Yes);

        // The JIT makes an object or two of its own when code first runs. One object a second would be over 300 bytes.
        Assert.Matches(@" \d{1,2} bytes allocated, 0 collections", service.Printed);
        Assert.False(vehicle.Autopilot.Armed);
    }

    private static List<string> Drain(Socket socket, List<string> messages)
    {
        byte[] buffer = new byte[256];
        while (socket.Available > 0)
        {
            messages.Add(Encoding.UTF8.GetString(buffer, 0, socket.Receive(buffer)));
        }

        return messages;
    }

    private Child Start(double hoverSeconds, params string[] arguments) => Start(scratch.WriteHover(hoverSeconds), arguments);

    private Child Start(string plan, params string[] arguments)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "rccm-flight.dll");
        string[] common = [program, "--priority", "10", "--plan", plan];

        // Under nohup a child inherits an ignored SIGHUP, which the service rightly goes on ignoring. GNU env restores it.
        string[] command = OperatingSystem.IsLinux() ? ["env", "--default-signal=HUP", "dotnet"] : ["dotnet"];
        return new Child(new ProcessStartInfo(command[0], [.. command[1..], .. common, .. arguments])
        {
            WorkingDirectory = scratch.Folder,
            Environment = { ["NOTIFY_SOCKET"] = scratch.PathOf("notify") },
        });
    }
}
