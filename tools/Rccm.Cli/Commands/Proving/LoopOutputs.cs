using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats.Certificates;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Cli.Commands.Proving;

/// <summary>What is printed of a certificate's claims about its loop.</summary>
internal static class LoopOutputs
{
    private static readonly (LoopInput Input, string Words)[] Shown =
    [
        (LoopInput.Fast, "per m/s² of sudden disturbance"), (LoopInput.Drift, "per m/s³ of changing disturbance"),
        (LoopInput.Tilt, "per m/s² of straying tilt"),
    ];

    public static void Print(Terminal terminal, LoopClaim? loop)
    {
        if (loop is null)
        {
            return;
        }

        double[][] position = loop.Peaks[(int)ClaimedOutput.Position];
        terminal.Line();
        terminal.Table(
        [
            ["metres in its own loop, with an exact lag and delay of", .. loop.Leads.Select(lead => $"{1000 * lead:0} ms")],
            .. Shown.Select(row => position.Select(gains => Brief(gains[(int)row.Input])).Prepend(row.Words).ToArray()),
        ]);
    }
}
