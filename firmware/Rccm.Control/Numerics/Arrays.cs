namespace Rccm.Control;

/// <summary>Small operations on plain arrays.</summary>
internal static class Arrays
{
    public static bool AreFinite(double[] values)
    {
        // x·0 is zero for a finite x, and NaN for any other.
        double zero = 0;
        foreach (double value in values)
        {
            zero += value * 0;
        }

        return !double.IsNaN(zero);
    }

    public static void Copy(double[] source, double[] target)
    {
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = source[i];
        }
    }

    public static void Clear(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = 0;
        }
    }

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static Vec3 Read(double[] values, int start) => new(values[start], values[start + 1], values[start + 2]);

    public static void Write(double[] values, int start, Vec3 v)
    {
        values[start] = v.X;
        values[start + 1] = v.Y;
        values[start + 2] = v.Z;
    }
}
