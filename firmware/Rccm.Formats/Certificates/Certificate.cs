namespace Rccm.Formats.Certificates;

/// <summary>
/// A contraction metric W(x), its gain Y(x, u), and the tubes that are claimed for them. Reading one checks its form only:
/// whether the claims are true is for the prover to say.
/// </summary>
/// <remarks>Matrices are indexed [term][row][column], and are never changed once the certificate is made.</remarks>
internal sealed record Certificate
{
    public required string PlantName { get; init; }

    /// <summary>The plant's constants by name, such as "g".</summary>
    public required IReadOnlyDictionary<string, double> PlantParameters { get; init; }

    public required CertificateMethod Method { get; init; }

    /// <summary>λ, in 1/s.</summary>
    public required double Lambda { get; init; }

    /// <summary>μ of the invariant E ≤ μ·w̄²/λ. A CCM may have none.</summary>
    public required double? Mu { get; init; }

    /// <summary>The box on which the claims hold, by variable, in SI units and radians.</summary>
    public required IReadOnlyDictionary<string, Bounds> Envelope { get; init; }

    /// <summary>Gains per m/s² of disturbance, by output.</summary>
    public required IReadOnlyDictionary<string, double> Tubes { get; init; }

    public required Basis Basis { get; init; }

    /// <summary>The symmetric n×n coefficient of each term.</summary>
    public required double[][][] W { get; init; }

    /// <summary>The m×n coefficient of each term. A CCM may have none, and is then flown by the min-norm law.</summary>
    public double[][][]? Y { get; init; }

    /// <summary>The rate-scheduled part: Y(x, u) gains uᵢ · term_k · YU[i][k].</summary>
    public double[][][][]? YU { get; init; }

    /// <summary>The claims about the loop that flies. Null if the certificate is about the model only.</summary>
    public LoopClaim? Loop { get; init; }

    /// <summary>The prover's record. It is null if the certificate was never proved.</summary>
    public ProofRecord? Proof { get; init; }

    /// <summary>How the certificate was made. It is for people, and no decision rests on it.</summary>
    public IReadOnlyDictionary<string, string> Provenance { get; init; } = new Dictionary<string, string>();

    /// <summary>The digest that the file stated, if it was read from one that had a digest.</summary>
    public string? StatedDigest { get; init; }

    /// <summary>Whether the content is what it was when the digest was written.</summary>
    public bool IsIntact => StatedDigest == CertificateDigest.Of(this);

    /// <summary>Whether the prover accepted exactly this content.</summary>
    public bool IsProved => Proof is not null && IsIntact;
}
