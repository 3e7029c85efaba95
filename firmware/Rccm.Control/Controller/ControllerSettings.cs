using System;

namespace Rccm.Control;

/// <summary>What the controller must know besides its certificate. It takes a copy when it is made.</summary>
public sealed class ControllerSettings
{
    /// <summary>Every plan keeps this much room, in m/s², for the estimated disturbance: about 3.5° of tilt.</summary>
    internal const double DefaultEstimateLimit = 0.5;

    /// <summary>And this much for its rate, in m/s³: about 0.06 rad/s.</summary>
    internal const double DefaultEstimateRateLimit = 0.5;

    /// <summary>The limits that the flight service flies with, and so the limits within which a plan must close.</summary>
    internal const double DefaultMinThrust = 2, DefaultMaxTiltRate = 8;

    /// <summary>
    /// w̄, in m/s²: the largest disturbance, beyond what is modelled or estimated, for which the tubes are to hold.
    /// </summary>
    public double DisturbanceBound { get; set; } = 1;

    /// <summary>
    /// How far ahead the feedback looks, in seconds: the lag of the autopilot's rate loop plus the link's latency.
    /// </summary>
    public double Lead { get; set; }

    /// <summary>
    /// How long thrust takes to follow its command, in seconds: the motors' time constant plus the link's latency.
    /// </summary>
    public double ThrustLag { get; set; }

    /// <summary>The least thrust to command, in m/s². With none, the motors could not turn the vehicle.</summary>
    public double MinThrust { get; set; } = DefaultMinThrust;

    /// <summary>The most thrust that the vehicle has, in m/s².</summary>
    public double MaxThrust { get; set; } = 25;

    /// <summary>The fastest roll and pitch to command, together, in rad/s.</summary>
    public double MaxTiltRate { get; set; } = DefaultMaxTiltRate;

    /// <summary>Yaw rate per radian of heading error, in 1/s. It leaves 50° of phase margin on PX4's slow yaw loop.</summary>
    internal double YawGain { get; set; } = 2;

    /// <summary>
    /// The fastest yaw to command, in rad/s. Yaw is the weakest axis, and a hard demand takes thrust from the others.
    /// </summary>
    internal double MaxYawRate { get; set; } = 2;

    /// <summary>
    /// A larger position error, in m, is fed back as this much, so that a far reference is approached at a walk and not with a
    /// lunge. Twice the position tube is used if that is more.
    /// </summary>
    internal double MaxPositionError { get; set; } = 1;

    internal DragModel Drag { get; set; } = DragModel.None;

    /// <summary>The disturbance observer's double pole, in rad/s. Zero turns it off.</summary>
    internal double EstimateBandwidth { get; set; } = 2;

    internal double EstimateLimit { get; set; } = DefaultEstimateLimit;

    internal double EstimateRateLimit { get; set; } = DefaultEstimateRateLimit;

    /// <summary>The velocity-offset observer's double pole, in rad/s. Zero turns it off.</summary>
    internal double OffsetBandwidth { get; set; } = 2.5;

    /// <summary>The largest offset to believe, in m/s. PX4's reaches 0.6.</summary>
    internal double OffsetLimit { get; set; } = 1;

    internal static double Require(double value, double low, double high, string name) =>
        PortableMath.IsFinite(value) && value >= low && value <= high
            ? value
            : throw new ArgumentException(
                name + " must be from " + Text(low) + " to " + Text(high) + ", not " + Text(value) + ".");

    internal ControllerSettings CheckedCopy()
    {
        Require(DisturbanceBound, 1e-6, 100, nameof(DisturbanceBound));
        Require(MinThrust, 0.1, 100, nameof(MinThrust));
        Require(MaxTiltRate, 0.1, 100, nameof(MaxTiltRate));
        return (ControllerSettings)MemberwiseClone();
    }

#pragma warning disable CA1305 // nanoFramework has no format providers.
    private static string Text(double value) => value.ToString();
#pragma warning restore CA1305
}
