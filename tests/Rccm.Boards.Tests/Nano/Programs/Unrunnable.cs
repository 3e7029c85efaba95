using System;

// Each of these compiles for nanoFramework. The scan must find fault with all but the last class.
internal class GenericClass<T>;

internal class DerivedFromGeneric : GenericClass<int>;

internal static unsafe class Unrunnable
{
    public static Func<int, int>? GenericField;

    public static double[,]? RectangularField;

    public static T GenericMethod<T>(T value) => value;

    public static int GenericCall() => GenericMethod(1);

    public static object GenericObject() => new GenericClass<int>();

    public static object RectangularArray() => new double[2, 2];

    public static void RectangularParameter(ref double[][,] matrices) => matrices = null!;

    public static int StackAlloc(int count)
    {
        int* values = stackalloc int[count];
        return values[0];
    }

    public static byte Fixed(byte[] bytes)
    {
        fixed (byte* first = bytes)
        {
            return *first;
        }
    }

    public static int Bits(float value) => *(int*)&value;

    public static ref readonly double ReadOnlyElement(double[] values) => ref values[0];

    public static int CheckedSum(int a, int b) => checked(a + b);

    public static byte CheckedCast(int value) => checked((byte)value);

    public static int FunctionPointer(delegate*<int> function) => function();

    public static void VariableArguments(int value) => _ = __reftype(__makeref(value));
}

internal static class Runnable
{
    public static ref double Element(double[][] rows, in int index) => ref rows[index][index];

    public static double[] Table() => new double[] { 1, 2, 3, 4 };
}
