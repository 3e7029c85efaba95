namespace Rccm.Boards.Tests.Images;

/// <summary>This computer standing in for a board. Tests change it only when asked to, and leave it as they found it.</summary>
internal sealed class Machine : IDisposable
{
    public const string Logs = "/var/log/rccm", Runtime = "/run/rccm";

    public Machine()
    {
        Needs.Variable("RCCM_SYSTEM_TESTS");
        Assert.True(Environment.IsPrivilegedProcess, "RCCM_SYSTEM_TESTS needs root.");
        Assert.False(
            HasUser || Path.Exists(Logs) || Path.Exists(Runtime),
            "rccm-flight is or was installed here, and the tests will not touch it.");
    }

    public static bool HasUser => ProcessRun.Of("getent", "passwd", "rccm").ExitCode == 0;

    /// <summary>Null unless the package is fully installed.</summary>
    public static string? InstalledVersion =>
        ProcessRun.Of("dpkg-query", "-W", "-f=${db:Status-Status} ${Version}", "rccm-flight").Output.Split(' ')
            is ["installed", string version]
            ? version
            : null;

    /// <summary>Starts the installed service as its user. Where systemd runs, it has done so already.</summary>
    public static Background? StartService()
    {
        Background? service = null;
        if (!Directory.Exists("/run/systemd/system"))
        {
            ProcessRun.Of("install", "-d", "-o", "rccm", Logs, Runtime).Expect(0);
            service = new Background(new("runuser", ["-u", "rccm", "--", .. LinuxImages.UnitCommand("")]));
        }

        Background.Until(() => File.Exists($"{Runtime}/status"));
        return service;
    }

    public static void AwaitState(string state) => Background.Until(
        () => ProcessRun.Of("rccm-service", "--disarmed", "--status-socket", $"{Runtime}/status").Output.Trim() == state);

    public void Dispose()
    {
        ProcessRun.Of("rm", "-rf", Runtime).Expect(0);
        ProcessRun.Of("dpkg", "--purge", "rccm-flight").Expect(0);
        ProcessRun.Of("rm", "-rf", Logs).Expect(0);
    }
}
