using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Rccm.Cli.Tests;

/// <summary>The commands of the first-flight page, as a shell runs them. One for a serial port only checks its files.</summary>
[Collection(RunsAlone.Name)]
public sealed partial class FirstFlightPageTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void They_lead_to_a_certified_flight(bool onSitl)
    {
        Needs.Variable(onSitl ? SitlAutopilots.ArduPilotVariable : "RCCM_LONG_TESTS");
        using var network = new SitlNetwork();
        Directory.CreateSymbolicLink(Path.Combine(network.Folder, "examples"), Path.Combine(Needs.Repository, "examples"));
        string page = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "first-flight.md"));
        string[] commands = [.. Blocks().Matches(page).SelectMany(block => block.Groups[1].Value.Split('\n'))];
        static string Script(IEnumerable<string> lines) =>
            string.Join('\n', lines).Replace("rccm-flight", "flight").Replace(
                "--connect serial", "--check-files --connect serial");
        ProcessStartInfo Shell(IEnumerable<string> lines) => network.Command(Needs.Program("sh"), "-ec", $$"""
            rccm() { dotnet '{{AppContext.BaseDirectory}}rccm.dll' "$@"; }
            flight() { dotnet '{{AppContext.BaseDirectory}}rccm-flight.dll' "$@"; }
            {{Script(lines)}}
            """);
        _ = onSitl ? network.StartArduCopter() : network.Start(Shell([StandIn().Match(page).Value]));

        ProcessRun run = ProcessRun.Of(Shell(commands));

        output.WriteLine(run.Output + run.Error);
        run.Expect(0);
        Assert.Contains("rccm: certified", run.Error);
        Assert.True(File.Exists(Path.Combine(network.Folder, "yard", "flight.html")));
    }

    [GeneratedRegex(@"```sh\n(.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex("rccm hil [^`]*")]
    private static partial Regex StandIn();
}
