using System.Net;
using System.Net.Sockets;
using Rccm.Boards.Images.Debian;
using Rccm.Boards.Tests.Images;
using Rccm.Formats;

namespace Rccm.Boards.Tests.Flashing;

/// <summary>Real packages go through a real sshd to this computer's dpkg.</summary>
[Collection(RunsAlone.Name)]
public sealed class SshFlashTests : IDisposable
{
    private readonly Machine machine = new();
    private readonly FlightBinary binary = LinuxImages.Binary(LinuxImages.ThisComputer);
    private readonly Scratch scratch = new();
    private readonly LoopbackVehicle vehicle = new();

    /// <summary>A port at which no autopilot answers.</summary>
    private readonly UdpClient silence = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly LoopbackSshd board;

    public SshFlashTests() => board = new(scratch);

    private int SilentPort => ((IPEndPoint)silence.Client.LocalEndPoint!).Port;

    [Fact]
    public void A_good_image_replaces_the_old_one_and_a_bad_one_leaves_it()
    {
        string first = Image(vehicle.Port), second = Image(vehicle.Port, "--hold", "2");
        Assert.Contains("Installed and checked", board.Flash(first));
        AssertInstalled(first);
        board.Flash(second);
        AssertInstalled(second);

        AssertRefused(
            "does not work on this board",
            LinuxImages.Write(scratch, binary with { Content = binary.Content[..9999] }, vehicle.Port));
        AssertRefused(
            "The image is for",
            LinuxImages.Write(scratch, binary with { Board = LinuxBoard.All.Single(each => each != binary.Board) }, 1));
        AssertRefused("old version was kept, because the new one failed its check: it does not hear", Image(SilentPort));

        AssertInstalled(second);
        Assert.Contains("--hold 2", File.ReadAllText("/usr/bin/rccm-service"));
        Assert.Empty(Directory.GetDirectories("/var/tmp", "rccm.*"));
    }

    [Fact]
    public void A_first_image_that_fails_its_check_is_removed_again()
    {
        // Only root can reach this key.
        string key = scratch.Write("key", new string('7', 64));

        var refusal = Assert.Throws<RefusalException>(() =>
            board.Flash(Image(SilentPort, "--signing-key", key), noAutopilot: true));

        Assert.Contains("removed again, because the new one failed its check: it cannot use", refusal.Message);
        Assert.Equal((null, false), (Machine.InstalledVersion, Machine.HasUser));
    }

    [Fact]
    public void Nothing_is_changed_while_the_vehicle_is_armed()
    {
        string first = Image(vehicle.Port), second = Image(vehicle.Port, "--hold", "2");
        board.Flash(first);
        using Background? service = Machine.StartService();
        Machine.AwaitState("disarmed");
        vehicle.Arm();
        Machine.AwaitState("armed");

        Assert.Contains("is armed", Assert.Throws<RefusalException>(() => board.Flash(second, noAutopilot: true)).Message);
        Assert.Contains("is armed", ProcessRun.Of("dpkg", "--install", second).Expect(1).Error);

        AssertInstalled(first);
    }

    [Fact]
    public void An_armed_vehicle_is_heard_with_no_service_running()
    {
        vehicle.Arm();

        AssertRefused("is armed", Image(vehicle.Port));

        Assert.Null(Machine.InstalledVersion);
    }

    [Fact]
    public void Silence_is_not_taken_for_disarmed_unless_the_user_says_so()
    {
        string image = Image(SilentPort);

        AssertRefused("may be armed", image);
        board.Flash(image, noAutopilot: true);

        AssertInstalled(image);
    }

    public void Dispose()
    {
        IDisposable[] parts = [board, silence, vehicle, scratch, machine];
        Array.ForEach(parts, part => part.Dispose());
    }

    private static void AssertInstalled(string image) =>
        Assert.Equal(Path.GetFileNameWithoutExtension(image), Machine.InstalledVersion);

    private void AssertRefused(string why, string image) =>
        Assert.Contains(why, Assert.Throws<RefusalException>(() => board.Flash(image)).Message);

    private string Image(int port, params string[] options) => LinuxImages.Write(scratch, binary, port, options);
}
