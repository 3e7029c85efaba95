using System.Text.Json;

namespace Rccm.Cli.Tests;

[Collection(RunsAlone.Name)]
public class DemoCommandTests
{
    [Fact]
    public void The_demo_flies_in_real_time_within_30_cm()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using var scratch = new Scratch();

        JsonElement result = Tool.Json(0, "demo", "--out", scratch.Folder);
        Assert.InRange(result.GetProperty("verdict").GetProperty("largest_error").GetDouble(), 0.01, 0.30);
        Assert.True(result.GetProperty("timing").GetProperty("ticks").GetInt64() > 2000);
        Assert.True(File.Exists(result.GetProperty("report").GetString()));
    }
}
