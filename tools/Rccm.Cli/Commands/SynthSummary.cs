using Rccm.Cli.Commands.Proving;
using Rccm.Cli.Shell;
using Rccm.Formats.Certificates;
using Rccm.Reports.Pages;
using Rccm.Sdp;
using Rccm.Synthesis.Design;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Cli.Commands;

/// <summary>What <c>rccm synth</c> prints.</summary>
internal static class SynthSummary
{
    public static void Print(Terminal terminal, MetricDesign design, SynthesisResult result, string path)
    {
        Certificate certificate = result.Certificate;
        bool isCcm = design.Method == CertificateMethod.Ccm;
        if (result.Attempts.Count > 0)
        {
            string objective = isCcm ? "condition" : "alpha", tube = design.Plant.Outputs[0].Name;
            string[] heading = ["lambda", "status", objective, tube, "unknowns", "inequalities", "rounds"];
            terminal.Table([heading, .. result.Attempts.Select(attempt => Row(design, attempt))]);
            terminal.Line();
        }

        if (certificate.IsProved)
        {
            PrintTubes(terminal, certificate);
        }

        terminal.Line($"Wrote {path}.");
        WarnOfLimits(terminal, certificate);
        terminal.Json(new
        {
            Output = path,
            Proved = certificate.IsProved,
            Alpha = isCcm ? null : result.Best?.Objective,
            certificate.Lambda,
            certificate.Mu,
            certificate.Tubes,
            Digest = certificate.StatedDigest,
            Attempts = result.Attempts.Select(attempt => new
            {
                attempt.Lambda,
                attempt.Status,
                Objective = attempt.Status == SdpStatus.Solved ? attempt.Objective : (double?)null,
                attempt.Certificate?.Tubes,
                attempt.Effort,
            }),
        });
    }

    private static void PrintTubes(Terminal terminal, Certificate certificate)
    {
        terminal.Line($"Proved with lambda = {Brief(certificate.Lambda)} 1/s, mu = {Brief(certificate.Mu ?? 0)}. In SI units:");
        string[] heading = ["", "tube per m/s²", certificate.Loop is null ? "left for the plan at 1 m/s²" : "(on the model)"];
        terminal.Table([heading, .. certificate.Tubes.Keys.Select(tube => Row(certificate, tube))]);
        LoopOutputs.Print(terminal, certificate.Loop);
        terminal.Line(Words.ScopeOfProof(certificate.Loop is not null));
        terminal.Line();
    }

    private static string[] Row(MetricDesign design, Attempt attempt) =>
    [
        Brief(attempt.Lambda),
        attempt is { Status: SdpStatus.Solved, Certificate: null } ? "not proved" : attempt.Status.ToString().ToLowerInvariant(),
        attempt.Status == SdpStatus.Solved ? Brief(attempt.Objective) : "-",
        attempt.Certificate?.Tubes.TryGetValue(design.Plant.Outputs[0].Name, out double tube) == true ? Brief(tube) : "-",
        $"{attempt.Effort.Unknowns}",
        $"{attempt.Effort.Inequalities}",
        $"{attempt.Effort.Rounds}",
    ];

    private static string[] Row(Certificate certificate, string tube) =>
    [
        tube,
        Brief(certificate.Tubes[tube]),
        RoomOf(certificate, tube) switch
        {
            null => "",
            var (low, high) when low < high => $"{Brief(low)} to {Brief(high)}",
            _ => "nothing",
        },
    ];

    /// <summary>The envelope less the tube, for a variable that it bounds. A loop's room depends on the vehicle.</summary>
    private static Bounds? RoomOf(Certificate certificate, string tube) =>
        certificate.Loop is null && certificate.Envelope.TryGetValue(tube, out Bounds range)
            ? new Bounds(range.Low + certificate.Tubes[tube], range.High - certificate.Tubes[tube])
            : null;

    private static void WarnOfLimits(Terminal terminal, Certificate certificate)
    {
        if (!certificate.IsProved)
        {
            terminal.Warn("this metric is not proved: it may fail between the grid's points. See 'rccm verify --refine'.");
        }

        string[] overfull =
            [.. certificate.Tubes.Keys.Where(tube => RoomOf(certificate, tube) is { } room && room.Low >= room.High)];
        if (overfull.Length > 0)
        {
            terminal.Warn(
                $"at 1 m/s² the tubes of {string.Join(", ", overfull)} are wider than the envelope, so no flight is certified "
                + "in that much disturbance. Weigh them more, or widen their limits.");
        }
    }
}
