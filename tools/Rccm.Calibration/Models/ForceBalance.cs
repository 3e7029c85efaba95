using MathNet.Numerics.Statistics;
using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration.Models;

/// <summary>
/// The flight code's model of acceleration, over one stretch. It rests on the estimated velocity and not on the accelerometers,
/// whose bias would pass for an error of thrust.
/// </summary>
internal sealed class ForceBalance
{
    /// <summary>The weight is compared with the thrust over this many steps at a time: two seconds.</summary>
    private const int BlockSteps = 1000;

    private readonly Stretch stretch;
    private readonly DragModel drag;
    private readonly Vec3 windNed;
    private readonly double[] shares;

    public ForceBalance(Stretch stretch, Vehicle vehicle, Vec3 windNed)
    {
        (this.stretch, this.windNed) = (stretch, windNed);
        drag = new DragModel(vehicle.Drag.Rotor, vehicle.Drag.Axial, vehicle.Drag.Body);

        // Near a hover the pack's sag flattens the curve to this power, and shortens the lag by the same factor.
        double flattening = 1 / (1 + (vehicle.ToProfile().Pack?.UsualSag ?? 0));
        double hover = stretch.Commands.Select((each, i) => vehicle.Thrust.Share(each.Throttle) * Down(i).Z).Average();
        hover = Math.Max(hover, vehicle.Thrust.Share(Command.Idle));
        double Sagged(Command command) => hover * Math.Pow(vehicle.Thrust.Share(command.Throttle) / hover, flattening);
        var rotors = new FirstOrderLag(flattening * vehicle.Rotors.Lag, Sagged(stretch.Commands[0]));
        shares = Array.ConvertAll(stretch.Commands, command => rotors.Follow(Sagged(command)));
    }

    /// <summary>The share of full thrust that carried the weight in a flight, on the thrust curve of a vehicle.</summary>
    public static Estimate HoverShare(LoggedFlight flight, Vehicle vehicle)
    {
        (double Time, double Share)[] blocks =
            [.. flight.Stretches.SelectMany(stretch => new ForceBalance(stretch, vehicle, flight.WindNed).HoverShares())];
        double[] shares = [.. blocks.Select(block => block.Share)];
        return new(shares.Mean(), shares.Length > 1 ? 2 * shares.StandardDeviation() / Math.Sqrt(shares.Length) : shares[0]);
    }

    /// <summary>The same for each block of this stretch, with the seconds from its start to the block's middle.</summary>
    public IEnumerable<(double Time, double Share)> HoverShares()
    {
        int steps = stretch.Length - Stretch.RunIn, count = Math.Max(steps / BlockSteps, 1);
        return Enumerable.Range(Stretch.RunIn, steps - (steps % count)).Chunk(steps / count).Select(block => (
            block.Average() * Stretch.Step,
            Stretch.Gravity * block.Sum(i => ThrustNed(i).Z) / block.Sum(i => NeededNed(i, stretch.VelocityNed).Z)));
    }

    /// <summary>The mean thrust over a step, as a share of full thrust.</summary>
    public Vec3 ThrustNed(int step) => -shares[step] * Down(step);

    /// <summary>The acceleration over a step that gravity and drag do not explain, for a history of the velocity.</summary>
    public Vec3 NeededNed(int step, Vec3[] velocityNed)
    {
        (Vec3 before, Vec3 after) = (velocityNed[step], velocityNed[step + 1]);
        return ((after - before) / Stretch.Step) - Stretch.GravityNed
            - drag.AccelerationNed(((before + after) / 2) - windNed, Down(step));
    }

    private Vec3 Down(int step) => (stretch.Attitude[step].DownNed + stretch.Attitude[step + 1].DownNed) / 2;
}
