using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats.Certificates;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Cli.Commands.Proving;

/// <summary>What is printed of a proof of the loop that flies.</summary>
internal static class LoopOutputs
{
    private static readonly (LoopInput Input, string Words)[] Shown =
    [
        (LoopInput.Fast, "per m/s² of sudden push"), (LoopInput.Drift, "per m/s³ of changing push"),
        (LoopInput.Tilt, "per m/s² of straying tilt"),
    ];

    public static void Print(Terminal terminal, LoopClaim? loop)
    {
        if (loop is null)
        {
            return;
        }

        double[][] position = loop.Peaks[(int)LoopOutput.Position];
        terminal.Line();
        terminal.Table(
        [
            ["metres in flight, with lag and delay of", .. loop.Leads.Select(lead => $"{1000 * lead:0} ms")],
            .. Shown.Select(row => position.Select(gains => Brief(gains[(int)row.Input])).Prepend(row.Words).ToArray()),
        ]);
    }
}
