using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Reports.Charts;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>A certificate's tubes, and how much of its envelope they leave for a plan.</summary>
internal static class CertificatePage
{
    public static Page Of(Certificate certificate, string name)
    {
        (Tone tone, string headline, string reason) = certificate switch
        {
            { IsProved: true } => (
                Tone.Good,
                "Proved",
                "The file carries the prover's record, and has not changed since. 'rccm verify' proves it again."),
            { StatedDigest: not null, IsIntact: false } =>
                (Tone.Bad, "Edited or damaged", "The content does not match its digest, so none of its claims can be trusted."),
            _ => (
                Tone.Doubtful,
                "Not proved",
                "The file carries no proof. Its tubes are only claims until 'rccm verify' accepts them."),
        };
        KeyValuePair<string, Bounds>[] limited =
            [.. certificate.Envelope.Where(range => certificate.Tubes.ContainsKey(range.Key))];
        double closes = limited.Select(range => HalfWidth(range.Value) / certificate.Tubes[range.Key]).DefaultIfEmpty(double.NaN)
            .Min();
        return new Page($"Certificate {name}")
            .Verdict(tone, headline, reason)
            .Figures(
                ("Plant", certificate.PlantName),
                ("Method", certificate.Method.ToString().ToLowerInvariant() + (certificate.YU is null ? "" : ", rate-scheduled")),
                (
                    "Position tube at 1 m/s²",
                    certificate.Tubes.TryGetValue("position", out double gain) ? Words.Metres(gain) : "none"),
                ("λ", $"{NumberText.Brief(certificate.Lambda)} /s"),
                ("μ", certificate.Mu is { } mu ? NumberText.Brief(mu) : "none"))
            .Heading("Tubes")
            .Paragraph("Each tube is its gain times the disturbance bound, in SI units and radians. A flight is covered "
                + "only while " +
                "the plan, widened by its tubes, stays inside the envelope. " + Words.ScopeOfProof(certificate.Loop is not null))
            .Table(
            [
                ["Quantity", "Gain per m/s²", "Envelope", "Left for the plan at 1 m/s²"],
                .. certificate.Tubes.Keys.Union(certificate.Envelope.Keys).Select(key => Row(certificate, key)),
            ])
            .Charts(
                new Chart("Share of the envelope that is left for the plan", "disturbance bound (m/s²)", "%")
                {
                    Lines = [.. limited.Select(range => new Line(
                        range.Key,
                        [0, closes],
                        [100, 100 * (1 - (closes * certificate.Tubes[range.Key] / HalfWidth(range.Value)))]))],
                },
                new Chart("Position tube, up to where no plan is left", "disturbance bound (m/s²)", "m")
                {
                    Lines = gain > 0 && double.IsFinite(closes) ? [new("tube", [0, closes], [0, gain * closes])] : [],
                })
            .Heading("Record")
            .Table([["Item", "Value"], .. Record(certificate)]);
    }

    private static double HalfWidth(Bounds range) => (range.High - range.Low) / 2;

    private static string[] Row(Certificate certificate, string key)
    {
        static string Range(double low, double high) =>
            low <= high ? $"{NumberText.Brief(low)} to {NumberText.Brief(high)}" : "nothing";
        bool hasTube = certificate.Tubes.TryGetValue(key, out double gain), hasRange = certificate.Envelope.TryGetValue(
            key, out Bounds range);
        return
        [
            key,
            hasTube ? NumberText.Brief(gain) : "",
            hasRange ? Range(range.Low, range.High) : "",
            hasTube && hasRange ? Range(range.Low + gain, range.High - gain) : "",
        ];
    }

    private static IEnumerable<string[]> Record(Certificate certificate) =>
    [
        [
            "basis",
            $"{Words.Count(certificate.Basis.Exponents.Length, "term")} in ({string.Join(", ", certificate.Basis.Variables)})",
        ],
        .. certificate.PlantParameters.Select(parameter => new[] { parameter.Key, NumberText.Exact(parameter.Value) }),
        ["proof", certificate.Proof?.Method ?? "none"],
        .. certificate.Proof?.Figures.Select(figure => new[] { figure.Key, NumberText.Brief(figure.Value) }) ?? [],
        .. certificate.Provenance.Select(note => new[] { note.Key, note.Value }),
        ["digest", certificate.StatedDigest ?? "none"],
    ];
}
