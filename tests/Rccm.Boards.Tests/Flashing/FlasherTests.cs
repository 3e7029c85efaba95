using Rccm.Boards.Flashing;
using Rccm.Formats;

namespace Rccm.Boards.Tests.Flashing;

/// <summary>The programs that are called are scripts in a folder of the test's own.</summary>
public sealed class FlasherTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<string> printed = [];

    [Fact]
    public void Nanoff_is_asked_to_deploy_the_built_image()
    {
        string image = scratch.Write("my app.bin", "NFMRK1");
        Install("nanoff", "printf '%s\\n' \"$@\"");

        Assert.Equal("Deployed to COM9.", Nano(image).Flash(printed.Add, TestContext.Current.CancellationToken));

        Assert.Equal(["--nanodevice", "--deploy", "--serialport", "COM9", "--image", image], printed);
    }

    [Fact]
    public void A_failure_of_nanoff_is_passed_on()
    {
        Install("nanoff", "echo no device >&2; exit 9");

        Assert.Contains("status 9", Failure<RefusalException>(Nano(scratch.Write("app.bin", "NFMRK1"))));
        Assert.Equal(["no device"], printed);
    }

    [Fact]
    public void A_missing_tool_or_image_says_how_to_get_it()
    {
        string message = Failure<InputException>(Nano(ImageFile.Deployment(scratch.Folder)));

        Assert.Contains("dotnet tool install -g nanoff", message);
        Assert.Contains("Build the Rccm.Nano.sln", message);
        Assert.Contains("openssh-client", Failure<InputException>(Ssh("pi@board")));
    }

    [Fact]
    public void A_file_that_is_no_image_is_never_deployed()
    {
        Install("nanoff", "echo ran");

        Assert.Contains("not an image", Failure<InputException>(Nano(scratch.Write("app.bin", "MZ"))));
        Assert.Empty(printed);
    }

    [Theory]
    [InlineData("exit 255", "could not connect")]
    [InlineData("exit 0", "could not run")]
    public void A_connection_that_ends_without_a_verdict_is_no_success(string script, string expected)
    {
        Install("ssh", script);

        Assert.Contains(expected, Failure<InputException>(Ssh("pi@board")));
    }

    [Theory]
    [InlineData("-V")]
    [InlineData("pi@board name")]
    [InlineData("pi@")]
    [InlineData("")]
    public void What_is_not_a_host_never_reaches_ssh(string destination)
    {
        Install("ssh", "echo ran");

        Assert.Contains("neither USER@HOST", Failure<InputException>(Ssh(destination)));
        Assert.Empty(printed);
    }

    public void Dispose() => scratch.Dispose();

    private string Failure<T>(IFlasher flasher)
        where T : Exception => Assert.Throws<T>(() => flasher.Flash(printed.Add, TestContext.Current.CancellationToken)).Message;

    private NanoFlasher Nano(string image)
    {
        var flasher = new NanoFlasher("COM9", image);
        return flasher with { Tool = flasher.Tool with { SearchPath = scratch.Folder } };
    }

    private SshFlasher Ssh(string destination)
    {
        var flasher = new SshFlasher(destination, scratch.Write("image.deb", "!<arch>\ndebian-binary"));
        return flasher with { Tool = flasher.Tool with { SearchPath = scratch.Folder } };
    }

    /// <summary>Copied by another process: a file that this one had open for writing can be too busy to run.</summary>
    private void Install(string name, string script) =>
        ProcessRun.Of(Needs.Program("install"), scratch.Write("script", $"#!/bin/sh\n{script}\n"), scratch.PathOf(name))
            .Expect(0);
}
