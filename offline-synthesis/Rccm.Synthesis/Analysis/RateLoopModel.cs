using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Rccm.Synthesis.Analysis;

/// <summary>
/// A linear loop δẋ = A·δx + B·r, δu = K·(δx + T·δẋ), in which the rates r follow the commands δu after a dead time d and a lag:
/// <code>L(s) = −K·(s·I − A)⁻¹·B · (1 + T·s)/(1 + lag·s) · e^(−d·s).</code>
/// </summary>
internal sealed class RateLoopModel
{
    /// <summary>The sweep, in rad/s. Between its points the magnitude and the delay are interpolated.</summary>
    private const double LowestFrequency = 0.3, HighestFrequency = 1000;
    private const int Frequencies = 150;

    /// <summary>
    /// A shorter lag, in seconds, is taken as this long, since an exact rate would make the lead an algebraic loop.
    /// </summary>
    private const double ShortestLag = 0.002;

    private readonly Matrix<double> a, b, k;
    private readonly double lag;
    private readonly (double Frequency, Complex[] Loci)[] response;

    /// <summary>B has two columns and K two rows, for roll and pitch.</summary>
    public RateLoopModel(Matrix<double> a, Matrix<double> b, Matrix<double> k, double lag)
    {
        (this.a, this.b, this.k, this.lag) = (a, b, k, Math.Max(lag, ShortestLag));
        Matrix<Complex> ac = a.ToComplex(), bc = b.ToComplex(), kc = k.ToComplex();
        Matrix<Complex> identity = Matrix<Complex>.Build.DenseIdentity(a.RowCount);
        response =
        [
            .. Generate.LogSpaced(Frequencies, Math.Log10(LowestFrequency), Math.Log10(HighestFrequency))
                .Select(w => (w, EigenvaluesBySize(-kc * (new Complex(0, w) * identity - ac).LU().Solve(bc)))),
        ];
    }

    /// <summary>
    /// The shortest dead time at which the loop is unstable with the lead T. A pole is on the imaginary axis exactly when an
    /// eigenvalue of L(jω) is −1, so this is the least phase margin over frequency among the eigenvalues that cross the unit
    /// circle.
    /// </summary>
    public double CriticalDelay(double lead)
    {
        Matrix<double> rates = (k * (lead * b) - Matrix<double>.Build.DenseIdentity(b.ColumnCount)) / lag;
        Matrix<double> undelayed = a.Append(b).Stack(((k + lead * k * a) / lag).Append(rates));
        if (undelayed.Evd().EigenValues.Any(pole => pole.Real >= 0))
        {
            return 0;
        }

        Complex Shaped(double w, Complex locus) => locus * new Complex(1, lead * w) / new Complex(1, lag * w);
        double critical = double.PositiveInfinity;
        foreach (((double from, Complex[] before), (double to, Complex[] after)) in response.Zip(response.Skip(1)))
        {
            foreach ((Complex start, Complex end) in before.Zip(after, (one, next) => (Shaped(from, one), Shaped(to, next))))
            {
                if (start.Magnitude > 1 != end.Magnitude > 1)
                {
                    double share = Math.Log(start.Magnitude) / Math.Log(start.Magnitude / end.Magnitude);
                    critical = Math.Min(critical, double.Lerp((start.Phase + Math.PI) / from, (end.Phase + Math.PI) / to, share));
                }
            }
        }

        // A gain that never falls below 1 bears no delay.
        return Shaped(response[^1].Frequency, response[^1].Loci[0]).Magnitude > 1 ? 0 : critical;
    }

    private static Complex[] EigenvaluesBySize(Matrix<Complex> loop)
    {
        Complex mean = loop.Trace() / 2, spread = Complex.Sqrt(mean * mean - (loop[0, 0] * loop[1, 1] - loop[0, 1] * loop[1, 0]));
        return [.. new[] { mean + spread, mean - spread }.OrderByDescending(value => value.Magnitude)];
    }
}
