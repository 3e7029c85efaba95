using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Rccm.Boards.Flashing;

namespace Rccm.Boards.Tests.Flashing;

/// <summary>
/// An ssh server on loopback that admits one key, made for the test, and a client configuration that knows only it.
/// </summary>
internal sealed class LoopbackSshd : IDisposable
{
    /// <summary>An empty folder that the server needs, and that its own unit would make.</summary>
    private const string Jail = "/run/sshd";

    private readonly bool hadJail = Directory.Exists(Jail);
    private readonly Background server;
    private readonly string config;

    public LoopbackSshd(Scratch scratch)
    {
        string host = scratch.PathOf("host"), user = scratch.PathOf("user");
        int port = FreePort();
        Array.ForEach([host, user], key => ProcessRun.Of("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key).Expect(0));
        config = scratch.Write("ssh_config", $"""
            Port {port}
            IdentityFile {user}
            IdentitiesOnly yes
            IdentityAgent none
            BatchMode yes
            UserKnownHostsFile {scratch.Write("known_hosts", $"[127.0.0.1]:{port} {File.ReadAllText(host + ".pub")}")}
            """);
        string settings = scratch.Write("sshd_config", $"""
            ListenAddress 127.0.0.1:{port}
            HostKey {host}
            AuthorizedKeysFile {user}.pub
            AuthenticationMethods publickey
            StrictModes no
            PidFile none
            """);

        Directory.CreateDirectory(Jail);
        server = new Background(new(Needs.Program("sshd"), ["-D", "-e", "-f", settings]));
        Background.Until(() =>
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Any(listener => listener.Port == port));
    }

    public string Flash(string package, bool noAutopilot = false) =>
        new SshFlasher("root@127.0.0.1", package) { SshOptions = ["-F", config], NoAutopilot = noAutopilot }
            .Flash(line => TestContext.Current.TestOutputHelper?.WriteLine(line), default);

    public void Dispose()
    {
        server.Dispose();
        if (!hadJail)
        {
            Directory.Delete(Jail);
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
