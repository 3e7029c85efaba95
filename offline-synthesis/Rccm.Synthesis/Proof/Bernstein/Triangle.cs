namespace Rccm.Synthesis.Proof.Bernstein;

/// <summary>A symmetric matrix is stored as its lower triangle, row after row.</summary>
internal static class Triangle
{
    public static int Count(int size) => size * (size + 1) / 2;

    public static int Index(int row, int column) => row >= column ? Count(row) + column : Count(column) + row;

    public static T[] Of<T>(int size, Func<int, int, T> entry) =>
        [.. Enumerable.Range(0, size).SelectMany(row => Enumerable.Range(0, row + 1).Select(column => entry(row, column)))];
}
