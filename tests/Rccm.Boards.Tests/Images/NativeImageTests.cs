using System.Text.Json;
using Rccm.Boards.Images.Debian;
using Rccm.Sim.Geometry;

namespace Rccm.Boards.Tests.Images;

[Collection(RunsAlone.Name)]
public sealed class NativeImageTests(ITestOutputHelper output) : IDisposable
{
    private const int Attempts = 4;

    private readonly Scratch scratch = new();

    [Fact]
    public void The_arm64_package_flies_its_mission_under_emulation_without_its_peripherals()
    {
        Needs.Variable("RCCM_SYSTEM_TESTS");
        FlightBinary binary = LinuxImages.Binary(LinuxBoard.Arm64);
        for (int attempt = 1; ; attempt++)
        {
            using var vehicle = new LoopbackVehicle();
            ProcessRun run = FlyEmulated(
                LinuxImages.Write(scratch, binary, vehicle.Port, "--ina219", "4095", "--buzzer", "4095:0"));
            output.WriteLine(run.Output + run.Error);

            // On a busy computer the emulator or the simulator can stall, and the service is then right to give up.
            if (run.ExitCode == 1 && attempt < Attempts)
            {
                continue;
            }

            JsonElement summary = JsonElement.Parse(run.Expect(0).Output);
            Assert.Equal("completed", summary.GetProperty("outcome").GetString());
            Assert.InRange(summary.GetProperty("largest_error_m").GetDouble(), 0, summary.GetProperty("tube_m").GetDouble());
            Assert.Contains("warning: the INA219", run.Error);
            Assert.False(vehicle.Armed);
            Assert.InRange((vehicle.PositionNed - new Vector3D(1, 0.5, 0)).Length, 0, 0.3);
            return;
        }
    }

    [Fact]
    public void The_package_installs_runs_unprivileged_and_removes_cleanly()
    {
        using var machine = new Machine();
        FlightBinary binary = LinuxImages.Binary(LinuxImages.ThisComputer);
        using var vehicle = new LoopbackVehicle();
        ProcessRun.Of("dpkg", "--install", LinuxImages.Write(scratch, binary, vehicle.Port)).Expect(0);
        string[] files = [.. ProcessRun.Of("dpkg", "-L", "rccm-flight").Output.Split('\n').Where(path => path.Contains("rccm"))];

        Assert.Equal("", ProcessRun.Of("dpkg", "--verify", "rccm-flight").Expect(0).Output);
        Assert.Equal("", ProcessRun.Of(Needs.Program("systemd-analyze"), "verify", "rccm-flight.service").Expect(0).Error);
        Assert.Equal("enabled\n", ProcessRun.Of("systemctl", "is-enabled", "rccm-flight").Output);
        using (Machine.StartService())
        {
            Machine.AwaitState("disarmed");
        }

        ProcessRun.Of("dpkg", "--purge", "rccm-flight").Expect(0);

        Assert.Equal(7, files.Length);
        Assert.DoesNotContain(files, Path.Exists);
        Assert.Empty(Directory.GetFiles("/etc/systemd/system", "rccm*", SearchOption.AllDirectories));
        Assert.False(Machine.HasUser);
        Assert.NotEmpty(Directory.GetFiles(Machine.Logs, "flight.tlog", SearchOption.AllDirectories));
    }

    public void Dispose() => scratch.Dispose();

    private ProcessRun FlyEmulated(string package)
    {
        // The emulator's threads share locks, so all of them get priority where that is allowed.
        string priority = ProcessRun.Of("chrt", "--rr", "5", "true").ExitCode == 0 ? "chrt --rr 5" : "";
        string emulator = $"{priority} {Needs.Program("qemu-aarch64")} -L /usr/aarch64-linux-gnu -cpu cortex-a72";

        // The kernel may not know to call the emulator, so a script takes the binary's place.
        string programs = $"{LinuxImages.Unpack(package)}/usr/bin";
        ProcessRun.Of("mv", $"{programs}/rccm-flight", $"{programs}/elf").Expect(0);
        ProcessRun.Of(
            "install",
            scratch.Write("script", $"#!/bin/sh\nexec {emulator} {programs}/elf \"$@\"\n"),
            $"{programs}/rccm-flight").Expect(0);
        return ProcessRun.Of(
            $"{programs}/rccm-service", "--arm", "--timeout", "30", "--log-dir", scratch.PathOf("logs"), "--json");
    }
}
