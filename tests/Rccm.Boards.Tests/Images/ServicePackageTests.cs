using System.Text;
using Rccm.Boards.Images;
using Rccm.Boards.Images.Debian;
using Rccm.Boards.Tests.Nano;
using Rccm.Companion.Hosting;
using Rccm.Companion.Links;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Sim.Autopilots;

namespace Rccm.Boards.Tests.Images;

/// <summary>Packages around a script that prints its arguments, in place of the binary.</summary>
public sealed class ServicePackageTests : IDisposable
{
    private static readonly FlightBinary Echo =
        new(
            LinuxBoard.Arm64,
            Encoding.ASCII.GetBytes("#!/bin/sh\nprintf '%s\\n' \"$@\"\nexit\n\0GLIBC_2.4\0GLIBC_2.34\0GLIBC_2.2.5\0"));

    private readonly Scratch scratch = new();

    [Fact]
    public void Dpkg_reads_the_package_with_its_architecture_and_the_C_library_that_the_binary_needs()
    {
        string package = LinuxImages.Write(scratch, Echo, 1);

        string fields = ProcessRun.Of(Needs.Program("dpkg-deb"), "--field", package, "Package", "Architecture", "Depends")
            .Expect(0).Output;

        Assert.Equal("Package: rccm-flight\nArchitecture: arm64\nDepends: libc6 (>= 2.34), passwd\n", fields);
    }

    [Fact]
    public void The_service_gets_the_proved_certificate_the_plan_and_each_option_as_one_word()
    {
        const string Key = "/etc/it's $HOME; a key";

        (FlightOptions options, Invocation call) = Service("--signing-key", Key);

        Assert.Equal(
            (true, OnboardCertificates.Load("flight").Digest), (call.LoadCertificate().IsProved, call.LoadCertificate().Digest));
        Assert.Equal(PlanFile.Serialize(Payloads.Hop), PlanFile.Serialize(call.LoadPlan()));
        Assert.Equal((Key, "udpout://127.0.0.1:1"), (call.Get(options.SigningKey), call.Get(options.Connect)));
    }

    [Fact]
    public void The_service_restarted_in_the_air_sends_no_setpoint()
    {
        FlightSettings packaged = Service().Call.Settings;
        var first = new SimulatedWire(Payloads.Nano("flight", new() { Arm = true }), AutopilotKind.Px4);

        // The first service dies on the plan, without handing over.
        first.OnSend = (_, frames) => first.Errors.Count < 100 ? frames : throw new OperationCanceledException();
        Assert.Throws<OperationCanceledException>(first.Fly);

        SimulatedWire second = new SimulatedWire(Payloads.Nano("flight", packaged), default) { Vehicle = first.Vehicle }.Fly();

        Assert.True(second.Vehicle.Autopilot.Armed);
        Assert.Equal((FlightOutcome.Refused, false), (second.Loop.Status.Outcome, packaged.Arm));
        Assert.DoesNotContain(second.Statuses, status => status.Commanding);
    }

    [Fact]
    public void The_unit_grants_what_its_command_asks_for_to_an_unprivileged_user()
    {
        (FlightOptions options, Invocation call) = Service();
        string[] unit = File.ReadAllLines(Directory.GetFiles(scratch.Folder, "*.service", SearchOption.AllDirectories).Single());

        Assert.True(call.Get(options.LockMemory) && call.Get(options.Priority) > 0);
        Assert.Superset(
            new HashSet<string>
            {
                "Type=notify",
                "WatchdogSec=2",
                $"LimitRTPRIO={call.Get(options.Priority)}",
                "LimitMEMLOCK=infinity",
                "User=rccm",
            },
            unit.ToHashSet());
    }

    [Fact]
    public void The_same_mission_gives_the_same_bytes_and_another_gives_another_version()
    {
        Payload payload = Payloads.Nano("flat");

        Assert.Equal(ServicePackage.Of(payload, Echo).Content, ServicePackage.Of(payload, Echo).Content);
        Assert.NotEqual(
            ServicePackage.Of(payload, Echo).Version,
            ServicePackage.Of(payload with { Link = LinkAddress.Parse("udpin://:1") }, Echo).Version);
    }

    [Theory]
    [InlineData("--arm", "would take off again")]
    [InlineData("--hold 2 --join-armed", "restarted in the air")]
    [InlineData("--fly-uncertified", "only what can be certified")]
    [InlineData("--check", "not an option")]
    [InlineData("--help", "not an option")]
    [InlineData("-- --arm", "not an option")]
    [InlineData("--from-vehicel", "--from-vehicle")]
    [InlineData("--rate 5", "from 50")]
    [InlineData("--led x", "--led needs")]
    [InlineData("--signing-key key.txt", "absolute path")]
    public void An_option_that_an_image_must_not_have_is_refused(string words, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => ImageOptions.Settings(words.Split(' '), Payloads.Hop, Runner.Linux)).Message);

    [Fact]
    public void A_binary_that_is_not_the_native_service_for_this_board_is_refused()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The launcher is an ELF file only on Linux.");
        string launcher = Path.Combine(AppContext.BaseDirectory, "rccm-flight");
        string Refusal(string path, LinuxBoard board) =>
            Assert.Throws<InputException>(() => FlightBinary.Load(path, board)).Message;

        Assert.Contains("needs .NET", Refusal(launcher, LinuxImages.ThisComputer));
        Assert.Contains(
            "not a program for", Refusal(launcher, LinuxBoard.All.Single(board => board != LinuxImages.ThisComputer)));
        Assert.Contains("no program", Refusal(scratch.Write("empty", ""), LinuxBoard.Arm64));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Runs the unit's command, and parses what reaches the binary.</summary>
    private (FlightOptions Options, Invocation Call) Service(params string[] words)
    {
        string root = LinuxImages.Unpack(LinuxImages.Write(scratch, Echo, 1, words));
        string[] command = LinuxImages.UnitCommand(root);
        var options = new FlightOptions();
        var parsed = options.Command.Parse(ProcessRun.Of(root + command[0], command[1..]).Expect(0).Output.TrimEnd().Split('\n'));
        Assert.Empty(parsed.Errors);
        return (options, new Invocation(options, parsed, new Printer(TextWriter.Null, TextWriter.Null, json: false)));
    }
}
