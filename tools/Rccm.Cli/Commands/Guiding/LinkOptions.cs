using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Formats.Telemetry;

namespace Rccm.Cli.Commands.Guiding;

/// <summary>The options of the commands that speak to a vehicle.</summary>
internal sealed class LinkOptions
{
    private readonly Option<int> system = CommonOptions.Integer("--system", "The vehicle's MAVLink system.", 1, 1, 255);
    private readonly Option<string> key = new("--signing-key")
    {
        Description = "Sign every frame with this key, and accept only frames signed with it.",
        HelpName = "file",
    };

    public IEnumerable<Symbol> All => [system, key];

    public byte System(ParseResult arguments) => (byte)arguments.GetValue(system);

    public string? KeyPath(ParseResult arguments) => arguments.GetValue(key);

    public byte[]? Key(ParseResult arguments) => KeyPath(arguments) is { } path ? SigningKeyFile.Load(path) : null;
}
