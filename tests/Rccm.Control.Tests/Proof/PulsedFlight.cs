using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

/// <summary>
/// The real controller in a hover, on a vehicle that differs from what it is told, with one small input along one axis. On a
/// linear loop the sum of the sizes of an impulse response is the exact worst case.
/// </summary>
/// <param name="certificate">Gives the loop.</param>
/// <param name="settings">What the controller is told.</param>
/// <param name="truth">What it flies.</param>
internal sealed class PulsedFlight(OnboardCertificate certificate, ControllerSettings settings, PulsedFlight.Truth truth)
{
    private const int Substeps = 8, Ticks = 2000;
    private const double Small = 1e-4, H = Dt / Substeps;

    /// <summary>By output: the peak gain from an input.</summary>
    public double[] PeakGains(LoopInput input, bool level)
    {
        const double Unlagged = Tolerances.NoiseLag / Dt;
        Drive At(int tick)
        {
            // A pulse in a rate is a step in what it is the rate of. Noise is bounded behind a lag, so it is led by that lag.
            double pulse = tick == 1 ? 1 / Dt : 0, step = tick >= 1 ? 1 : 0;
            double noise = (tick == 1 ? 1 + Unlagged : tick == 2 ? -Unlagged : 0) / Dt;
            return input switch
            {
                LoopInput.Fast => new() { Fast = pulse },
                LoopInput.Drift => new() { Slow = step },
                LoopInput.Tilt => new() { Tilt = level ? pulse : 0 },
                LoopInput.VelocityNoise => new() { VelocityNoise = noise },
                LoopInput.PositionNoise => new() { PositionNoise = noise },
                LoopInput.Offset => new() { Offset = pulse },
                LoopInput.OffsetDrift => new() { Offset = step },
                _ => new() { Departure = pulse },
            };
        }

        List<double[]> sizes = Fly(At, level, Ticks);
        return [.. Enumerable.Range(0, LoopProof.Outputs).Select(output => sizes.Sum(tick => tick[output]) * Dt)];
    }

    /// <summary>By output: the largest size from some time on, after a start that is this far off.</summary>
    public double[] FromStart(double position, double velocity, double wind, double seconds, bool level = true)
    {
        List<double[]> sizes = Fly(_ => new() { Slow = wind }, level, Ticks, position, velocity)[(int)(seconds / Dt)..];
        return [.. Enumerable.Range(0, LoopProof.Outputs).Select(output => sizes.Max(tick => tick[output]))];
    }

    /// <summary>By output: the mean square, once the start has died away, under a level input that is given by time.</summary>
    public double[] MeanSquares(Func<double, Drive> drive, double seconds)
    {
        List<double[]> sizes = Fly(tick => drive(tick * Dt), level: true, Ticks + (int)(seconds / Dt))[Ticks..];
        return [.. Enumerable.Range(0, LoopProof.Outputs).Select(output => sizes.Average(tick => tick[output] * tick[output]))];
    }

    private List<double[]> Fly(Func<int, Drive> drive, bool level, int ticks, double position = 0, double velocity = 0)
    {
        double g = certificate.Gravity, a = 0, rate = 0, torque = 0, lag = level ? truth.RateLag : truth.MotorLag;
        (double p, double v) = (Small * position, Small * velocity);
        var law = new Departing(new FlatLaw(new() { Feedback = -certificate.Gains.Feedback }, certificate.StatedEnvelope), level);
        var controller = new QuadrotorController(certificate.With(certificate.Gains.WithLeash(1)), settings, law);
        controller.Loop.Reset(g, 1, truth.Latency - (Dt / 2), 0);
        var onTheirWay =
            new Queue<double>(new double[(int)Math.Round(((level ? truth.RateDelay : 0) + truth.Latency - (Dt / 2)) / H)]);
        Vec3 axis = level ? new Vec3(1, 0, 0) : new Vec3(0, 0, 1);
        List<double[]> sizes = [];
        for (int tick = 0; tick < ticks; tick++)
        {
            Drive now = drive(tick);
            law.Jerk = Small * now.Departure;
            double pitch = level ? -a / g : 0, pitchRate = level ? -(rate + (Small * now.Turn)) / g : 0;

            // The tilt input is what the axis follower leaves uncorrected. So the gyro hides it from the follower.
            pitchRate += Small * now.Tilt / g / (AxisFollower.GyroShare * settings.Lead);
            ControlOutput output = controller.Step(
                new StateEstimate
                {
                    PositionNed = (p + (Small * now.PositionNoise)) * axis,
                    VelocityNed = (v + (Small * now.VelocityNoise)) * axis,
                    Attitude = Quat.FromRollPitchYaw(0, pitch - (Small * now.Tilt / g), 0),
                    RatesFrd = new Vec3(0, pitchRate, 0),
                },
                default,
                Dt);

            LoopReadings seen = controller.Loop.Readings;
            double cancelled = Small * now.Slow / truth.Gain, command = level ? -g * output.RatesFrd.Y : g - output.Thrust;
            double c = Math.Abs((level ? -g * seen.Attitude.Z : g - seen.Attitude.X) + cancelled),
                jerk = level ? Math.Abs(command) : 0;
            double[] found = new double[LoopProof.Outputs];
            found[(int)LoopOutput.Position] = Math.Abs(p);
            found[(int)LoopOutput.Acceleration] = c;
            found[(int)LoopOutput.Jerk] = jerk;
            found[(int)LoopOutput.Thrust] = level ? 0 : Math.Abs(command + cancelled);
            found[(int)LoopOutput.Turning] = level ? (jerk / LoopProof.TurningRate) + (LoopProof.TurningSlope * c) : c;
            found[(int)LoopOutput.VelocityInnovation] = Math.Abs(seen.VelocityInnovationNed.Dot(axis));
            found[(int)LoopOutput.PositionInnovation] = Math.Abs(seen.PositionInnovationNed.Dot(axis));
            found[(int)LoopOutput.TiltResidual] = Math.Abs(seen.TiltResidualNed.Dot(axis));
            sizes.Add([.. found.Select(size => size / Small)]);

            for (int i = 0; i < Substeps; i++)
            {
                onTheirWay.Enqueue(command);
                double share = 1 - Math.Exp(-H / lag), given = onTheirWay.Dequeue(), speed = v + (Small * now.Offset);
                torque += (1 - Math.Exp(-H / truth.InnerLag)) * (given - rate - torque);
                rate += level ? share * torque : 0;
                a += level ? H * (rate + (Small * now.Turn)) : share * (given - a);
                double change = H * ((truth.Gain * a) + (Small * (now.Fast + now.Slow + now.Tilt)) - (truth.Drag * speed));
                (p, v) = (p + (H * (speed + (change / 2))), v + change);
            }
        }

        return sizes;
    }

    /// <summary>The true lags, dead time and latency in seconds, the true slope of thrust, and that of drag in 1/s.</summary>
    internal sealed record Truth(double RateLag, double RateDelay, double MotorLag, double Latency, double Gain, double Drag)
    {
        /// <summary>A second lag, inside the rate loop, which makes it overshoot.</summary>
        public double InnerLag { get; init; }
    }

    /// <summary>The inputs of one tick. A turn is the jerk from a rate of the thrust axis that nobody has commanded.</summary>
    internal record struct Drive(
        double Fast, double Slow, double Tilt, double VelocityNoise, double PositionNoise, double Offset, double Departure,
        double Turn);

    /// <summary>A law, and a departure from it along one axis.</summary>
    private sealed class Departing(QuadrotorLaw law, bool level) : QuadrotorLaw
    {
        public double Jerk { get; set; }

        public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
        {
            LawResult result = law.Control(state, nominal, dt, out input);
            input += state.Axis.InputFor(state.Attitude.X, level ? new Vec3(-Jerk, 0, 0) : new Vec3(0, 0, -Jerk));
            return result;
        }
    }
}
