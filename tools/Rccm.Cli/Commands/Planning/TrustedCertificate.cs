using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Loop;

namespace Rccm.Cli.Commands.Planning;

/// <summary>
/// Loads a certificate on which a promise is to rest. Anyone can give a file its digest, so that is not enough.
/// </summary>
internal static class TrustedCertificate
{
    /// <exception cref="RefusalException">It was edited, or the prover does not confirm what it claims of its loop.</exception>
    public static OnboardCertificate Load(string pathOrName)
    {
        OnboardCertificate onboard = OnboardCertificates.Load(pathOrName);
        Finding? failure = onboard.BuiltInName.Length == 0 && CertificateFile.Load(pathOrName).Loop is { } claim
            ? LoopProver.Decide(claim).FirstOrDefault(finding => finding.Verdict != Verdict.Proved)
            : null;
        return failure is null
            ? onboard
            : throw new RefusalException(
                $"{pathOrName}: its loop does not prove again, so nothing is promised with it. {failure}. "
                + "'rccm verify --refine -o FILE' replaces its claims with true ones.");
    }
}
