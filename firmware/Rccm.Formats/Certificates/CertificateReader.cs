using Rccm.Formats.Text;

namespace Rccm.Formats.Certificates;

/// <summary>Checks the form of a certificate: keys, shapes, signs and limits.</summary>
internal static class CertificateReader
{
    // Limits far above real use: the quadrotor has 9 states, 3 inputs and 20 terms of degree 3.
    private const int MostStates = 32;
    private const int MostVariables = 8;
    private const int MostTerms = 1024;
    private const int HighestDegree = 12;

    /// <summary>Keeps every product that the prover and the controller form far from overflow.</summary>
    private const double Largest = 1e15;

    public static Certificate Read(Section root)
    {
        FormatStamp.Check(root, CertificateFile.Format, CertificateFile.Version, required: true);
        var method = Enum.Parse<CertificateMethod>(root["method"].Choice("rccm", "ccm", "flat"), ignoreCase: true);
        Entry? Claim(string key) => method == CertificateMethod.Ccm ? root.Find(key) : root[key];

        Section plant = root["plant"].Section();
        Basis basis = ReadBasis(root["basis"].Section());
        int terms = basis.Exponents.Length;
        double[][][] w = ReadMetric(root["W"], terms);
        int states = w[0].Length;
        double[][][]? y = Claim("Y") is { } gain ? ReadMatrices(gain, terms, RowsOf(gain, terms), states) : null;
        var certificate = new Certificate
        {
            PlantName = plant["name"].Text().Trim().ToLowerInvariant(),
            PlantParameters = ByName(
                plant.All().Where(pair => !pair.Key.Equals("name", StringComparison.OrdinalIgnoreCase)),
                value => value.Number(-Largest, Largest)),
            Method = method,
            Lambda = root["lambda"].Positive(Largest),
            Mu = Claim("mu")?.Positive(Largest),
            Envelope = ByName(root["envelope"].Section().All(), ReadBounds),
            Tubes = ByName(root["tubes"].Section().All(), tube => tube.Positive(Largest)),
            Basis = basis,
            W = w,
            Y = y,
            YU = root.Find("Y_u") is { } scheduled ? ReadScheduled(scheduled, y) : null,
            Loop = root.Find("loop") is { } loop ? LoopClaim.Read(loop.Section()) : null,
            Proof = root.Find("proof")?.Section() is { } proof
                ? new ProofRecord(proof["method"].Text(), ByName(proof.Table("figures").All(), figure => figure.Number()))
                : null,
            Provenance = ByName(root.Table("provenance").All(), note => note.Text()),
            StatedDigest = root.Find("digest")?.Text().Trim().ToLowerInvariant(),
        };
        root.RejectUnknownKeys();
        return certificate;
    }

    private static OrderedDictionary<string, T> ByName<T>(
        IEnumerable<KeyValuePair<string, Entry>> entries, Func<Entry, T> read) =>
        new(entries.Select(pair => KeyValuePair.Create(pair.Key, read(pair.Value))), StringComparer.OrdinalIgnoreCase);

    private static Bounds ReadBounds(Entry entry) => entry.Numbers(2, -Largest, Largest) is [var low, var high] && low < high
        ? new Bounds(low, high)
        : throw entry.Error("must be [low, high], with low below high.");

    private static Basis ReadBasis(Section basis)
    {
        string[] variables =
            [.. Limited(basis["variables"], 0, MostVariables).Select(name => name.Text().Trim().ToLowerInvariant())];
        if (variables.Distinct().Count() < variables.Length)
        {
            throw basis["variables"].Error("names a variable twice.");
        }

        int[] ReadTerm(Entry term)
        {
            int[] powers = [.. term.List(variables.Length).Select(power => power.Integer(0, HighestDegree))];
            return powers.Sum() <= HighestDegree
                ? powers
                : throw term.Error($"has a term above the limit of degree {HighestDegree}.");
        }

        return new Basis(
            variables,
            basis["center"].Numbers(variables.Length, -Largest, Largest),
            basis["half_width"].Numbers(variables.Length, 1e-6, Largest),
            [.. Limited(basis["exponents"], 1, MostTerms).Select(ReadTerm)]);
    }

    private static double[][][] ReadMetric(Entry entry, int terms)
    {
        int states = RowsOf(entry, terms);
        double[][][] w = ReadMatrices(entry, terms, states, states);
        for (int k = 0; k < terms; k++)
        {
            for (int i = 0; i < states; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    if (w[k][i][j] != w[k][j][i])
                    {
                        throw entry.List()[k].Error($"must be symmetric, but W[{k}][{i}][{j}] differs from W[{k}][{j}][{i}].");
                    }
                }
            }
        }

        return w;
    }

    private static double[][][][] ReadScheduled(Entry entry, double[][][]? y) => y is null
        ? throw entry.Error("needs 'Y' beside it.")
        : [.. entry.List(y[0].Length).Select(input => ReadMatrices(input, y.Length, y[0].Length, y[0][0].Length))];

    private static double[][][] ReadMatrices(Entry entry, int terms, int rows, int columns) =>
        [.. entry.List(terms)
            .Select(matrix => matrix.List(rows).Select(row => row.Numbers(columns, -Largest, Largest)).ToArray())];

    private static int RowsOf(Entry matrices, int terms) => Limited(matrices.List(terms)[0], 1, MostStates).Count;

    private static IReadOnlyList<Entry> Limited(Entry entry, int least, int most) =>
        entry.List() is var items && items.Count >= least && items.Count <= most
            ? items
            : throw entry.Error($"must have from {least} to {most} items, but has {items.Count}.");
}
