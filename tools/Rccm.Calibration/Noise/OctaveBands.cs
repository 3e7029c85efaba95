using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Rccm.Control;

namespace Rccm.Calibration.Noise;

/// <summary>Divides the mean square of a vector among the bands of <see cref="NoiseSpectra"/>, by its periodogram.</summary>
internal static class OctaveBands
{
    /// <summary>
    /// Each end of a stretch fades over this many seconds, or the cut itself would leak into every band. The fade is short, so
    /// that a rough moment counts in full nearly wherever it falls.
    /// </summary>
    private const double Fade = 1;

    /// <summary>At least this many samples are transformed, which puts five frequencies in the lowest band.</summary>
    private const int FewestSamples = 1 << 14;

    /// <summary>The root mean square of the vector's length in each band.</summary>
    /// <param name="stretches">Unbroken runs of it, sampled at <see cref="Residuals.Step"/>. Their means do not count.</param>
    public static double[] Of(IEnumerable<Vec3[]> stretches)
    {
        (double[] energy, double[] exposure) = (new double[NoiseSpectra.Bands], new double[NoiseSpectra.Bands]);
        foreach (Vec3[] signal in stretches)
        {
            double[] taper = Window.Tukey(signal.Length, Math.Min(2 * Fade / (signal.Length * Residuals.Step), 0.5));
            int size = Math.Max(signal.Length.CeilingToPowerOfTwo(), FewestSamples);
            (double sum, double squares) = (taper.Sum(), taper.Sum(each => each * each));
            double[] Energies(Func<Vec3, double> axis)
            {
                double mean = signal.Zip(taper, (each, weight) => weight * axis(each)).Sum() / sum;
                return ByBand([.. signal.Zip(taper, (each, weight) => weight * (axis(each) - mean))], size);
            }

            // Removing the mean takes the taper's own spectrum out of white noise. So a short stretch shows only a part of the
            // lowest bands, and counts for only that part.
            (double[] x, double[] y, double[] z) = (Energies(each => each.X), Energies(each => each.Y), Energies(each => each.Z));
            (double[] lost, double[] white) = (ByBand(taper, size), ByBand([1], size));
            for (int band = 0; band < energy.Length; band++)
            {
                energy[band] += x[band] + y[band] + z[band];
                exposure[band] += squares * Math.Max(1 - (lost[band] / (white[band] * sum * sum)), 0);
            }
        }

        return [.. energy.Zip(exposure, (total, samples) => Math.Sqrt(total / samples))];
    }

    /// <summary>The sum of a signal's squares, band by band. A bin is shared between the bands that it overlaps.</summary>
    private static double[] ByBand(double[] signal, int size)
    {
        var spectrum = new Complex[size];
        for (int i = 0; i < signal.Length; i++)
        {
            spectrum[i] = signal[i];
        }

        Fourier.Forward(spectrum);
        double[] energies = new double[NoiseSpectra.Bands];
        for (int band = 0; band < energies.Length; band++)
        {
            double Bins(int edge) => NoiseSpectra.Edge(edge) * size * Residuals.Step / Math.Tau;
            (double from, double to) = (Bins(band), Bins(band + 1));
            for (int k = (int)(from + 0.5); k - 0.5 < to; k++)
            {
                energies[band] += 2 * spectrum[k].MagnitudeSquared() * (Math.Min(k + 0.5, to) - Math.Max(k - 0.5, from));
            }
        }

        return energies;
    }
}
