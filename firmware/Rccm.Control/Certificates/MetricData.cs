namespace Rccm.Control;

#nullable disable warnings // Filled by an object initialiser: nanoFramework has no required members.

/// <summary>
/// The polynomials of a certificate for any plant, and the box on which they hold. Term k is
/// Πᵢ ((x[Variables[i]] − Center[i]) / HalfWidth[i]) ^ Exponents[k][i], and matrices are stored row by row.
/// </summary>
internal sealed class MetricData
{
    /// <summary>The envelope, for each state.</summary>
    public Extent[] States;

    /// <summary>The envelope, for each input.</summary>
    public Extent[] Inputs;

    /// <summary>Which states the metric depends on.</summary>
    public int[] Variables;
    public double[] Center;
    public double[] HalfWidth;
    public int[][] Exponents;

    /// <summary>W[k] is n×n.</summary>
    public double[][] W;

    /// <summary>
    /// Y(x, u) = Y₀(x) + Σ uᵢ·Yᵢ(x), and Y[i][k] is the m×n coefficient of term k in Yᵢ. There are 1 + m of them if the gain is
    /// rate-scheduled, one if it is not, and none if the certificate has only a metric.
    /// </summary>
    public double[][][] Y;
}
