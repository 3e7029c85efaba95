namespace Rccm.Mavlink.Tests;

public class GeneratorTests
{
    [Fact]
    public void The_committed_code_is_what_the_generator_writes()
    {
        using var scratch = new Scratch();
        string generator = Path.Combine(AppContext.BaseDirectory, "Rccm.MavlinkGenerator.dll");
        ProcessRun.Of("dotnet", generator, Needs.Shared("mavlink/common.xml"), scratch.Folder).Expect(0);

        static IEnumerable<string> Contents(string folder) => Directory.GetFiles(folder).Order().Select(File.ReadAllText);
        Assert.Equal(Contents(scratch.Folder), Contents(Path.Combine(Needs.Repository, "firmware", "Rccm.Mavlink", "Generated")));
    }
}
