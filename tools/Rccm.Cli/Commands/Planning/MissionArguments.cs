using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Planning.Missions;

namespace Rccm.Cli.Commands.Planning;

/// <summary>The options that say what a mission's file leaves open.</summary>
internal sealed class MissionArguments
{
    private readonly Option<bool> relativeHeights = new("--relative-heights")
    {
        Description = "Take a mission's heights above sea level, or above the terrain, as heights above home.",
    };

    private readonly Option<double?> homeAltitude = CommonOptions.Number(
        "--home-altitude", "Metres above sea level at a mission's home, in place of what its file says.", -500, 9000);

    private readonly Option<double?> returnHeight = CommonOptions.Number(
        "--return-height", "The metres to which a mission's return climbs. By default 15 for ArduPilot and 30 for PX4.", 0, 3000);

    private readonly Option<int> flight =
        CommonOptions.Integer("--flight", "Which flight to take, of a mission that lands and takes off again.", 1, 1, 10_000);

    public MissionArguments() => flight.DefaultValueFactory = null;

    public IEnumerable<Symbol> All => [relativeHeights, homeAltitude, returnHeight, flight];

    public MissionOptions Read(ParseResult arguments) => new()
    {
        RelativeHeights = arguments.GetValue(relativeHeights),
        HomeAltitude = arguments.GetValue(homeAltitude),
        ReturnHeight = arguments.GetValue(returnHeight),
        Flight = arguments.GetResult(flight) is null ? null : arguments.GetValue(flight),
    };
}
