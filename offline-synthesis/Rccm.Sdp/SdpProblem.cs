namespace Rccm.Sdp;

/// <summary>
/// A scalar function of position with unknown coefficients: at a block whose basis values are φ, its value is
/// Σₖ y[Offset + k]·φ[Terms[k]]. Fields that share one array of terms are multiplied out together, which is faster.
/// </summary>
internal sealed record Field(int Offset, int[] Terms)
{
    public double ValueAt(ReadOnlySpan<double> unknowns, ReadOnlySpan<double> basis)
    {
        double sum = 0;
        for (int k = 0; k < Terms.Length; k++)
        {
            sum += unknowns[Offset + k] * basis[Terms[k]];
        }

        return sum;
    }
}

/// <summary>
/// One addend of a symmetric block, at (Row, Column) and its mirror image: a coefficient times a field's value.
/// </summary>
/// <param name="Row">The row, from 0.</param>
/// <param name="Column">The column, from 0.</param>
/// <param name="Field">The field, or null for a constant addend.</param>
/// <param name="Channel">Which of the block's sets of basis values the field is taken with: values or derivatives, say.</param>
internal readonly record struct Addend(int Row, int Column, Field? Field, int Channel = 0);

/// <summary>The numbers of one block: a coefficient for each addend of its set, and basis values for each channel.</summary>
internal sealed record Block(double[] Coefficients, double[][] Basis);

/// <summary>Matrix inequalities of one size and one pattern, such as a single inequality at every point of a grid.</summary>
internal sealed record BlockSet(int Size, IReadOnlyList<Addend> Addends, IReadOnlyList<Block> Blocks);

/// <summary>Minimise cᵀy, subject to every block of every set being positive semidefinite. Each block is affine in y.</summary>
/// <param name="Cost">c, one number an unknown.</param>
/// <param name="Sets">The constraints.</param>
internal sealed record SdpProblem(double[] Cost, IReadOnlyList<BlockSet> Sets);
