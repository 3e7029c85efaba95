#if !NANOFRAMEWORK && !CORTEX_M
using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.CompilerServices;

namespace Rccm.Control;

/// <summary>
/// The vehicles of one axis as a grid, and the bound on all that lie between its nodes. Each uncertain parameter multiplies one
/// signal s of the loop and feeds it back at one place e. So the second derivative of a response from i to o is twice the three
/// responses i → s, e → s and e → o in a row, and in the middle of a cell of half-width δ the response misses its interpolation
/// by at most
/// <code>δ² · G(o, e) · G(s, e) · G(s, i)</code>
/// where G is the largest peak gain of any vehicle. That bounds G in terms of itself. If some table exceeds what it thus leads
/// to, then no gain can reach it on the way from a node to any other vehicle. So the loop is stable on them all, and the table
/// bounds its gains.
/// </summary>
internal sealed class AxisGrid
{
    /// <summary>The cells are sized to bring δ·G(s, e) down to this, which leaves a remainder of a few percent.</summary>
    private const double CellGain = 0.16;

    /// <summary>This keeps the work bounded whatever a file says. Cells that it leaves too wide fail the proof.</summary>
    private const int MostNodes = 1200;

    /// <summary>Each trial table is this much more than what the last one led to.</summary>
    private const double Headroom = 1.002;

    private const int MostTrials = 30;

    /// <summary>Of the lag, the dead time, the gain and drag.</summary>
    private static readonly (int Signal, Probe Entry)[] Paths =
    [
        (Responses.Drive, Probe.Command), (Responses.Slew, Probe.Rate),
        (Responses.Force, Probe.Fast), (Responses.Speed, Probe.Fast),
    ];

    private readonly double[][] values;
    private readonly double[] halfCells;

    /// <param name="range">The vehicles.</param>
    /// <param name="roughGains">A table of peak gains, such as that of the corners, by which the cells are sized.</param>
    public AxisGrid(AxisRange range, double[] roughGains)
    {
        // A lag's signal is scaled by the lag itself, so its cells are even in the logarithm.
        double[] spans =
            [Math.Log(range.Lag.High / range.Lag.Low), 0, range.Gain.High - range.Gain.Low, range.Drag.High - range.Drag.Low];
        double[] needs = [.. spans.Zip(Paths, (span, path) => span * roughGains[Responses.Cell(path.Signal, path.Entry)] / 2)];
        double[] Cells(double cellGain) => [.. needs.Select(need => Math.Ceiling(need / cellGain))];
        double NodeCount(double[] counts) => counts.Aggregate((double)range.Latenesses.Length, (n, each) => n * (each + 1));
        double[] cells = Cells(CellGain);
        for (double gain = CellGain; gain < 1 && NodeCount(cells) > MostNodes;)
        {
            cells = Cells(gain *= 1.1);
        }

        cells = [.. cells.Select(count => Math.Min(count, MostNodes / 100.0 * 3))];
        values =
        [
            [.. Evenly(new(Math.Log(range.Lag.Low), Math.Log(range.Lag.High)), cells[0]).Select(Math.Exp)], range.Latenesses,
            Evenly(range.Gain, cells[2]), Evenly(range.Drag, cells[3]),
        ];
        halfCells =
        [
            .. values.Select((each, parameter) =>
                each.Zip(each.Skip(1), (low, high) => (high - low) / 2 / (parameter == 0 ? low : 1)).DefaultIfEmpty().Max()),
        ];
        Nodes = [.. range.Nodes(values[0], values[1], values[2], values[3])];
    }

    /// <summary>The last parameter varies fastest.</summary>
    public IReadOnlyList<TrueAxis> Nodes { get; }

    /// <summary>A table that bounds the peak gains of every vehicle, given those of each node. Null if none is found.</summary>
    public double[]? Bound(double[][] nodeGains)
    {
        double[] table = Between(nodeGains, new double[nodeGains[0].Length]);
        for (int trial = 0; trial < MostTrials; trial++)
        {
            table = Array.ConvertAll(table, gain => Headroom * gain);
            double[] next = Between(nodeGains, table);
            if (next.Zip(table).All(pair => pair.First < pair.Second || pair.First == 0))
            {
                return next;
            }

            table = next;
        }

        return null;
    }

    /// <summary>
    /// The most by which a response can miss its interpolation, as a peak gain, under the table of <see cref="Bound"/>.
    /// </summary>
    public double Remainder(double[] bound, int signal, Probe probe) =>
        Enumerable.Range(0, Paths.Length).Sum(parameter => Remainder(bound, parameter, signal, probe));

    /// <summary>The most that some norm of the interpolated response, plus the remainder there, can be on any vehicle.</summary>
    /// <param name="nodeNorms">By node, a table of that norm.</param>
    /// <param name="bound">The table of <see cref="Bound"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Between(double[][] nodeNorms, double[] bound)
    {
        double[] table = new double[bound.Length], norms = new double[nodeNorms.Length];
        for (int signal = 0; signal < Responses.Signals; signal++)
        {
            for (Probe probe = 0; probe <= Probe.Rate; probe++)
            {
                int cell = Responses.Cell(signal, probe), left = norms.Length;
                for (int node = 0; node < left; node++)
                {
                    norms[node] = nodeNorms[node][cell];
                }

                // Each line of the grid gives way to its largest value, one parameter after another.
                for (int parameter = values.Length - 1; parameter >= 0; parameter--)
                {
                    (int count, double remainder) = (values[parameter].Length, Remainder(bound, parameter, signal, probe));
                    left /= count;
                    for (int line = 0; line < left; line++)
                    {
                        norms[line] = Highest(norms.AsSpan(line * count, count), remainder);
                    }
                }

                table[cell] = norms[0];
            }
        }

        return table;
    }

    /// <summary>
    /// A norm is convex, so a share t across a cell it is at most the chord plus 4·t·(1 − t) times the remainder.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Highest(Span<double> line, double remainder)
    {
        double highest = line[0];
        for (int i = 1; i < line.Length; i++)
        {
            double bulge = (4 * remainder) - Math.Abs(line[i] - line[i - 1]);
            highest = Math.Max(highest, Math.Max(line[i], line[i - 1]) + (bulge > 0 ? bulge * bulge / (16 * remainder) : 0));
        }

        return highest;
    }

    private static double[] Evenly(Extent range, double cells) =>
        [.. Enumerable.Range(0, (int)cells).Select(i => double.Lerp(range.Low, range.High, i / cells)), range.High];

    private double Remainder(double[] bound, int parameter, int signal, Probe probe)
    {
        // The slow disturbance is cancelled by a thrust that depends on the gain. Measured in that thrust, it does not.
        (int s, Probe e) = Paths[parameter];
        double scale = probe == Probe.Drift ? values[2][^1] / values[2][0] : 1;
        return scale * halfCells[parameter] * halfCells[parameter]
            * bound[Responses.Cell(signal, e)] * bound[Responses.Cell(s, e)] * bound[Responses.Cell(s, probe)];
    }
}
#endif
