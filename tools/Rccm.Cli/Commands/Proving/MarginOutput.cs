using Rccm.Cli.Shell;
using Rccm.Synthesis.Analysis;

namespace Rccm.Cli.Commands.Proving;

/// <summary>What <c>rccm verify --vehicle</c> adds.</summary>
internal static class MarginOutput
{
    public static void Print(Terminal terminal, VehicleMargins margins)
    {
        terminal.Line();
        if (margins is { WithoutLead: { } plain, WithLead: { } led })
        {
            terminal.Line("Delay margin of the bare law, without the predictor, beyond the vehicle's own rate loop "
                + "(a linear analysis, not a proof):");
            terminal.Table(
                ["", "at a hover", "least in the envelope", "where"],
                Row("without lead", plain),
                Row($"with a lead of {Milliseconds(margins.Lead)}", led));
        }
        else
        {
            terminal.Line("The min-norm law has no linear gain, and so no delay margin can be given.");
        }

        terminal.Line(margins.PreflightLatency > 0
            ? $"With the predictor, preflight finds the loop stable up to a latency of {Milliseconds(margins.PreflightLatency)}."
            : "Preflight refuses this certificate on this vehicle at any latency.");

        // Rounded down, so that the figure shown is itself certified.
        double disturbance = Math.Floor(100 * margins.HoverDisturbance) / 100;
        terminal.Line(disturbance > 0
            ? $"A hover is certified up to a disturbance of {disturbance:0.00} m/s²."
            : "No hover is certified: the tubes do not fit in the envelope or in the vehicle's thrust, or some are not stated.");
    }

    private static string[] Row(string name, DelayMargins margins) =>
    [
        name,
        Milliseconds(margins.Hover),
        Milliseconds(margins.Least),
        $"thrust {margins.LeastAt[0]:0.0} m/s², roll {double.RadiansToDegrees(margins.LeastAt[1]):0}°, "
            + $"pitch {double.RadiansToDegrees(margins.LeastAt[2]):0}°",
    ];

    private static string Milliseconds(double seconds) => seconds < 0 ? "unstable" : $"{1000 * seconds:0} ms";
}
