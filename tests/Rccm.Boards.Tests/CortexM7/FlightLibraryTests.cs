using Rccm.Boards.Export;
using Rccm.Boards.Images;
using Rccm.Boards.Images.CortexM7;
using Rccm.Companion.Links;
using Rccm.Formats;

namespace Rccm.Boards.Tests.CortexM7;

public sealed class FlightLibraryTests
{
    private static readonly Payload Mission = Payloads.Nano("flat");

    [Fact]
    public void Every_compiler_that_is_missing_is_named_with_where_to_get_it()
    {
        using var empty = new Scratch();

        string message = Refusal(() => FlightLibrary.Compile(Mission, CancellationToken.None, searchPath: empty.Folder));

        Assert.All(
            ["dotnet is not", ".NET 10 SDK", "arm-none-eabi-gcc is not", "apt install gcc-arm-none-eabi"],
            words => Assert.Contains(words, message));
    }

    [Fact]
    public void A_link_that_is_no_UART_is_refused() => Assert.Contains(
        "serial://",
        Refusal(() => FlightLibrary.Compile(Mission with { Link = LinkAddress.Parse("udpin://:0") }, CancellationToken.None)));

    [Fact]
    public void What_the_runtime_lacks_is_named_and_no_library_is_made()
    {
        Firmware.Require();
        IEnumerable<ExportedFile> sources =
            FlightLibrary.Sources(Mission).Select(file => file with { Text = file.Text.Replace("\"atan2\"", "\"lacking\"") });

        string message = Refusal(() => FlightLibrary.Compile(Mission, CancellationToken.None, sources));

        Assert.EndsWith("does not have: lacking.", message);
    }

    [Theory]
    [InlineData("", 4000)]
    [InlineData("--rate 100", 10_000)]
    public void The_header_has_the_rate_which_is_250_Hz_unless_another_is_given(string options, int micros)
    {
        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Payload payload = Mission with { Settings = ImageOptions.Settings(words, Mission.Plan, Runner.Native) };

        Assert.Contains($"#define RCCM_FLIGHT_PERIOD_MICROS {micros}\n", FlightHeader.Write(payload, 0, 0));
    }

    private static string Refusal(Action action) => Assert.Throws<InputException>(action).Message;
}
