using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Formats.Vehicles;
using Rccm.Sim;
using Rccm.Sim.Faults;
using Rccm.Sim.Winds;
using Rccm.Trials;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>The options of <c>sim</c> and <c>hil</c> that describe the vehicle, its weather and what goes wrong.</summary>
internal sealed class WorldOptions
{
    private readonly Option<string> vehicle = CommonOptions.Vehicle(VehicleFile.DefaultName);
    private readonly Option<string> wind;
    private readonly Option<double?> windBound =
        CommonOptions.Number("--wind-bound", "The most that the wind pushes, in m/s². By default, the disturbance bound.", 0, 50);

    private readonly Option<string[]> faults;
    private readonly Option<int> seed;

    public WorldOptions(string windHelp, string faultClock, string seedHelp)
    {
        wind = CommonOptions.Choice("--wind", windHelp, null, Names.All<WindKind>());
        wind.Required = false;
        faults = new("--fault")
        {
            Description = $"A fault, timed from {faultClock}: {string.Join(", ", Names.All<FaultKind>())}. May be repeated.",
            HelpName = "name@seconds[:duration][xsize]",
        };
        seed = CommonOptions.Integer("--seed", seedHelp, 1, 0, int.MaxValue);
    }

    public IEnumerable<Symbol> All => [vehicle, wind, windBound, faults, seed];

    /// <summary>Null if none was named.</summary>
    public WindKind? Wind(ParseResult arguments) => arguments.GetValue(wind) is { } name ? Names.Find<WindKind>(name) : null;

    public bool HasSeed(ParseResult arguments) => arguments.GetResult(seed) is { Implicit: false };

    public Vehicle Vehicle(ParseResult arguments) => VehicleFile.Load(arguments.GetRequiredValue(vehicle));

    public WorldSettings Apply(ParseResult arguments, WorldSettings world) => world with
    {
        Seed = arguments.GetValue(seed),
        Wind = Wind(arguments) ?? WindKind.Paper,
        WindBound = arguments.GetValue(windBound) ?? world.WindBound,
        Faults = [.. (arguments.GetValue(faults) ?? []).Select(FaultText.Parse)],
    };
}
