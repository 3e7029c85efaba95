#if NANOFRAMEWORK || CORTEX_M
global using Lanes = Rccm.Control.ScalarLanes;
#else
using System;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Rccm.Control;

/// <summary>
/// One number for each of the geodesic's eight nodes, so that a formula written once is worked at all of them together.
/// The compiler makes each operation one AVX-512, two AVX2 or four NEON instructions. <see cref="ScalarLanes"/> is its twin.
/// </summary>
internal readonly struct Lanes
{
    public const int Count = 8;

    private const int CacheLine = 64;

    private readonly Vector512<double> values;

    public Lanes(double each) => values = Vector512.Create(each);

    public Lanes(double[] eight) => values = Vector512.Create(eight);

    private Lanes(Vector512<double> values) => this.values = values;

    public double this[int lane] =>
        MemoryMarshal.CreateReadOnlySpan(in Unsafe.As<Lanes, double>(ref Unsafe.AsRef(in this)), Count)[lane];

    /// <summary>
    /// An array that, if it can, has each element on one cache line, which makes the law a tenth faster. The runtime cannot be
    /// asked for that, but each pinned array begins at another offset than the one before, so a few tries find it.
    /// </summary>
    public static Lanes[] NewArray(int length)
    {
        Lanes[] array;
        int tries = 0;
        do
        {
            array = GC.AllocateArray<Lanes>(length, pinned: true);
        }
        while (Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) % CacheLine != 0 && ++tries < CacheLine / 4);

        return array;
    }

    public static Lanes operator +(Lanes a, Lanes b) => new(a.values + b.values);

    public static Lanes operator -(Lanes a, Lanes b) => new(a.values - b.values);

    public static Lanes operator -(Lanes a) => new(-a.values);

    public static Lanes operator *(Lanes a, Lanes b) => new(a.values * b.values);

    public static Lanes operator *(double a, Lanes b) => new(Vector512.Create(a) * b.values);

    /// <summary>This plus a·b, fused where the processor can.</summary>
    public Lanes Plus(Lanes a, Lanes b) => new(Vector512.MultiplyAddEstimate(a.values, b.values, values));

    public Lanes Plus(double a, Lanes b) => new(Vector512.MultiplyAddEstimate(Vector512.Create(a), b.values, values));

    /// <summary>One over each lane. None may be zero.</summary>
    public Lanes Reciprocal() => new(Vector512<double>.One / values);

    public Lanes Clamp(double low, double high) =>
        new(Vector512.ClampNative(values, Vector512.Create(low), Vector512.Create(high)));

    /// <summary>One in the lanes where the two are equal, and zero in the others.</summary>
    public Lanes Matches(Lanes other) => new(Vector512.Equals(values, other.values) & Vector512<double>.One);

    /// <summary>Whether every lane lies between the two limits, which a NaN does not.</summary>
    public bool IsWithin(double low, double high) =>
        Vector512.GreaterThanOrEqualAll(values, Vector512.Create(low))
        && Vector512.LessThanOrEqualAll(values, Vector512.Create(high));

    public double Sum() => Vector256.Sum(values.GetLower() + values.GetUpper());
}
#endif
