using System.Text.RegularExpressions;
using Rccm.Boards.Images.Debian;
using Rccm.Formats;

namespace Rccm.Boards.Flashing;

/// <summary>
/// Sends a package and install.sh to a Linux board in one connection of the user's own ssh, whose keys, known hosts and
/// configuration therefore apply. The script makes every decision, so none depends on the connection staying up.
/// </summary>
internal sealed partial record SshFlasher(string Destination, string Package) : IFlasher
{
    private const int Refused = 3, ConnectionFailed = 255;

    /// <summary>Not in /tmp, which may be small or forbid programs.</summary>
    private const string Unpack =
        "d=$(mktemp -d /var/tmp/rccm.XXXXXX) && trap \"rm -rf $d\" EXIT && tar -C $d -xmf - && sh $d/install.sh";

    public ExternalTool Tool { get; init; } = new("ssh", "On Debian or Ubuntu: apt install openssh-client.");

    /// <summary>Options for ssh itself, such as a port.</summary>
    public IReadOnlyList<string> SshOptions { get; init; } = [];

    /// <summary>Goes on if no autopilot is heard. One that is heard to be armed is refused all the same.</summary>
    public bool NoAutopilot { get; init; }

    public string[] Arguments() => DestinationForm().IsMatch(Destination)
        ? [.. SshOptions, "-T", "--", Destination, $"sh -c {ShellText.Quote(Unpack + (NoAutopilot ? " no-autopilot" : ""))}"]
        : throw new InputException($"'{Destination}' is neither USER@HOST nor a serial port.");

    public IEnumerable<string> Obstacles() =>
        new[] { Tool.Missing, File.Exists(Package) ? null : $"{Package} does not exist." }.OfType<string>();

    public string Flash(Action<string> report, CancellationToken cancel)
    {
        byte[] parcel = TarFiles.Pack(
            [
                new("image.deb", ImageFile.Read(Package, DebArchive.Signature)),
                new("install.sh", EmbeddedText.Read("flash/install.sh")),
            ]);
        const string Verdict = "verdict: ";
        string? verdict = null;
        int status = Tool.Run(Arguments(), Hear, cancel, parcel);
        return (status, verdict) switch
        {
            (0, { } done) => done,
            (Refused, { } why) => throw new RefusalException(why),
            (ConnectionFailed, _) => throw new InputException(
                Destination,
                "ssh could not connect, or lost its connection. An installation that had begun is finished or undone "
                + "by the board."),
            _ => throw new InputException(Destination, $"the installer could not run there, and ended with status {status}."),
        };

        void Hear(string line)
        {
            if (line.StartsWith(Verdict, StringComparison.Ordinal))
            {
                verdict = line[Verdict.Length..];
            }
            else
            {
                report(line);
            }
        }
    }

    [GeneratedRegex(@"\A(\w[\w.-]*@)?[\w:][\w.:%-]*\z")]
    private static partial Regex DestinationForm();
}
