using System.CommandLine;
using Rccm.Calibration;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Sim;
using Rccm.Sim.Faults;
using Rccm.Sim.Geometry;
using Rccm.Sim.Residuals;
using Rccm.Sim.Winds;
using Rccm.Trials;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>The options of <c>sim</c> and <c>hil</c> that describe the vehicle, its weather and what goes wrong.</summary>
internal sealed class WorldOptions
{
    private readonly Option<string> vehicle = CommonOptions.Vehicle(VehicleFile.DefaultName);
    private readonly Option<string> wind;
    private readonly Option<double?> windBound =
        CommonOptions.Number(
            "--wind-bound", "Blow a push of up to this many m/s² (not m/s), in place of the stated wind.", 0, 50);

    private readonly Option<string> replay = new("--replay")
    {
        Description =
            "Give the vehicle and its estimate the residuals of a real flight (.ulg, .bin or .tlog), repeated as needed.",
        HelpName = "log",
    };

    private readonly Option<string[]> faults;
    private readonly Option<int> seed;

    public WorldOptions(string windHelp, string faultClock, string seedHelp)
    {
        wind = new("--wind")
        {
            Description = $"{windHelp} Or a file with the columns t,wx,wy,wz, in seconds and in m/s² north, east and down.",
            HelpName = $"{string.Join('|', Names.All<WindKind>())}|file",
        };
        faults = new("--fault")
        {
            Description = $"A fault, timed from {faultClock}: {string.Join(", ", Names.All<FaultKind>())}. May be repeated.",
            HelpName = "name@seconds[:duration][xsize]",
        };
        seed = CommonOptions.Integer("--seed", seedHelp, 1, 0, int.MaxValue);
    }

    public IEnumerable<Symbol> All => [vehicle, wind, windBound, replay, faults, seed];

    /// <summary>Null if no kind was named.</summary>
    public WindKind? Wind(ParseResult arguments) => arguments.GetValue(wind) is { } name ? Names.Find<WindKind>(name) : null;

    public bool HasSeed(ParseResult arguments) => arguments.GetResult(seed) is { Implicit: false };

    /// <summary>Refuses a replay where there is no modelled estimate to give it to.</summary>
    public void RefuseReplay(ParseResult arguments, string because)
    {
        if (arguments.GetValue(replay) is not null)
        {
            throw new InputException($"--replay has no meaning here: {because}.");
        }
    }

    public Vehicle Vehicle(ParseResult arguments) => VehicleFile.Load(arguments.GetRequiredValue(vehicle));

    public WorldSettings Apply(ParseResult arguments, WorldSettings world, Terminal terminal) => world with
    {
        Seed = arguments.GetValue(seed),
        Wind = Wind(arguments) ?? WindKind.Paper,
        WindBound = arguments.GetValue(windBound) ?? world.WindBound,
        Air = arguments.GetValue(windBound) is null ? world.Air : null,
        Recording = arguments.GetValue(wind) is { } path && Wind(arguments) is null ? Recording(path, arguments, terminal) : null,
        Faults = [.. (arguments.GetValue(faults) ?? []).Select(FaultText.Parse)],
        Replay = arguments.GetValue(replay) is { } log ? Residuals(log, world.Vehicle) : null,
    };

    private static ResidualRecord Residuals(string log, Vehicle vehicle)
    {
        static Vector3D[] Plain(Vec3[] samples) => [.. samples.Select(each => each.ToSim())];

        FlightResiduals read = FlightResiduals.Read(log, vehicle);
        return ResidualRecord.Of(log, read.Step, Plain(read.DisturbanceNed), Plain(read.OffsetNed), Plain(read.RateNed));
    }

    private RecordedWind Recording(string path, ParseResult arguments, Terminal terminal) =>
        !Path.Exists(path) && !Path.HasExtension(path)
            ? throw new InputException($"--wind cannot be '{path}'. {Suggestion.For(path, Names.All<WindKind>())}")
        : arguments.GetValue(windBound) is not null
            ? throw new InputException("--wind-bound has no meaning for a wind from a file, which is blown as it is.")
        : RecordedWind.Parse(TextFile.Read(path), path, terminal.Warn);
}
