using System.Collections.ObjectModel;
using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Logs;

/// <summary>What was flown, kept as "# key = value" lines above a controller log's header. What a log lacks is empty.</summary>
/// <remarks>No report draws the envelope. It is kept for scripts, since it bounds the log's columns of the same names.</remarks>
internal sealed record ControllerLogHeading(
    string Certificate, string Digest, string Vehicle, string Plan, OperatingBox? Envelope)
{
    private const int LongestValue = 200;

    private const string TermPrefix = "terms.";

    private static readonly string[] Ranges = ["tau", "phi", "theta", "tau_dot", "phi_dot", "theta_dot"];

    /// <summary>As <see cref="FlightTerms"/> names them.</summary>
    public IReadOnlyDictionary<string, double> Terms { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    public static ControllerLogHeading Of(OnboardCertificate certificate, string certificateName, string vehicle, string plan) =>
        new(certificateName, certificate.Digest, vehicle, plan, certificate.Envelope);

    public static ControllerLogHeading FromLines(IReadOnlyList<string> lines)
    {
        ILookup<string, string> values = lines
            .Select(line => line.Trim('#', ' ', '"', ',', ';', '\t').Split('=', 2, StringSplitOptions.TrimEntries))
            .Where(parts => parts.Length == 2)
            .ToLookup(parts => parts[0], parts => parts[1], StringComparer.OrdinalIgnoreCase);
        OperatingBox? envelope = Ranges.Select(name => Range(Value(name))).OfType<Extent>().ToArray()
            is [var a, var b, var c, var d, var e, var f]
            ? new OperatingBox { Tau = a, Phi = b, Theta = c, TauDot = d, PhiDot = e, ThetaDot = f }
            : null;
        var terms = new Dictionary<string, double>();
        foreach (string key in values.Select(group => group.Key).Where(
            key => key.StartsWith(TermPrefix, StringComparison.Ordinal)))
        {
            if (NumberText.TryParse(Value(key), out double number))
            {
                terms[key[TermPrefix.Length..]] = number;
            }
        }

        return new(Value("certificate"), Value("digest"), Value("vehicle"), Value("plan"), envelope) { Terms = terms };

        string Value(string key) => values[key].FirstOrDefault("");
    }

    public IEnumerable<string> ToLines()
    {
        Extent[] ranges = Envelope is { } box ? [box.Tau, box.Phi, box.Theta, box.TauDot, box.PhiDot, box.ThetaDot] : [];
        return
        [
            Line("certificate", Certificate), Line("digest", Digest), Line("vehicle", Vehicle), Line("plan", Plan),
            .. ranges.Select((range, i) => Line(Ranges[i], $"{NumberText.Exact(range.Low)} to {NumberText.Exact(range.High)}")),
            .. Terms.Select(term => Line(TermPrefix + term.Key, NumberText.Exact(term.Value))),
        ];
    }

    /// <summary>A file's name must not be able to start a line or a cell of its own.</summary>
    private static string Line(string key, string value) =>
        $"# {key} = {string.Concat(value.Take(LongestValue).Select(c => char.IsControl(c) || ",;|\"".Contains(c) ? ' ' : c))}";

    private static Extent? Range(string text) =>
        text.Split(' ') is [var low, _, var high] && NumberText.TryParse(low, out double from) && NumberText.TryParse(
            high, out double to)
            ? new Extent(from, to)
            : null;
}
