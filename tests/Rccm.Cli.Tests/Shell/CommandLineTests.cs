using System.Globalization;
using System.Text.Json;
using Rccm.Cli.Shell;

namespace Rccm.Cli.Tests.Shell;

public sealed class CommandLineTests
{
    public static TheoryData<string> Names => [.. CommandLine.Commands().Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_command_has_help_with_an_example_that_parses(string name)
    {
        string[] examples = [.. Tool.Run(name, "--help").Expect(0).Output.Split('\n')
            .Where(line => line.StartsWith($"  rccm {name}", StringComparison.Ordinal))
            .Where(line => !line.Contains("[options]"))];

        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
            Assert.Empty(CommandLine.UsageErrors(example.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..])));
    }

    [Theory]
    [InlineData("verfy flight", "Did you mean 'verify'?")]
    [InlineData("verify flight --refin", "Did you mean '--refine'?")]
    [InlineData("verify", "rccm verify --help")]
    [InlineData("verify flihgt", "Did you mean 'flight'?")]
    [InlineData("verify no-such.rccm.json", "no-such.rccm.json: there is no such file.")]
    public void A_mistake_exits_2_with_its_cause_and_no_trace(string line, string cause)
    {
        ProcessRun run = Tool.Run(line.Split(' ')).Expect(2);

        Assert.Contains(cause, run.Error);
        Assert.DoesNotContain("   at ", run.Error);
        Assert.Empty(run.Output);
    }

    [Fact]
    public void A_failure_under_json_is_still_one_object() =>
        Assert.Contains("no such file", Tool.Json(2, "report", "no-such.csv").GetProperty("error").GetString());

    [Fact]
    public void Init_writes_files_that_plan_and_fly_certified()
    {
        using var scratch = new Scratch();
        Tool.Run("init", scratch.Folder).Expect(0);
        string[] vehicle = ["--vehicle", scratch.PathOf("vehicle.toml")];

        Tool.Run(["plan", scratch.PathOf("scene.toml"), "-o", scratch.PathOf("plan.csv"), .. vehicle]).Expect(0);
        ProcessRun flown = Tool.Run(["sim", scratch.PathOf("plan.csv"), "--wind", "paper", "--out", scratch.Folder, .. vehicle])
            .Expect(0);

        Assert.DoesNotContain('\u001b', flown.Output + flown.Error);
        Assert.True(JsonElement.Parse(File.ReadAllText(scratch.PathOf("run.json"))).GetProperty("verdict")
            .GetProperty("certified").GetBoolean());
    }

    [Fact]
    public void Init_overwrites_nothing()
    {
        using var scratch = new Scratch();
        string mine = scratch.Write("scene.toml", "# mine");

        Assert.Contains("exists already", Tool.Run("init", scratch.Folder).Expect(2).Error);
        Assert.Equal([mine], Directory.GetFiles(scratch.Folder));
        Assert.Equal("# mine", File.ReadAllText(mine));
    }

    [Fact]
    public void Files_and_output_are_the_same_under_a_decimal_comma_locale()
    {
        using var scratch = new Scratch();
        string Check() => Tool.Run("check", scratch.Write("plan.csv", "duration,x^0,y^0,z^0\n1.5,0.25,0,1\n")).Expect(0).Output;
        string expected = Check();
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NumberGroupSeparator) = (",", ".");

        CultureInfo.CurrentCulture = comma;

        Assert.Equal(expected, Check());
        Assert.Contains("1.5", expected);
    }
}
