namespace Rccm.Formats.Certificates;

/// <summary>Which inequalities a certificate claims.</summary>
internal enum CertificateMethod
{
    /// <summary>A robust control contraction metric.</summary>
    Rccm,

    /// <summary>A control contraction metric, with the tube from input-to-state stability.</summary>
    Ccm,

    /// <summary>A constant metric in the quadrotor's flat coordinates.</summary>
    Flat,
}

/// <summary>A closed interval of the envelope.</summary>
internal readonly record struct Bounds(double Low, double High);

/// <summary>Term k is Π_i ((variable_i − center_i) / half_width_i) ^ exponents[k][i].</summary>
internal sealed record Basis(string[] Variables, double[] Center, double[] HalfWidth, int[][] Exponents);

/// <summary>What the prover did. The digest covers it, so it cannot be carried over to other content.</summary>
/// <param name="Method">The kind of argument, in words.</param>
/// <param name="Figures">Counts and margins by name.</param>
internal sealed record ProofRecord(string Method, IReadOnlyDictionary<string, double> Figures);
