using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;

namespace Rccm.Sim.Autopilots.Control;

/// <summary>
/// A rate loop that is tuned, through the real motors, to the response in the vehicle file. What a step test reads as a dead
/// time is mostly the slow start of a second-order response, so only a quarter of it is dead time here. A step then
/// reaches 63% at about Delay + Lag, as the file says:
/// <code>ω/r = e^(−s·Delay/4) / (τ·Delay·s² + τ·s + 1),   τ = Lag + Delay/2</code>
/// That would ring if the delay were long beside the lag, which the file's response does not, so whatever passes 0.6·Lag is all
/// dead time. On roll and pitch an integral term holds the rate against steady torques, and causes the overshoot that PX4 shows.
/// </summary>
internal sealed class RateController
{
    private readonly Axis roll, pitch, yaw;

    public RateController(Vehicle vehicle, double period, bool integrates)
    {
        RateLoop loop = vehicle.RateLoop;
        roll = new(vehicle.Inertia.Roll, loop.Delay, loop.Lag, vehicle.Rotors.Lag, period, integrates);
        pitch = new(vehicle.Inertia.Pitch, loop.Delay, loop.Lag, vehicle.Rotors.Lag, period, integrates);
        yaw = new(vehicle.Inertia.Yaw, loop.YawDelay, loop.YawLag, vehicle.Rotors.Lag, period, integrates: false);
    }

    /// <param name="nowMicros">Advances by the period between calls.</param>
    /// <param name="wantedFrd">The rate setpoint.</param>
    /// <param name="ratesFrd">What the gyroscope reads.</param>
    /// <param name="mayIntegrate">False on the ground and in saturation, where the integral would only wind up.</param>
    public Vector3D Torque(long nowMicros, Vector3D wantedFrd, Vector3D ratesFrd, bool mayIntegrate) => new(
        roll.Torque(nowMicros, wantedFrd.X, ratesFrd.X, mayIntegrate),
        pitch.Torque(nowMicros, wantedFrd.Y, ratesFrd.Y, mayIntegrate),
        yaw.Torque(nowMicros, wantedFrd.Z, ratesFrd.Z, mayIntegrate));

    private sealed class Axis
    {
        /// <summary>The integral's time over τ. Ten is PX4's stock ratio.</summary>
        private const double IntegralTime = 10;

        /// <summary>The most by which derivative action can make a motor seem faster than it is.</summary>
        private const double MostSpeedUp = 4;

        /// <summary>The longest delay, over the lag, that is taken as a slow start. It leaves a damping ratio of 0.74.</summary>
        private const double SlowestStart = 0.6;

        private readonly DelayLine<double> deadTime;
        private readonly double gain, integralGain, smoothing, speedUp;
        private double integral, smoothed;

        public Axis(double inertia, double delay, double lag, double motorLag, double period, bool integrates)
        {
            // A setpoint has already waited one period for the loop to run, and no sampled loop is faster than its period.
            double start = Math.Min(delay, SlowestStart * lag);
            deadTime = new(Math.Max(0, delay - start + (start / 4) - period), 0);
            double tau = Math.Max(lag + (start / 2), Math.Max(2 * period, motorLag / MostSpeedUp));
            double inner = Math.Max(start, motorLag / MostSpeedUp);
            gain = inertia / tau;
            integralGain = integrates ? period / (IntegralTime * tau) : 0;
            smoothing = Blend(inner, period);
            speedUp = smoothing / Blend(motorLag, period);
        }

        public double Torque(long nowMicros, double wanted, double rate, bool mayIntegrate)
        {
            double error = deadTime.Pass(nowMicros, wanted) - rate;
            integral += mayIntegrate ? integralGain * error : 0;

            // (motorLag·s + 1) / (inner·s + 1) swaps the motors' own lag for the inner one.
            double change = (gain * (error + integral)) - smoothed;
            double torque = smoothed + (speedUp * change);
            smoothed += smoothing * change;
            return torque;
        }

        private static double Blend(double lag, double period) => lag > 0 ? 1 - Math.Exp(-period / lag) : 1;
    }
}
