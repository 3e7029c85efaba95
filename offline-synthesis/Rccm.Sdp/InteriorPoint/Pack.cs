using System.Numerics;
using System.Runtime.CompilerServices;
using Rccm.Sdp.Algebra;

namespace Rccm.Sdp.InteriorPoint;

/// <summary>As many blocks of one set as a SIMD vector has lanes: the affine map y ↦ C + A(y), and its adjoint.</summary>
internal sealed class Pack
{
    /// <summary>Spare lanes repeat the last block, which changes no solution.</summary>
    public Pack(Pattern pattern, IReadOnlyList<Addend> addends, Block[] blocks)
    {
        Pattern = pattern;
        Coefficients = Gather(blocks, block => block.Coefficients);
        for (int e = 0; e < addends.Count; e++)
        {
            Coefficients[e] *= addends[e].Row == addends[e].Column ? 0.5 : 1;
        }

        Basis = [.. blocks[0].Basis.Select((_, channel) => Gather(blocks, block => block.Basis[channel]))];
        Constant = new LaneMatrix(pattern.Size);
        Spread(pattern.Constants, Lanes.One, Constant);
    }

    public Pattern Pattern { get; }

    /// <summary>Addend e stands for Coefficients[e]·(E_rc + E_cr), so those on the diagonal are halved.</summary>
    public Lanes[] Coefficients { get; }

    /// <summary>By channel and term.</summary>
    public Lanes[][] Basis { get; }

    /// <summary>C.</summary>
    public LaneMatrix Constant { get; }

    /// <summary>target += A(y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddMap(double[] y, LaneMatrix target)
    {
        foreach (Local local in Pattern.Locals)
        {
            (int offset, int[] terms) = local.Field;
            Lanes[] basis = Basis[local.Channel];
            Lanes value = Lanes.Zero;
            for (int k = 0; k < terms.Length; k++)
            {
                value = Vector.MultiplyAddEstimate(new Lanes(y[offset + k]), basis[terms[k]], value);
            }

            Spread(local.Places, value, target);
        }
    }

    /// <summary>sums += A*(matrix), lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAdjoint(LaneMatrix matrix, Lanes[] sums)
    {
        foreach (Local local in Pattern.Locals)
        {
            (int offset, int[] terms) = local.Field;
            Lanes[] basis = Basis[local.Channel];
            Lanes weight = Inner(local, matrix);
            for (int k = 0; k < terms.Length; k++)
            {
                sums[offset + k] = Vector.MultiplyAddEstimate(weight, basis[terms[k]], sums[offset + k]);
            }
        }
    }

    /// <summary>trace(G·matrix), where G is the derivative of the block by the local variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Inner(Local local, LaneMatrix matrix)
    {
        Lanes sum = Lanes.Zero;
        foreach ((int row, int column, int addend) in local.Places)
        {
            sum = Vector.MultiplyAddEstimate(Coefficients[addend], matrix[row, column] + matrix[column, row], sum);
        }

        return sum;
    }

    private static Lanes[] Gather(Block[] blocks, Func<Block, double[]> select)
    {
        double[][] sources = [.. blocks.Select(select)];
        var gathered = new Lanes[sources[0].Length];
        Span<double> lanes = stackalloc double[Lanes.Count];
        for (int i = 0; i < gathered.Length; i++)
        {
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = sources[Math.Min(lane, sources.Length - 1)][i];
            }

            gathered[i] = new Lanes(lanes);
        }

        return gathered;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(Place[] places, Lanes value, LaneMatrix target)
    {
        foreach ((int row, int column, int addend) in places)
        {
            Lanes product = Coefficients[addend] * value;
            target[row, column] += product;
            target[column, row] += product;
        }
    }
}
