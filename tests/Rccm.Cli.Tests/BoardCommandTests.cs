using System.Text.Json;
using Rccm.Formats.Certificates;

namespace Rccm.Cli.Tests;

public sealed class BoardCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Output => scratch.PathOf("out");

    [Fact]
    public void A_nanoFramework_image_carries_the_plan_and_options_and_a_dry_run_names_its_binary()
    {
        string plan = scratch.Write("plan.csv", "duration,x^0,y^0,z^0\n7,0,0,2\n");

        JsonElement image = Tool.Json(0, "image", "--board", "nanoframework", "--plan", plan, "--system", "7", "--out", Output);
        ProcessRun flash = Tool.Run("flash", "COM9", "--image", Output, "--dry-run").Expect(0);

        Assert.Equal(7, image.GetProperty("plan_s").GetDouble());
        Assert.True(File.Exists(image.GetProperty("path").GetString()));
        string mission = File.ReadAllText(Path.Combine(Output, "Rccm.Nano", "ExportedMission.cs"));
        Assert.Contains("TargetSystem = 7,", mission);
        Assert.Contains("Arm = false,", mission);
        Assert.Contains("Period = 0.02d,", mission);
        Assert.Matches(@"^nanoff --nanodevice --deploy --serialport COM9 --image .*Rccm\.Nano\.bin", flash.Output);
        Assert.Contains("does not exist. Build", flash.Error);
    }

    [Theory]
    [InlineData("linux-arm64")]
    [InlineData("cortex-m7")]
    [InlineData("nanoframework")]
    public void An_edited_certificate_gives_no_image(string board)
    {
        Certificate proved = CertificateFile.Load("flight");
        CertificateFile.Save(proved with { Mu = proved.Mu / 2 }, scratch.PathOf("edited.rccm.json"));

        ProcessRun run = Tool.Run("image", "--board", board, "--cert", scratch.PathOf("edited.rccm.json"), "--out", Output)
            .Expect(1);

        Assert.Contains("digest", run.Error);
        Assert.False(Path.Exists(Output));
    }

    [Theory]
    [InlineData("duration,x^0,x^1,x^2,y^0,z^0\n1,0,0,20,0,2\n")]
    [InlineData("duration,x^0,y^0,z^0,disturbance_bound\n7,0,0,2,10\n")]
    public void A_plan_that_does_not_close_at_the_disturbance_bound_gives_no_image(string plan)
    {
        string path = scratch.Write("plan.csv", plan);

        ProcessRun run = Tool.Run("image", "--board", "linux-x64", "--plan", path, "--out", Output).Expect(1);

        Assert.Contains("No image was written", run.Error);
        Assert.False(Path.Exists(Output));
    }

    [Fact]
    public void An_image_claims_the_tube_that_its_plan_has_room_for_and_no_wider_one()
    {
        string plan = scratch.Write("plan.csv", "duration,x^0,y^0,z^0,disturbance_bound\n7,0,0,2,0.5\n");
        string[] command = ["image", "--board", "nanoframework", "--plan", plan, "--out", Output];

        Assert.Contains("may reach its obstacles", Tool.Run([.. command, "--disturbance-bound=1"]).Expect(1).Error);
        Tool.Run(command).Expect(0);

        string mission = File.ReadAllText(Path.Combine(Output, "Rccm.Nano", "ExportedMission.cs"));
        Assert.Contains("Conditions = new FlightConditions(0.5d,", mission);
        Assert.Contains("new PlanTerms(new FlightConditions(0.5d,", mission);
    }

    [Fact]
    public void An_image_cannot_be_made_to_arm_by_itself() =>
        Assert.Contains("take off again", Tool.Run("image", "--board", "linux-x64", "--arm", "--out", Output).Expect(2).Error);

    [Theory]
    [InlineData("linux-x64", "--native-loop", "--native-loop is for --board nanoframework")]
    [InlineData("cortex-m7", "--connect=udpin://:14540", "over a UART")]
    [InlineData("cortex-m7", "--led=17", "not an option that this board's image can have")]
    public void An_option_that_does_not_suit_the_board_is_refused(string board, string option, string cause) =>
        Assert.Contains(cause, Tool.Run("image", "--board", board, option, "--out", Output).Expect(2).Error);

    [Theory]
    [InlineData("pi@127.0.0.1")]
    [InlineData("/dev/ttyACM0")]
    public void Flashing_a_library_says_that_it_needs_a_firmware(string target)
    {
        scratch.Write("librccm.a", "!<arch>\n");

        Assert.Contains("into a firmware", Tool.Run("flash", target, "--image", scratch.Folder, "--dry-run").Expect(2).Error);
    }

    [Fact]
    public void Flashing_a_folder_without_a_package_says_how_to_make_one() =>
        Assert.Contains("rccm image", Tool.Run("flash", "pi@127.0.0.1", "--image", scratch.Folder, "--dry-run").Expect(2).Error);

    public void Dispose() => scratch.Dispose();
}
