using System.Text.Json;
using Rccm.Companion.Hosting;
using Rccm.Control;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;

namespace Rccm.Companion.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    internal static (ExitCode Status, string Output, string Error) Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        using var stop = new StopRequest();
        return (FlightCommand.Run(arguments, output, error, stop), output.ToString(), error.ToString());
    }

    [Theory]
    [InlineData("--conect x", "Did you mean '--connect'")]
    [InlineData("--check", "--plan is needed")]
    [InlineData("--plan PLAN", "--connect is needed")]
    [InlineData("--plan missing.csv --connect udpin://:0", "no such file")]
    [InlineData("--system 1.5", "whole number from 1 to 255")]
    [InlineData("--rate NaN", "from 50 to 1000")]
    [InlineData("--check --disarmed", "cannot be used together")]
    [InlineData("--own-component 1", "must differ")]
    [InlineData("--plan PLAN --connect udpin://:0 --log-dir PLAN", "--no-log")]
    [InlineData("--plan PLAN --connect udpin://:0 --no-log --status-socket PLAN", "a socket cannot be made")]
    [InlineData("--plan PLAN --check-files --signing-key PLAN", "one line")]
    public void Bad_usage_is_status_2_with_its_cause(string line, string cause)
    {
        string plan = scratch.WriteHover(1);
        (ExitCode status, string output, string error) = Run(
            [.. line.Split(' ').Select(word => word == "PLAN" ? plan : word), "--json"]);

        Assert.Equal(ExitCode.BadInput, status);
        Assert.Contains(cause, error);
        Assert.Contains(cause, JsonDocument.Parse(output).RootElement.GetProperty("error").GetString());
        Assert.StartsWith("duration", File.ReadAllText(plan));
    }

    [Fact]
    public void The_files_are_checked_without_an_autopilot()
    {
        Assert.Equal(ExitCode.Yes, Run("--check-files", "--plan", scratch.WriteHover(1)).Status);

        string freeFall = scratch.Write("fall.csv", "duration,x^0,x^1,x^2,y^0,y^1,y^2,z^0,z^1,z^2\n1,0,0,0,0,0,0,9,0,-4\n");
        (ExitCode status, _, string error) = Run("--check-files", "--plan", freeFall);
        Assert.Equal(ExitCode.No, status);
        Assert.Contains("the thrust below the least", error);
    }

    [Fact]
    public void The_tube_is_that_of_the_plans_own_disturbance_bound_and_a_wider_one_is_warned_of()
    {
        string plan = scratch.PathOf("calm.csv");
        var terms = new PlanTerms(new(0.5)) { Loop = OnboardCertificates.Default.Loop };
        PlanFile.Save(new Trajectory([Plans.Hover(1).Piece(0)], null, terms), plan);
        static double Tube(string json) => JsonDocument.Parse(json).RootElement.GetProperty("tube_m").GetDouble();

        (_, string own, string quiet) = Run("--check-files", "--json", "--plan", plan);
        (_, string wider, string warning) = Run("--check-files", "--json", "--plan", plan, "--disturbance-bound", "1");

        Assert.InRange(Tube(wider) - Tube(own), 0.05, 0.15);
        Assert.Empty(quiet);
        Assert.Contains($"room for a tube of {Tube(own):0.000} m", warning);
    }

    [Fact]
    public void Nothing_is_armed_or_changed_without_its_flag()
    {
        var options = new FlightOptions();
        (bool, bool, bool, bool) Allowed(string line) => options.SettingsFrom(options.Command.Parse(line)) is var settings
            ? (settings.Arm, settings.SetParameters, settings.JoinArmed, settings.FlyUncertified)
            : default;

        Assert.Equal((false, false, false, false), Allowed("--check"));
        Assert.Equal((true, false, false, false), Allowed("--arm"));
        Assert.Equal((false, true, false, false), Allowed("--set-parameters"));
        Assert.Equal((false, false, true, true), Allowed("--join-armed --fly-uncertified"));
    }

    [Fact]
    public void Silence_is_not_taken_for_disarmed()
    {
        (ExitCode status, string output, _) = Run(
            "--disarmed", "--connect", "udpin://:0", "--status-socket", scratch.PathOf("none"));
        Assert.Equal((ExitCode.No, "unknown"), (status, output.Trim()));
    }
}
