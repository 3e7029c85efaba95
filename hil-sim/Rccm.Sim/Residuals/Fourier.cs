using System.Numerics;

namespace Rccm.Sim.Residuals;

/// <summary>The inverse fast Fourier transform, by Cooley and Tukey's halving.</summary>
internal static class Fourier
{
    /// <summary>Replaces each X[n] by Σₖ X[k]·exp(2πi·k·n/N). The length N is a power of two.</summary>
    public static void Synthesise(Complex[] values)
    {
        for (int i = 1, reversed = 0; i < values.Length; i++)
        {
            // Adds one to a number whose bits run the other way.
            int bit = values.Length / 2;
            for (; (reversed & bit) != 0; bit /= 2)
            {
                reversed ^= bit;
            }

            reversed |= bit;
            if (i < reversed)
            {
                (values[i], values[reversed]) = (values[reversed], values[i]);
            }
        }

        for (int half = 1; half < values.Length; half *= 2)
        {
            Complex turn = Complex.FromPolarCoordinates(1, Math.PI / half);
            for (int start = 0; start < values.Length; start += 2 * half)
            {
                Complex twiddle = Complex.One;
                for (int i = start; i < start + half; i++, twiddle *= turn)
                {
                    Complex odd = twiddle * values[i + half];
                    (values[i], values[i + half]) = (values[i] + odd, values[i] - odd);
                }
            }
        }
    }
}
