using System.Numerics;
using Rccm.Sdp.Algebra;

namespace Rccm.Synthesis.Tests.Sdp;

/// <summary>The vector kernels against plain loops.</summary>
public sealed class KernelTests
{
    private readonly Random random = new(7);

    [Fact]
    public void The_tiled_product_is_right_at_every_edge()
    {
        const int Depth = 5;
        foreach ((int rows, int columns) in Enumerable.Range(1, 7).SelectMany(r => Enumerable.Range(1, 9).Select(c => (r, c))))
        {
            Vector<double>[] a = Vectors(rows * Depth), b = Vectors(columns * Depth);
            double[] product = new double[rows * columns];

            LaneProduct.Multiply(a, rows, b, columns, Depth, product);

            IEnumerable<double> expected =
                a.Chunk(Depth).SelectMany(row => b.Chunk(Depth).Select(column => row.Zip(column, Vector.Dot).Sum()));
            Assert.Equal(expected, product, (x, y) => Math.Abs(x - y) < 1e-12);
        }
    }

    [Fact]
    public void Each_lane_gets_its_own_inverse()
    {
        LaneMatrix matrix = Dominant(6), factor = new(6), inverse = new(6), error = new(6);
        factor.SetSum(matrix, 0, matrix);

        Assert.True(factor.TryFactor());
        inverse.SetInverse(factor);

        error.SetIdentity(-1);
        error.AddProduct(matrix, inverse);
        Assert.InRange(error.Inner(error), 0, 1e-28);
    }

    [Fact]
    public void One_indefinite_lane_fails_the_factorisation()
    {
        LaneMatrix matrix = Dominant(4);
        matrix[3, 3] = matrix[3, 3].WithElement(Vector<double>.Count - 1, -1e-9);

        Assert.False(matrix.TryFactor());
    }

    [Fact]
    public void The_dense_factor_solves_its_system()
    {
        const int Size = 37;
        double[] matrix = [.. Dominant(Size).Cells.Select(cell => cell[0])], x = [.. Vectors(Size).Select(cell => cell[0])];
        double[] b = [.. matrix.Chunk(Size).Select(row => row.Zip(x, (p, q) => p * q).Sum())];

        DenseCholesky.Factor(matrix, Size);
        DenseCholesky.Solve(matrix, b);

        Assert.Equal(x, b, (p, q) => Math.Abs(p - q) < 1e-12);
    }

    private Vector<double>[] Vectors(int count) => [.. Enumerable.Range(0, count).Select(_ => RandomVector())];

    private Vector<double> RandomVector() =>
        new(Enumerable.Range(0, Vector<double>.Count).Select(_ => random.NextDouble()).ToArray());

    /// <summary>Symmetric and diagonally dominant, so positive definite.</summary>
    private LaneMatrix Dominant(int size)
    {
        LaneMatrix matrix = new(size), identity = new(size);
        Vectors(size * size).CopyTo(matrix.Cells, 0);
        matrix.Symmetrize();
        identity.SetIdentity(size);
        matrix.SetSum(matrix, 1, identity);
        return matrix;
    }
}
