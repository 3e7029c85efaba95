using Rccm.Control;
using Rccm.Flight;

namespace Rccm.Formats.Tuning;

/// <summary>What a loop must leave room for.</summary>
/// <param name="Needed">What must close.</param>
/// <param name="Wanted">What is worth a somewhat wider tube, and is to be flown in it.</param>
/// <param name="Discharge">The share of the battery's charge that the flight takes.</param>
internal sealed record Manoeuvre(Manoeuvre.Motion Needed, Manoeuvre.Motion Wanted, double Discharge)
{
    /// <summary>
    /// The narrowest loop would take all the thrust of a full pack. It needs to leave enough for one that starts at the first of
    /// these charges, and is wanted to for the second.
    /// </summary>
    private const double NeededCharge = 0.8, WantedCharge = 0.4;

    /// <summary>For a scene that is too tight for any other loop: no width is given up to noise that was never measured.</summary>
    public bool IsTight { get; init; }

    private const int SamplesPerPiece = 24;

    /// <summary>What is left at the end of the flight.</summary>
    public double ChargeLeft(bool needed) => Math.Max((needed ? NeededCharge : WantedCharge) - Discharge, Pack.Reserve);

    /// <summary>Of all that a plan does, the instants at which it comes nearest to some limit.</summary>
    public static Manoeuvre Of(Trajectory plan, VehicleProfile vehicle, FlightConditions conditions, double gravity)
    {
        (Vigour vigour, DragModel drag) = (Vigour.Of(plan), vehicle.Drag());
        double wind = new Allowances(vehicle.Settings(gravity, conditions, vigour), gravity).SlowLevel;
        Func<PlannedThrust, double>[] strains =
        [
            each => each.Rate.Length, each => -each.Force.Z, each => each.Rate.Length / LoopProof.TurningRate - each.Force.Z,
            each => double.Hypot(each.Force.LevelLength + wind, each.Force.Z),
            each => Math.Atan2(each.Force.LevelLength + wind, each.Force.Z - gravity / 3),
        ];
        var hardest = new (double Strain, ReferencePoint Point)[strains.Length];
        Array.Fill(hardest, (double.MinValue, default));
        foreach (TrajectoryPiece piece in Enumerable.Range(0, plan.PieceCount).Select(plan.Piece))
        {
            for (int k = 0; k <= SamplesPerPiece; k++)
            {
                ReferencePoint point = piece.Sample(piece.Duration * k / SamplesPerPiece);
                var thrust = new PlannedThrust(point, gravity, drag, default);
                for (int i = 0; i < strains.Length; i++)
                {
                    hardest[i] = strains[i](thrust) is var strain && strain > hardest[i].Strain ? (strain, point) : hardest[i];
                }
            }
        }

        double used = vehicle.Pack is null ? 0 : new Discharge(plan, vehicle.Pack, drag, gravity, wind).Rate * plan.Duration;
        var needed = new Motion(vigour, [.. hardest.Select(each => each.Point)], default);

        // A guided flight may go on until the battery is spent.
        return plan.Terms.Cap is null ? new(needed, needed, used) : new(needed, Motion.Within(vigour), 1);
    }

    /// <summary>All that is within some radii of some points of a plan, which is flown so hard.</summary>
    internal sealed record Motion(Vigour Vigour, ReferencePoint[] Points, MotionRadii Radii)
    {
        /// <summary>A level cruise at the highest speed, with half of the highest acceleration, and all of the jerk.</summary>
        public static Motion Within(Vigour most) => new(
            most, [new() { VelocityNed = new Vec3(most.Speed, 0, 0) }],
            new MotionRadii(0, most.Acceleration / 2, most.Jerk, most.Jerk));
    }
}
