using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Formats.Plans;
using static Rccm.Formats.Plans.StatedConditions;

namespace Rccm.Cli.Commands.Planning;

/// <summary>The options that state a flight's conditions.</summary>
internal sealed class ConditionOptions
{
    private readonly Option<double?> wind = CommonOptions.Number("--wind-speed", WindHelp, 0, FastestWind);
    private readonly Option<double?> gust = CommonOptions.Number("--gust-speed", GustHelp, 0, FastestWind);
    private readonly Option<double?> error = CommonOptions.Number("--position-error", PositionErrorHelp, 0, LargestPositionError);

    private readonly Option<double?> bound = CommonOptions.Number(
        "--disturbance-bound",
        "A push that may change at any rate, in m/s². With no wind and no bound here or in a file, it is 1.",
        LeastDisturbance,
        MostDisturbance);

    public IEnumerable<Symbol> All => [.. OfWind, error, bound];

    public IEnumerable<Symbol> OfWind => [wind, gust];

    public StatedConditions Of(ParseResult arguments) =>
        new(arguments.GetValue(bound), arguments.GetValue(wind), arguments.GetValue(gust), arguments.GetValue(error));
}
