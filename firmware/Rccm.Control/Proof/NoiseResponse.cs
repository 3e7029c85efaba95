#if !NANOFRAMEWORK && !CORTEX_M
using System;
using System.Linq;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rccm.Control;

/// <summary>
/// What a vehicle's measured noise does to one axis of the loop: the root mean square of each output, from the loop's frequency
/// response in continuous time. Within a band the noise is taken to be even, and its three sources to be independent.
/// </summary>
internal sealed class NoiseResponse(LoopGains gains, VehicleSet set, TrueAxis axis)
{
    private const int PointsPerBand = 3, Outputs = LoopProof.Outputs;

    private readonly Complex[] outputs = new Complex[Outputs];

    /// <summary>At the present frequency: s, 1/s, the controller's model of the vehicle's response, and the true one.</summary>
    private Complex s, integral, model, truth;

    private double MotorLead => gains.ThrustLead * set.MotorLag;

    /// <summary>By output: from all three sources, and from the disturbance alone.</summary>
    public (double[] Whole, double[] Disturbed) RootMeanSquares(NoiseSpectra noise, double gravity)
    {
        (double[] disturbed, double[] others) = (new double[Outputs], new double[Outputs]);
        for (int band = 0; band < NoiseSpectra.Bands; band++)
        {
            for (int point = 0; point < PointsPerBand; point++)
            {
                MoveTo(double.Lerp(NoiseSpectra.Edge(band), NoiseSpectra.Edge(band + 1), (point + 0.5) / PointsPerBand));
                Complex perCommand = Imbalance(1, 0, 0, 0);
                Add(disturbed, perCommand, noise.DisturbanceOn(axis.IsLevel, band), 0, 0);
                Add(others, perCommand, 0, noise.Offset[band], 0);
                Add(others, perCommand, 0, 0, axis.IsLevel ? gravity * noise.Rate[band] : 0);
            }
        }

        return (Sizes([.. disturbed.Zip(others, (a, b) => a + b)]), Sizes(disturbed));
    }

    private double[] Sizes(double[] squares)
    {
        double[] sizes = Array.ConvertAll(squares, square => Math.Sqrt(square / PointsPerBand));
        sizes[(int)LoopOutput.Turning] = (sizes[(int)LoopOutput.Jerk] / LoopProof.TurningRate)
            + ((axis.IsLevel ? LoopProof.TurningSlope : 1) * sizes[(int)LoopOutput.Acceleration]);
        return sizes;
    }

    private void MoveTo(double frequency)
    {
        (s, integral) = (new Complex(0, frequency), new Complex(0, -1 / frequency));
        double deadTime = axis.Ticks * set.Period;
        model = Complex.FromPolarCoordinates(1, -frequency * deadTime) / (1 + (s * set.RateLag));
        Complex given = axis.IsLevel
            ? Complex.FromPolarCoordinates(1, -frequency * (deadTime + axis.Lateness))
            : model * (1 + (s * MotorLead));
        truth = given / (1 + (s * axis.Lag * (1 + (s * axis.InnerLag))));
    }

    /// <summary>The loop is linear, so the command that balances the law follows from two trials.</summary>
    private void Add(double[] squares, Complex perCommand, double disturbance, double offset, double turn)
    {
        Imbalance(-Imbalance(0, disturbance, offset, turn) / perCommand, disturbance, offset, turn);
        for (int i = 0; i < Outputs; i++)
        {
            squares[i] += (outputs[i].Real * outputs[i].Real) + (outputs[i].Imaginary * outputs[i].Imaginary);
        }
    }

    /// <summary>
    /// Follows a command c and the noises round the loop, and gives ċ less the jerk that the law then asks for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Imbalance(Complex c, double disturbance, double offset, double turn)
    {
        double lag = set.RateLag, d = axis.Ticks * set.Period, lead = lag + d, k = AxisFollower.GainAt(set.Period);
        Complex y = model * c, jerk = s * c, a = truth * c;
        if (axis.IsLevel)
        {
            Complex seen = k * (integral + (AxisFollower.GyroShare * lag));
            jerk = (((s + k) * c) - (seen * turn)) / (1 + (k * integral) + (seen * (truth - model)));
            a = ((truth * jerk) + turn) * integral;
        }

        Complex v = ((axis.Gain * a) + disturbance - (axis.Drag * offset)) / (s + axis.Drag), p = (v + offset) * integral;
        Complex given = axis.IsLevel ? a : y, unsmoothed = 1 + (s / gains.Smoothing);
        Complex nuV = (v - (given * integral)) / (unsmoothed + (integral * (gains.Velocity + (gains.Wind * integral))));
        Complex vHat = v - (unsmoothed * nuV), wHat = gains.Wind * nuV * integral;
        Complex nuP = (p - ((vHat + nuV) * integral)) / (unsmoothed + (integral * (gains.Position + (gains.Offset * integral))));
        Complex slip = vHat + (gains.Offset * nuP * integral), toCome = (c - y) * integral;
        Complex zp = p - (unsmoothed * nuP) + ((toCome - (lead * y)) * integral) + (lead * slip) + (d * ((d / 2) + lag) * wHat);

        outputs[(int)LoopOutput.Position] = p;
        outputs[(int)LoopOutput.Acceleration] = c;
        outputs[(int)LoopOutput.Thrust] = axis.IsLevel ? 0 : y * (1 + (s * MotorLead));
        outputs[(int)LoopOutput.Jerk] = axis.IsLevel ? jerk : 0;
        outputs[(int)LoopOutput.VelocityInnovation] = nuV;
        outputs[(int)LoopOutput.PositionInnovation] = nuP;
        outputs[(int)LoopOutput.TiltResidual] = given - y;
        return (s * c) + (gains.Feedback.X * zp) + (gains.Feedback.Y * (slip + toCome + (lead * wHat)))
            + (gains.Feedback.Z * (c + wHat)) + (gains.FeedThrough * nuV);
    }
}
#endif
