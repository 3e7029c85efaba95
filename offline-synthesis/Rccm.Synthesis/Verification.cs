using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Proof;

namespace Rccm.Synthesis;

/// <summary>
/// The prover's answer for a certificate: its metric, its contraction inequality and every tube that it states.
/// </summary>
public sealed class Verification
{
    private Verification(Certificate certificate, ProofResult result)
    {
        Verdict = result.Verdict;
        ProvedTubes = result.Sealed?.Tubes ?? new Dictionary<string, double>();
        Failures = [.. result.Failures.Select(finding => finding.ToString())];
        IsSealed = certificate.IsProved;
    }

    /// <summary>Whether all claims hold on the whole envelope.</summary>
    public Verdict Verdict { get; }

    /// <summary>The gain of each tube per m/s² of disturbance, by name. It is empty unless the verdict is proved.</summary>
    public IReadOnlyDictionary<string, double> ProvedTubes { get; }

    /// <summary>A line for each inequality that was not proved, with the point or the reason.</summary>
    public IReadOnlyList<string> Failures { get; }

    /// <summary>
    /// Whether the file has a proof record and matches its digest, which the flight code asks for. The verdict ignores both.
    /// </summary>
    public bool IsSealed { get; }

    /// <summary>
    /// Proves a <c>*.rccm.json</c> file, or a built-in certificate such as "flight", as <c>rccm verify</c> does.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or does not fit its plant.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static Verification Of(string pathOrName, CancellationToken cancel = default)
    {
        Certificate certificate = CertificateFile.Load(pathOrName);
        return new Verification(certificate, Prover.Verify(certificate, pathOrName, cancel: cancel));
    }
}
