using System.Text.Json;
using Rccm.Formats.Text;

namespace Rccm.Formats.Certificates;

/// <summary>Lays a certificate out for people and for diffs: the claims first, then one matrix a line.</summary>
internal static class CertificateWriter
{
    public static string Write(Certificate certificate)
    {
        Basis basis = certificate.Basis;
        (string Key, string? Json)[] members =
        [
            ("format", Quote(CertificateFile.Format)),
            ("version", NumberText.Exact(certificate.Loop is null ? 1 : CertificateFile.Version)),
            ("plant", Inline(
                [("name", Quote(certificate.PlantName)), .. Members(certificate.PlantParameters, NumberText.Exact)])),
            ("method", Quote(certificate.Method.ToString().ToLowerInvariant())),
            ("lambda", NumberText.Exact(certificate.Lambda)),
            ("mu", certificate.Mu is { } mu ? NumberText.Exact(mu) : null),
            ("envelope", Block(Members(certificate.Envelope, bounds => Row([bounds.Low, bounds.High])))),
            ("tubes", Block(Members(certificate.Tubes, NumberText.Exact))),
            ("loop", certificate.Loop is { } loop ? Loop(loop) : null),
            ("proof", certificate.Proof is { } proof
                ? Block([("method", Quote(proof.Method)), ("figures", Block(Members(proof.Figures, NumberText.Exact)))])
                : null),
            ("provenance", certificate.Provenance.Count > 0 ? Block(Members(certificate.Provenance, Quote)) : null),
            ("digest", certificate.StatedDigest is { } digest ? Quote(digest) : null),
            ("basis", Block(
            [
                ("variables", Row(basis.Variables.Select(Quote))),
                ("center", Row(basis.Center)),
                ("half_width", Row(basis.HalfWidth)),
                ("exponents", Row(basis.Exponents.Select(term => Row(term.Select(power => (double)power))))),
            ])),
            ("W", Matrices(certificate.W)),
            ("Y", certificate.Y is { } y ? Matrices(y) : null),
            ("Y_u", certificate.YU is { } scheduled ? Lines('[', scheduled.Select(Matrices), ']') : null),
        ];
        return Block(members.Where(member => member.Json is not null)!) + "\n";
    }

    private static string Loop(LoopClaim loop) => Block(
    [
        .. loop.Constants.Select(each => (each.Key, each.Values is [var one] ? NumberText.Exact(one) : Row(each.Values))),
        ("leads", Row(loop.Leads)),
        ("peaks", Block(LoopClaim.OutputNames.Zip(loop.Peaks, (name, rows) => (name, Lines('[', rows.Select(Row), ']'))))),
    ]);

    private static IEnumerable<(string, string)> Members<T>(IReadOnlyDictionary<string, T> values, Func<T, string> write) =>
        values.Select(pair => (pair.Key, write(pair.Value)));

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    private static string Pair((string Key, string Json) member) => $"{Quote(member.Key)}: {member.Json}";

    private static string Row(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Row(IEnumerable<double> values) => Row(values.Select(NumberText.Exact));

    private static string Matrices(double[][][] terms) =>
        Lines('[', terms.Select(matrix => Row(matrix.Select(row => Row(row)))), ']');

    private static string Inline(IEnumerable<(string, string)> members) => $"{{ {string.Join(", ", members.Select(Pair))} }}";

    private static string Block(IEnumerable<(string, string)> members) => Lines('{', members.Select(Pair), '}');

    private static string Lines(char open, IEnumerable<string> items, char close) =>
        $"{open}\n  {string.Join(",\n", items).Replace("\n", "\n  ")}\n{close}";
}
