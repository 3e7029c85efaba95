using System.Text.Json;
using Rccm.Boards.Images.Debian;

namespace Rccm.Boards.Tests.Images;

[Collection(LinuxImages.Collection)]
public sealed class NativeImageTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_arm64_package_flies_its_mission_under_emulation_without_its_peripherals()
    {
        Needs.Variable("RCCM_SYSTEM_TESTS");
        string qemu = Needs.Program("qemu-aarch64");
        FlightBinary binary = LinuxImages.Binary(LinuxBoard.Arm64);
        using var vehicle = new LoopbackVehicle();
        string root = LinuxImages.Unpack(LinuxImages.Write(scratch, binary, vehicle.Port, "--ina219", "4095", "--buzzer", "4095:0"));

        // The kernel may not know to call the emulator, so a script takes the binary's place.
        string program = $"{root}/usr/bin/rccm-flight";
        ProcessRun.Of("cp", program, $"{program}.elf").Expect(0);
        File.WriteAllText(program, $"#!/bin/sh\nexec {qemu} -L /usr/aarch64-linux-gnu -cpu cortex-a72 \"$0.elf\" \"$@\"\n");
        ProcessRun run = ProcessRun.Of($"{root}/usr/bin/rccm-service", "--arm", "--priority", "20", "--log-dir", scratch.PathOf("logs"), "--json");

        output.WriteLine(run.Expect(0).Output);
        JsonElement summary = JsonElement.Parse(run.Output);
        Assert.Equal("completed", summary.GetProperty("outcome").GetString());
        Assert.Contains("warning: the INA219", run.Error);
        Assert.False(vehicle.Armed);
        Assert.InRange((vehicle.PositionNed - new Sim.Geometry.Vector3D(1, 0.5, 0)).Length, 0, 0.3);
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
}
