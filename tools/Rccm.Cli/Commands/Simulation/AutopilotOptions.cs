using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Links;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>The options of <c>sim</c> and <c>hil</c> that describe a modelled autopilot and the link to it.</summary>
internal sealed class AutopilotOptions
{
    private readonly Option<string[]> parameters = new("--param")
    {
        Description = "Sets one of the modelled autopilot's parameters. May be repeated.",
        HelpName = "name=value",
    };

    private readonly Option<bool> stock = new("--stock-parameters")
    {
        Description = "Start from the autopilot's factory parameters, not from those of the first-flight guide.",
    };

    private readonly Option<string> odometryFrame =
        CommonOptions.Choice("--odometry-frame", "The frame of the velocity in PX4's ODOMETRY.", "ned", "ned", "body");

    private readonly Option<bool> estimatorError = new("--estimator-error")
    {
        Description = "Let the autopilot's estimate drift from the truth, as on a satellite fix.",
    };

    private readonly Option<double?> boot = CommonOptions.Number("--boot", "Seconds until the autopilot has a position.", 0, 100);
    private readonly Option<double?> delay = CommonOptions.Number("--delay", "The link's delay each way, in seconds.", 0, 0.9);
    private readonly Option<double?> jitter = CommonOptions.Number("--jitter", "The most by which that delay varies.", 0, 0.9);
    private readonly Option<double?> loss = CommonOptions.Number("--loss", "The share of packets that are lost.", 0, 1);
    private readonly Option<double?> reorder = CommonOptions.Number(
        "--reorder", "The share of packets that are overtaken.", 0, 1);
    private readonly Option<double?> corrupt = CommonOptions.Number("--corrupt", "The share of packets that are damaged.", 0, 1);
    private readonly Option<double?> baud = CommonOptions.Number(
        "--baud", "Limit the link to a serial line's speed.", 1200, 12e6);

    public IEnumerable<Option> All =>
        [parameters, stock, odometryFrame, estimatorError, boot, delay, jitter, loss, reorder, corrupt, baud];

    public AutopilotSettings Autopilot(ParseResult arguments, AutopilotKind kind)
    {
        var settings = new AutopilotSettings(kind)
        {
            Parameters = (arguments.GetValue(parameters) ?? []).Select(ParseParameter).Reverse().DistinctBy(p => p.Name)
                .ToDictionary(),
            BodyFrameVelocity = arguments.GetValue(odometryFrame) == "body",
            EstimatorError = arguments.GetValue(estimatorError) ? new(Noise: 0, Drift: 1) : default,
        };
        settings = settings with { BootSeconds = arguments.GetValue(boot) ?? settings.BootSeconds };
        return arguments.GetValue(stock) ? settings : settings.Prepared();
    }

    public LinkQuality Link(ParseResult arguments) => new()
    {
        Delay = arguments.GetValue(delay) ?? 0,
        Jitter = arguments.GetValue(jitter) ?? 0,
        Loss = arguments.GetValue(loss) ?? 0,
        Reordering = arguments.GetValue(reorder) ?? 0,
        Corruption = arguments.GetValue(corrupt) ?? 0,
        Baud = (int)(arguments.GetValue(baud) ?? 0),
    };

    /// <summary>Refuses these options where there is no modelled autopilot, since they would be ignored.</summary>
    public void RefuseAny(ParseResult arguments, string because)
    {
        if (All.FirstOrDefault(option => arguments.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} has no meaning here: {because}.");
        }
    }

    private static (string Name, double Value) ParseParameter(string text) =>
        text.Split('=') is [string name, string number] && NumberText.TryParse(number, out double value)
            ? (name.Trim().ToUpperInvariant(), value)
            : throw new InputException($"--param takes NAME=VALUE, as in GUID_OPTIONS=0, not {NumberText.Quote(text)}.");
}
