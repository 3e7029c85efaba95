using System;

namespace Rccm.Control;

/// <summary>What the controller must know besides its certificate. It takes a copy when it is made.</summary>
public sealed class ControllerSettings
{
    /// <summary>The limits that the flight service flies with, and so the limits within which a plan must close.</summary>
    internal const double DefaultMinThrust = 2, DefaultMaxTiltRate = 12;

    /// <summary>In seconds.</summary>
    internal const double UsualPeriod = 0.004;

    /// <summary>The longest lead or lag, in seconds, that a prediction can sensibly cover.</summary>
    private const double LongestLag = 1;

    /// <summary>The speed, in m/s, that is allowed for where no plan is known.</summary>
    private const double UsualSpeed = 5;

    /// <summary>
    /// w̄, in m/s²: the largest push, from any side and changing at any rate, for which the tubes are to hold. It comes on top of
    /// any wind that the settings were loaded with.
    /// </summary>
    public double DisturbanceBound
    {
        get => Conditions.DisturbanceBound;
        set => Conditions = new FlightConditions(value, Conditions.WindSpeed, Conditions.GustSpeed, Conditions.PositionError);
    }

    /// <summary>
    /// The time constant, in seconds, with which the body rates follow their commands. Where the dead time is not known apart,
    /// add it and the link's latency here.
    /// </summary>
    public double Lead { get; set; }

    /// <summary>How long thrust takes to follow its command, in seconds: the motors' time constant.</summary>
    public double ThrustLag { get; set; }

    /// <summary>The least thrust to command, in m/s². With none, the motors could not turn the vehicle.</summary>
    public double MinThrust { get; set; } = DefaultMinThrust;

    /// <summary>The most thrust that the vehicle has, in m/s².</summary>
    public double MaxThrust { get; set; } = 25;

    /// <summary>The fastest roll and pitch to command, together, in rad/s.</summary>
    public double MaxTiltRate { get; set; } = DefaultMaxTiltRate;

    /// <summary>The dead time of the rate loop, in seconds.</summary>
    internal double RateDelay { get; set; }

    /// <summary>The usual seconds between ticks.</summary>
    internal double Period { get; set; } = UsualPeriod;

    internal DragModel Drag { get; set; } = DragModel.None;

    internal FlightConditions Conditions { get; set; } = FlightConditions.Usual;

    internal Tolerances Tolerances { get; set; } = new();

    /// <summary>Null if it was never measured.</summary>
    internal NoiseSpectra? Noise { get; set; }

    /// <summary>Null for a supply whose voltage never moves. With one, <see cref="MaxThrust"/> is that before any sag.</summary>
    internal Pack? Pack { get; set; }

    /// <summary>What a plan may ask for: downward in m/s, so that a climb is negative, and in rad/s.</summary>
    internal Extent DownSpeeds { get; set; } = Extent.Unlimited;

    /// <inheritdoc cref="DownSpeeds"/>
    internal Extent YawRates { get; set; } = Extent.Unlimited;

    /// <summary>The vehicle's, in m/s. The loop is proved for the drag at any speed up to it.</summary>
    internal double SpeedLimit { get; set; } = UsualSpeed;

    /// <summary>If there is one, it replaces the loop of the certificate that the controller is given.</summary>
    internal LoopGains? Loop { get; set; }

    internal Vigour Vigour { get; set; } = Vigour.Brisk(UsualSpeed);

    internal static double Require(double value, double low, double high, string name) =>
        PortableMath.IsFinite(value) && value >= low && value <= high
            ? value
            : throw new ArgumentException(
                name + " must be from " + Text(low) + " to " + Text(high) + ", not " + Text(value) + ".");

    internal ControllerSettings CheckedCopy()
    {
        Require(DisturbanceBound, Conditions.HasWind ? 0 : 1e-6, 100, nameof(DisturbanceBound));
        Require(Lead, 0, LongestLag, nameof(Lead));
        Require(ThrustLag, 0, LongestLag, nameof(ThrustLag));
        Require(MinThrust, 0.1, 100, nameof(MinThrust));
        Require(MaxThrust, MinThrust, 1e8, nameof(MaxThrust));
        Require(MaxTiltRate, 0.1, 100, nameof(MaxTiltRate));
        return (ControllerSettings)MemberwiseClone();
    }

#pragma warning disable CA1305 // nanoFramework has no format providers.
    private static string Text(double value) => value.ToString();
#pragma warning restore CA1305
}
