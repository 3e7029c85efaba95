using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Proof.Arithmetic;
using Rccm.Synthesis.Proof.Bernstein;
using Rccm.Synthesis.Proof.Claims;
using Rccm.Synthesis.Proof.Loop;

namespace Rccm.Synthesis.Proof;

/// <summary>Decides the claims of a certificate on its whole envelope, and seals the certificate if they all hold.</summary>
internal sealed class Prover(Subject subject, CancellationToken cancel = default)
{
    private const string Method = "Bernstein subdivision with interval enclosures";

    /// <summary>
    /// The search for the μ of a CCM that states none: the range of a certificate's numbers, and the ratio at which it ends.
    /// </summary>
    private const double LeastMu = 1e-15, MostMu = 1e15, MuPrecision = 1.0005;

    private readonly Inequalities inequalities = new(subject);

    /// <summary>Proves a certificate as it stands. Its digest and proof record play no part.</summary>
    /// <exception cref="InputException">The certificate does not fit its plant.</exception>
    public static ProofResult Verify(
        Certificate certificate,
        string source = "certificate",
        Action<double, string>? progress = null,
        CancellationToken cancel = default) =>
        new Prover(new Subject(certificate, source), cancel)
            .Prove(certificate.Lambda, certificate.Mu, certificate.Tubes, progress);

    /// <summary>The inequalities that hold or fail whatever λ, μ and the tubes are.</summary>
    public IReadOnlyList<Finding> Foundations =>
        field ??= [Decide(inequalities.Metric()), .. inequalities.Regularity().Select(Decide)];

    /// <summary>Proves these claims about the subject's metric and gain.</summary>
    public ProofResult Prove(
        double lambda, double? mu, IReadOnlyDictionary<string, double> tubes, Action<double, string>? progress = null)
    {
        if (!tubes.Values.Append(lambda).Append(mu ?? (subject.IsNominal ? 1 : 0)).All(claim => claim > 0))
        {
            throw new ArgumentException("λ, μ and the tubes must be positive.");
        }

        List<Finding> findings = [.. Foundations];
        if (findings.Any(finding => finding.Verdict != Verdict.Proved))
        {
            return new ProofResult(findings, null);
        }

        (double? tooSmall, double enough) = mu is { } stated ? (stated, stated) : BracketMu(lambda);
        progress?.Invoke(0, Inequalities.ContractionName);
        findings.Add(Decide(inequalities.Contraction(lambda, enough)));
        if (subject.IsNominal)
        {
            findings.Add(Decide(inequalities.Disturbance(lambda, enough)));
        }

        foreach ((int done, (string name, double gain)) in tubes.Index())
        {
            // The contraction inequality is about half of the work.
            progress?.Invoke((1 + (double)done / tubes.Count) / 2, $"tube {name}");
            Finding Tube(double withMu) => Decide(inequalities.Tube(subject.Output(name), gain, lambda, withMu));
            Finding finding = Tube(enough);
            findings.Add(finding.Verdict != Verdict.Refuted || tooSmall == enough ? finding
                : tooSmall is { } least && Tube(least) is { Verdict: Verdict.Refuted } refuted ? refuted
                : finding with { Verdict = Verdict.Undecided, Reason = "it is too close to call without a stated mu" });
        }

        findings.AddRange(subject.Certificate.Loop is { } loop ? LoopProver.Decide(loop) : []);
        bool proved = findings.All(finding => finding.Verdict == Verdict.Proved);
        return new ProofResult(findings, proved ? Seal(lambda, enough, tubes, findings) : null);
    }

    private Certificate Seal(double lambda, double mu, IReadOnlyDictionary<string, double> tubes, List<Finding> findings) =>
        CertificateFile.Seal(subject.Certificate with
        {
            Lambda = lambda,
            Mu = mu,
            Tubes = tubes,
            Proof = new ProofRecord(Method, new Dictionary<string, double>
            {
                ["inequalities"] = findings.Count,
                ["cells"] = findings.Sum(finding => finding.Cells),
            }),
        });

    /// <summary>
    /// A μ that is refuted, if one is found, and a larger one that is proved. A tube is refuted only if it fails for both.
    /// </summary>
    private (double? TooSmall, double Enough) BracketMu(double lambda)
    {
        double? tooSmall = null;
        double low = LeastMu, high = MostMu;
        while (high > low * MuPrecision)
        {
            double mu = Math.Sqrt(low * high);
            Verdict verdict = Decide(inequalities.Disturbance(lambda, mu)).Verdict;
            (low, high) = verdict == Verdict.Proved ? (low, mu) : (mu, high);
            tooSmall = verdict == Verdict.Refuted ? mu : tooSmall;
        }

        return (tooSmall, high);
    }

    private Finding Decide(Inequality inequality)
    {
        BernsteinForm form;
        try
        {
            form = new BernsteinForm(inequality.Size, inequality.Entry);
        }
        catch (BeyondLimitsException limit)
        {
            return new Finding(inequality.Name, Verdict.Undecided) { Reason = limit.Message };
        }

        FaceResult[] faces = Subdivision.Search(form, cancel);
        Verdict verdict = faces.All(face => face.Verdict == Verdict.Proved) ? Verdict.Proved
            : faces.Any(face => face.Verdict == Verdict.Refuted) ? Verdict.Refuted
            : Verdict.Undecided;
        return new Finding(inequality.Name, verdict)
        {
            Cells = faces.Sum(face => face.Cells),
            Variables = [.. form.CurvedAxes.Concat(form.AffineAxes).Order().Select(axis => subject.Box.Axes[axis])],
            Points = [.. faces.Where(face => face.Verdict == verdict).Select(face => face.Place).OfType<double[]>()
                .Select(subject.Box.PointAt)],
            Reason = verdict == Verdict.Undecided ? "it holds or fails there by too little to tell" : null,
        };
    }
}
