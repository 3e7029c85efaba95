using Rccm.Formats.Certificates;

namespace Rccm.Cli.Tests;

/// <summary>Certificates whose digest is intact, and on which no flight may rest.</summary>
public sealed class RefusedCertificateTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static string Inputs => Path.Combine(Needs.Repository, "tests", "Rccm.Cli.Tests", "Simulation", "Inputs");

    private static string Hover => Path.Combine(Inputs, "hover.csv");

    private string Certificate => scratch.PathOf("given.rccm.json");

    private string Output => scratch.PathOf("out");

    private string[][] Promising =>
    [
        ["plan", Hover, "-o", Output], ["check", Hover],
        .. from board in (string[])["linux-x64", "cortex-m7", "nanoframework"]
           select (string[])["image", "--board", board, "--plan", Hover, "--out", Output],
    ];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void One_that_claims_false_peak_gains_is_refused_by_whatever_makes_a_promise()
    {
        Certificate flat = CertificateFile.Load("flat");
        double[][][] peaks =
            [[.. flat.Loop!.Peaks[0].Select(row => row.Select(gain => gain / 4).ToArray())], .. flat.Loop.Peaks[1..]];
        CertificateFile.Save(CertificateFile.Seal(flat with { Loop = flat.Loop with { Peaks = peaks } }), Certificate);

        Assert.Contains("Refuted", Tool.Run("verify", Certificate).Expect(1).Output);
        Assert.All(Promising, command => AssertRefused(command, "does not prove again"));
    }

    [Fact]
    public void One_that_was_designed_in_feet_is_proved_and_flies_nowhere()
    {
        const string Cause = "gravity of 32.2";
        Tool.Run("synth", Path.Combine(Inputs, "feet.toml"), "-o", Certificate).Expect(0);

        Assert.All([.. Promising, ["sim", Hover, "-o", Output]], (string[] command) => AssertRefused(command, Cause));
        Assert.Contains(
            Cause,
            FlightProgram.Run("--check-files", "--plan", Hover, "--cert", Certificate, "--fly-uncertified").Expect(1).Error);
    }

    private void AssertRefused(string[] command, string cause)
    {
        Assert.Contains(cause, Tool.Run([.. command, "--cert", Certificate]).Expect(1).Error);
        Assert.False(File.Exists(Output) || (Directory.Exists(Output) && Directory.EnumerateFileSystemEntries(Output).Any()));
    }
}
