namespace Rccm.Control;

/// <summary>
/// The conditions of the theorem as numbers, from what the user states of the wind, the vehicle and the plan. The
/// disturbance, which is the acceleration that the wind and the plan add to the controller's model, is a fast part of bounded
/// size plus a slow part of bounded rate. The errors that the feedback itself makes are inside the proved loop.
/// </summary>
internal sealed class Allowances
{
    /// <summary>
    /// Of the tilt that a wrong lag costs at the pace of a plan, and of that which a step in jerk costs,
    /// <see cref="AxisFollower"/> leaves about these shares.
    /// </summary>
    private const double Uncorrected = 0.5, UncorrectedStep = 0.7;

    /// <summary>
    /// The commands allow for the pack's sag. It changes with charge, load and age, so this share of it is left open.
    /// </summary>
    private const double UnknownSag = 1.0 / 3;

    /// <summary>As a share of the weight: no draught that is larger is kept apart from the thrust.</summary>
    private const double LargestDraught = 1.0 / 3;

    /// <summary>No file allows more, whatever its pack. With all of it, thrust would not follow its command.</summary>
    private const double LargestSlopeError = 0.9;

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

    /// <summary>In m/s²: the steady draught, up or down, that <see cref="ThrustEstimate"/> does not take for thrust.</summary>
    public readonly double Draught;

    /// <summary>
    /// The share by which thrust may be off once it is learnt, and that by which its slope may be, sag included.
    /// </summary>
    public readonly double ThrustError, SlopeError;

    /// <summary>The share by which the motors' lag may be off, sag included.</summary>
    public readonly double MotorLagShare;

    /// <summary>The share by which a vehicle may be weighed as heavier than its file, with the allowances still kept.</summary>
    public readonly double SpareWeight;

    /// <summary>In 1/s: the slope of drag, along any axis and at any airspeed that the vehicle may have.</summary>
    public readonly Extent DragSlope;

    /// <summary>In seconds: the most by which the motors' lag may be off.</summary>
    public readonly double MotorLagError;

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

        double topAirspeed = stated.GustSpeed + PortableMath.Max(settings.SpeedLimit, vigour.Speed);
        DragSlope = new Extent(
            PortableMath.Max(1 - off.Drag, 0) * (drag.Rotor + PortableMath.Min(drag.AxialExcess, 0)),
            most * (linear + (2 * drag.Body * topAirspeed)));

        // A level wind lifts a tilted vehicle whose drag differs along its axis, by at most half the difference.
        double lift = most * anisotropy * stated.GustSpeed / 2;
        double steadiest = stated.DisturbanceBound + lift + (most * (linear + (drag.Body * topAirspeed)) * stated.VerticalAir);

        // A vehicle that is off its file stays off by the draught that is not learnt, and one that is on it is put off by the
        // rest. So where moving air could pass for more than twice the tolerance, half of it is learnt.
        double thrustOff = PortableMath.Max(off.Thrust * gravity, PortableMath.Min(
            PortableMath.Max(stated.DisturbanceBound, steadiest / 2), LargestDraught * gravity));
        Draught = PortableMath.Min(steadiest, thrustOff);
        ThrustError = PortableMath.Max(off.Thrust, thrustOff > off.Thrust * gravity ? thrustOff / (gravity - thrustOff) : 0);
        SpareWeight = (thrustOff - Draught) / gravity;
        double sagError = settings.Pack == null ? 0 : UnknownSag * settings.Pack.UsualSag / (1 + settings.Pack.UsualSag);
        SlopeError = PortableMath.Min(PortableMath.Max(ThrustError, off.ThrustSlope) + sagError, LargestSlopeError);
        MotorLagShare = off.RotorLag + sagError;
        MotorLagError = settings.ThrustLag * MotorLagShare;

        FastVehicle = off.Push + (MotorLagError * vigour.Jerk);
        DriftVehicle = off.Drift + (2 * ThrustEstimate.Slew * gravity) + (SlopeError * vigour.Jerk)
            + (off.Drag * calmSlope * vigour.Acceleration) + (off.Bias * vigour.YawRate);
        Tilt = off.Tilt + (Uncorrected * off.Lag * (settings.Lead + settings.RateDelay) * vigour.Jerk)
            + (UncorrectedStep * (settings.Lead + settings.RateDelay + off.Latency) * vigour.JerkStep);

        double slowDraught = lift + (most * (linear + (drag.Body * airspeed)) * (stated.VerticalAir - stated.SuddenAir));

        // A level wind meets the drag along the axis only as far as the vehicle leans, by the square of the sine.
        double lean = wind + off.Bias + vigour.Acceleration + (most * calmSlope * vigour.Speed);
        double upright = gravity * gravity / ((gravity * gravity) + (lean * lean));
        double levelWind = wind - (most * PortableMath.Max(drag.AxialExcess, 0) * upright * stated.GustSpeed);
        SlowLevel = levelWind + calmError + off.Bias + (ThrustError * (levelWind + vigour.Acceleration));

        // The slope's own error acts on all the thrust beyond a hover's, which a lean of a adds a²/2g to.
        double beyondHover = slowDraught + vigour.Acceleration + (levelWind * levelWind / (2 * gravity));
        SlowVertical = thrustOff + slowDraught + ((SlopeError - ThrustError) * beyondHover);
    }

    public double Fast => FastWind + FastVehicle;

    public double Drift => DriftWind + DriftVehicle;
}
