namespace Rccm.Control;

/// <summary>A small symmetric positive definite system, solved in place through A = L·D·Lᵀ.</summary>
internal sealed class PositiveSystem
{
    /// <summary>
    /// The lower triangle, row by row. Fill it, then call <see cref="Factor"/>, which overwrites it with L and 1/D.
    /// </summary>
    public readonly double[] Triangle;

    private readonly double[] row;

    public PositiveSystem(int size)
    {
        Triangle = new double[RowStart(size)];
        row = new double[size];
    }

    /// <summary>Where a row begins in a lower triangle that is stored row by row.</summary>
    public static int RowStart(int row) => (row * (row + 1)) >> 1;

    /// <summary>False if the matrix is not positive definite.</summary>
    public bool Factor()
    {
        double[] a = Triangle, scaled = row;
        for (int i = 0, ii = 0; i < scaled.Length; ii += ++i)
        {
            // Lᵢⱼ·Dⱼ = Aᵢⱼ − Σₖ (Lᵢₖ·Dₖ)·Lⱼₖ          Dᵢ = Aᵢᵢ − Σⱼ (Lᵢⱼ·Dⱼ)·Lᵢⱼ
            double pivot = a[ii + i];
            for (int j = 0, jj = 0; j < i; jj += ++j)
            {
                double sum = a[ii + j];
                for (int k = 0; k < j; k++)
                {
                    sum -= scaled[k] * a[jj + k];
                }

                scaled[j] = sum;
                pivot -= sum * (a[ii + j] = sum * a[jj + j]);
            }

            if (!PortableMath.IsFinite(pivot) || pivot <= 0)
            {
                return false;
            }

            a[ii + i] = 1 / pivot;
        }

        return true;
    }

    /// <summary>Writes x = A⁻¹·b, and returns bᵀ·x.</summary>
    public double Solve(double[] b, double[] x)
    {
        double[] a = Triangle, y = row;
        double form = 0;
        for (int i = 0, ii = 0; i < y.Length; ii += ++i)
        {
            double sum = b[i];
            for (int k = 0; k < i; k++)
            {
                sum -= a[ii + k] * y[k];
            }

            y[i] = sum;
            form += sum * (x[i] = sum * a[ii + i]);
        }

        for (int i = y.Length - 1, ii = RowStart(i); i > 0; ii -= i--)
        {
            double known = x[i];
            for (int k = 0; k < i; k++)
            {
                x[k] -= a[ii + k] * known;
            }
        }

        return form;
    }
}
