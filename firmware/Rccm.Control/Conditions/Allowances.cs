namespace Rccm.Control;

/// <summary>
/// The conditions of the theorem as numbers, from what the user states of the wind, the vehicle and the plan. The push, which
/// is all the acceleration that the controller's model lacks, is a fast part of bounded size plus a slow part of bounded rate.
/// </summary>
internal sealed class Allowances
{
    /// <summary>
    /// Of the tilt that a wrong lag costs at the pace of a plan, and of that which a step in jerk costs,
    /// <see cref="AxisFollower"/> leaves about these shares.
    /// </summary>
    private const double Uncorrected = 0.5, UncorrectedStep = 0.7;

    /// <summary>
    /// The jerk with which the feedback answers a sudden wind, as far as that adds to the same, in m/s³ per m/s².
    /// </summary>
    private const double Answer = 4.5;

    /// <summary>The fast part, in m/s², by its cause.</summary>
    public readonly double FastWind, FastVehicle;

    /// <summary>The rate of the slow part, in m/s³, by its cause.</summary>
    public readonly double DriftWind, DriftVehicle;

    /// <summary>The size of the slow part, in m/s². It takes room from the plan, and does not widen the tube.</summary>
    public readonly double SlowLevel, SlowVertical;

    /// <summary>The hardest that the wind and the stated bound can push together, in m/s².</summary>
    public readonly double WholeWind;

    /// <inheritdoc cref="LoopInput.Tilt"/>
    public readonly double Tilt;

    public Allowances(ControllerSettings settings, double gravity)
    {
        FlightConditions stated = settings.Conditions;
        Tolerances off = settings.Tolerances;
        DragModel drag = settings.Drag;
        Vigour vigour = settings.Vigour;

        // Drag is (linear + Body·|v|)·v. At the airspeed v it grows by at most linear + 2·Body·|v| for each m/s, and that slope
        // changes by at most 2·Body for each m/s.
        double most = 1 + off.Drag, anisotropy = PortableMath.Abs(drag.AxialExcess);
        double linear = drag.Rotor + PortableMath.Max(drag.AxialExcess, 0), airspeed = stated.GustSpeed + vigour.Speed;
        double slope = most * (linear + (2 * drag.Body * airspeed)), calmSlope = linear + (2 * drag.Body * vigour.Speed);
        double calmError = off.Drag * (linear + (drag.Body * vigour.Speed)) * vigour.Speed;
        double wind = most * (linear + (drag.Body * (airspeed + vigour.Speed))) * stated.GustSpeed;

        FastWind = stated.DisturbanceBound + (slope * stated.SuddenAir);
        DriftWind = (slope * stated.AirRate) + (most * 2 * drag.Body * stated.GustSpeed * vigour.Acceleration);
        WholeWind = stated.DisturbanceBound + wind;

        FastVehicle = off.Push + (off.Lag * settings.ThrustLag * vigour.Jerk);
        DriftVehicle = off.Drift + (ThrustEstimate.Slew * gravity) + (off.Thrust * vigour.Jerk)
            + (off.Drag * calmSlope * vigour.Acceleration);
        Tilt = off.Tilt + (Uncorrected * off.Lag * (settings.Lead + settings.RateDelay) * (vigour.Jerk + (Answer * FastWind)))
            + (UncorrectedStep * (settings.Lead + settings.RateDelay + off.Latency) * vigour.JerkStep);

        // A level wind lifts a tilted vehicle whose drag differs along its axis, by at most half the difference.
        SlowLevel = wind + calmError + off.Bias + (off.Thrust * (wind + vigour.Acceleration));
        SlowVertical = (off.Thrust * gravity)
            + (most * (linear + (drag.Body * airspeed)) * (stated.VerticalAir - stated.SuddenAir))
            + (most * anisotropy * stated.GustSpeed / 2);
    }

    public double Fast => FastWind + FastVehicle;

    public double Drift => DriftWind + DriftVehicle;
}
