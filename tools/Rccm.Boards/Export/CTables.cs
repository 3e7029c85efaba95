using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Rccm.Control;
using Rccm.Formats;

namespace Rccm.Boards.Export;

/// <summary>
/// The two generated files of the C law. Their tables are taken from the managed law, so the two cannot drift apart.
/// </summary>
internal sealed class CTables
{
    private const int ItemsPerLine = 8;

    private readonly OnboardCertificate certificate;
    private readonly MetricData data;
    private readonly IntegralLaw law;

    public CTables(OnboardCertificate certificate)
    {
        this.certificate = certificate;
        data = certificate.Metric!;
        law = new IntegralLaw(data);
        Source = WriteSource();
        Fingerprint = BinaryPrimitives.ReadUInt32BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(Source)));
    }

    /// <summary>rccm_tables.c.</summary>
    public string Source { get; }

    /// <summary>Identifies the tables, so that an application can tell which ones its firmware holds.</summary>
    public uint Fingerprint { get; }

    /// <summary>rccm_certificate.h.</summary>
    public string Header => $$"""
        /* Written by "rccm export". Do not edit: the guarantee was proved for these numbers. */
        #ifndef RCCM_CERTIFICATE_H
        #define RCCM_CERTIFICATE_H

        #define RCCM_PROVED {{(certificate.IsProved ? 1 : 0)}}
        #define RCCM_DIGEST "{{certificate.Digest}}"
        #define RCCM_FINGERPRINT 0x{{Fingerprint:x8}}u

        #define RCCM_GRAVITY {{Float(certificate.Gravity)}} /* m/s^2 */
        #define RCCM_POSITION_GAIN {{Float(certificate.PositionGain)}} /* the tube's radius in m, per m/s^2 of disturbance */
        #define RCCM_ENERGY_GAIN {{Float(certificate.Mu / certificate.Lambda)}} /* mu / lambda */

        #define RCCM_STATES {{data.States.Length}}
        #define RCCM_INPUTS {{data.Inputs.Length}}
        #define RCCM_VARIABLES {{data.Variables.Length}} /* the states that the metric depends on */
        #define RCCM_MONOMIALS {{Metric.Basis.Count}}
        #define RCCM_GAIN_PARTS {{data.Y.Length}} /* Y_0, and one more for each input if the gain is rate-scheduled */
        #define RCCM_NODES {{Lanes.Count}}
        #define RCCM_BENDS {{Grid.Bends.Length}} /* Chebyshev terms for each variable, besides the straight line */

        /* The search ends when a step promises less than this share of the energy, or at the cap. */
        #define RCCM_TOLERANCE {{Float(Geodesic.Tolerance)}}
        #define RCCM_NEGLIGIBLE_ENERGY {{Float(Geodesic.NegligibleEnergy)}}
        #define RCCM_MAX_EVALUATIONS {{Geodesic.DefaultMaxEvaluations}}

        /* The integral law ends when no input moves by more than this share of its range, or at the cap. */
        #define RCCM_INPUT_TOLERANCE {{Float(IntegralLaw.Tolerance)}}
        #define RCCM_MAX_PASSES {{IntegralLaw.MaxPasses}}

        #define RCCM_HUGE {{Float(Extent.Huge)}} /* stands for no limit */

        #endif

        """;

    private PolynomialMetric Metric => law.Geodesic.Path.Metric;

    private ChebyshevGrid Grid => law.Geodesic.Path.Grid;

    private static string Float(double value)
    {
        string text = ((float)value).ToString("R", CultureInfo.InvariantCulture).ToLowerInvariant();
        return text.AsSpan().ContainsAny('.', 'e') ? text + "f" : text + ".0f";
    }

    private static string List(IEnumerable<string> items, int perLine = ItemsPerLine) =>
        "{\n" + string.Concat(items.DefaultIfEmpty("0").Chunk(perLine).Select(line => $"    {string.Join(", ", line)},\n")) + "}";

    private static string Floats(IEnumerable<double> values) => List(values.Select(Float), ItemsPerLine - 1);

    private static string Indices(IEnumerable<int> values) => List(
        values.Select(value => value <= ushort.MaxValue
            ? value.ToString(CultureInfo.InvariantCulture)
            : throw new InputException($"The C law holds at most {ushort.MaxValue} coefficients a table. Lower the degree.")),
        2 * ItemsPerLine);

    private static string Ranges(IEnumerable<Extent> ranges) =>
        List(ranges.Select(r => $"{{{Float(r.Low)}, {Float(r.High)}}}"), 3);

    private static string AtNodes(Lanes lanes) =>
        "{{" + string.Join(", ", Enumerable.Range(0, Lanes.Count).Select(node => Float(lanes[node]))) + "}}";

    private static string Rows(IEnumerable<Lanes> rows) => List(rows.Select(AtNodes), 1);

    private static IEnumerable<int> Starts(SparseMatrix matrix)
    {
        int total = 0;
        return [0, .. matrix.Rows.Select(row => total += row.Length)];
    }

    private static string Sparse(string name, SparseMatrix matrix) => $$"""
        static const uint16_t {{name}}_starts[] = {{Indices(Starts(matrix))}};
        static const uint16_t {{name}}_columns[] = {{Indices(matrix.Rows.SelectMany(row => row).Select(entry => entry.Column))}};
        static const float {{name}}_values[] = {{Floats(matrix.Rows.SelectMany(row => row).Select(entry => entry.Value))}};
        const rccm_sparse rccm_{{name}} = { {{name}}_starts, {{name}}_columns, {{name}}_values };
        """;

    private string WriteSource() => $$"""
        /* Written by "rccm export". Do not edit: the guarantee was proved for these numbers. */
        #include "rccm_private.h"

        /* The place in x of each state in the order (q, y), the envelope in that order, and the envelope of u. */
        const uint16_t rccm_order[] = {{Indices(Metric.Order)}};
        const rccm_range rccm_state_ranges[] = {{Ranges(Metric.Order.Select(state => data.States[state]))}};
        const rccm_range rccm_input_ranges[] = {{Ranges(data.Inputs)}};

        /* Variable i is (q_i - center) * scale. Monomial 0 is one, and each later one is its parent times a variable. */
        const float rccm_centers[] = {{Floats(data.Center)}};
        const float rccm_scales[] = {{Floats(data.HalfWidth.Select(width => 1 / width))}};
        const uint16_t rccm_parents[] = {{Indices(Metric.Basis.Parents)}};
        const uint16_t rccm_factors[] = {{Indices(Metric.Basis.Factors)}};

        /* Chebyshev-Gauss-Lobatto nodes on [0, 1], Clenshaw-Curtis weights, and each node's share of the integral up to each. */
        const rccm_lanes rccm_nodes = {{AtNodes(Grid.Nodes)}};
        const rccm_lanes rccm_weights = {{AtNodes(Grid.Weights)}};
        const rccm_lanes rccm_running_integral[] = {{Rows(Grid.RunningIntegral)}};

        /* The bends T_k - T_(k mod 2) and their slopes at the nodes, and the Bezier control points of the line and the bends. */
        const rccm_lanes rccm_bends[] = {{Rows(Grid.Bends)}};
        const rccm_lanes rccm_slopes[] = {{Rows(Grid.Slopes)}};
        const rccm_lanes rccm_line_hull = {{AtNodes(Grid.LineHull)}};
        const rccm_lanes rccm_bend_hulls[] = {{Rows(Grid.BendHulls)}};

        /* The lower triangle of W, from the monomials. */
        {{Sparse("w", Metric.Coefficients)}}

        /* The elements of Y_0, Y_1, ..., row by row, from the monomials. */
        {{Sparse("y", law.Coefficients)}}

        """;
}
