using System.Numerics;
using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;

namespace Rccm.Sim.Residuals;

/// <summary>
/// Makes residuals that have a vehicle file's spectra, as sums of sines with random phases that share each band's power evenly.
/// Where the file does not say how the power is divided among the axes, that is drawn from the seed: some vehicles are rough on
/// every axis, and some mostly on one, which gives higher peaks. What it puts along the thrust axis is made vertical.
/// </summary>
internal sealed class ResidualSynthesis
{
    /// <summary>A record lasts 65 s, which puts five sines in the lowest band. The step reaches the top of the highest.</summary>
    private const int Length = 1 << 14;
    private const double Step = 0.004;

    private readonly Noise noise;
    private readonly double[] level, vertical, offset, rate;
    private readonly Vector3D disturbanceAxes, offsetAxes, rateAxes;

    /// <param name="spectra">The root mean square of each residual's length, by band.</param>
    /// <param name="scale">Multiplies all of them.</param>
    /// <param name="seed">Of the phases and of the division among the axes.</param>
    public ResidualSynthesis(VehicleNoise spectra, double scale, long seed)
    {
        noise = new Noise(seed, "residuals");
        (level, vertical) = (Amplitudes(spectra.DisturbanceOn(level: true)), Amplitudes(spectra.DisturbanceOn(level: false)));
        (offset, rate) = (Amplitudes(spectra.Offset), Amplitudes(spectra.Rate));
        disturbanceAxes = scale * (spectra.Axial is null ? noise.Direction() : noise.LevelDirection() + new Vector3D(0, 0, 1));
        (offsetAxes, rateAxes) = (scale * noise.Direction(), scale * noise.LevelDirection());
    }

    /// <summary>Each call gives a new record, so a long flight meets the rare peaks too.</summary>
    public ResidualRecord Next()
    {
        (Complex[] push, Complex[] slide) = (Pair(level, level), Pair(offset, offset));
        (Complex[] down, Complex[] turn) = (Pair(vertical, offset), Pair(rate, rate));
        var samples = new Residual[Length];
        for (int i = 0; i < Length; i++)
        {
            samples[i] = new(
                disturbanceAxes.Times(new(push[i].Real, push[i].Imaginary, down[i].Real)),
                offsetAxes.Times(new(slide[i].Real, slide[i].Imaginary, down[i].Imaginary)),
                rateAxes.Times(new(turn[i].Real, turn[i].Imaginary, 0)));
        }

        return new("", Step, samples);
    }

    /// <summary>The size of each positive frequency's Fourier coefficient. Its negative twin carries as much power.</summary>
    private static double[] Amplitudes(double[] bands)
    {
        static int FirstBin(int band) =>
            Math.Clamp((int)Math.Ceiling(VehicleNoise.Edges[band] * Length * Step / (2 * Math.PI)), 1, Length / 2);

        double[] amplitudes = new double[Length / 2];
        for (int band = 0; band < bands.Length; band++)
        {
            int first = FirstBin(band), count = FirstBin(band + 1) - first;
            Array.Fill(amplitudes, bands[band] / Math.Sqrt(2 * count), first, count);
        }

        return amplitudes;
    }

    /// <summary>Two independent real signals from one transform, as its real and its imaginary part.</summary>
    private Complex[] Pair(double[] first, double[] second)
    {
        var values = new Complex[Length];
        for (int bin = 1; bin < Length / 2; bin++)
        {
            Complex a = first[bin] * RandomPhase(), b = second[bin] * RandomPhase();
            values[bin] = a + (Complex.ImaginaryOne * b);
            values[Length - bin] = Complex.Conjugate(a) + (Complex.ImaginaryOne * Complex.Conjugate(b));
        }

        Fourier.Synthesise(values);
        return values;
    }

    private Complex RandomPhase() => Complex.FromPolarCoordinates(1, noise.Uniform(0, 2 * Math.PI));
}
