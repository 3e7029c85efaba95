using Rccm.Control;

namespace Rccm.Flight;

/// <summary>What the flight code needs to know of the vehicle. SI units.</summary>
internal sealed class VehicleProfile
{
    /// <summary>The most that is ever commanded. The rest is left to the autopilot's mixer, to turn the vehicle with.</summary>
    public const double HighestThrottle = 0.95;

    /// <summary>In rad/s: 200°/s, which is PX4's stock limit in its own modes.</summary>
    public const double UsualYawRateLimit = 3.5;

    /// <summary>The thrust command, from 0 to 1, that carries the vehicle's weight. It is corrected in flight.</summary>
    public double HoverThrottle { get; set; } = 0.5;

    /// <summary>The shape of the curve of <see cref="ThrustModel"/>.</summary>
    public double ThrustExpo { get; set; }

    /// <summary>The time constant with which thrust follows its command.</summary>
    public double ThrustLag { get; set; }

    /// <summary>The dead time of the autopilot's roll and pitch rate loops.</summary>
    public double RateDelay { get; set; }

    /// <summary>The time constant that follows <see cref="RateDelay"/>.</summary>
    public double RateLag { get; set; }

    /// <summary>Deceleration per unit of airspeed in the rotors' plane, in 1/s.</summary>
    public double RotorDrag { get; set; }

    /// <summary>Deceleration per unit of airspeed along the rotors' axis, in 1/s.</summary>
    public double AxialDrag { get; set; }

    /// <summary>Deceleration per unit of squared airspeed, in 1/m.</summary>
    public double BodyDrag { get; set; }

    public double SpeedLimit { get; set; } = 5;

    public double ClimbLimit { get; set; } = Extent.Huge;

    public double DescentLimit { get; set; } = Extent.Huge;

    public double YawRateLimit { get; set; } = UsualYawRateLimit;

    /// <summary>Null for a supply whose voltage never moves.</summary>
    public Pack? Pack { get; set; }

    public Tolerances Tolerances { get; set; } = new();

    /// <summary>Null if it was never measured.</summary>
    public NoiseSpectra? Noise { get; set; }

    public DragModel Drag() => new(RotorDrag, AxialDrag, BodyDrag);

    /// <summary>The one place where a vehicle and a flight become what the controller and the closure are given.</summary>
    public ControllerSettings Settings(double gravity, FlightConditions conditions, Vigour vigour) => new()
    {
        Lead = RateLag,
        RateDelay = RateDelay,

        // The voltage sags as thrust rises, which brings thrust to its new value sooner.
        ThrustLag = Pack == null ? ThrustLag : ThrustLag / (1 + Pack.UsualSag),
        MaxThrust = new ThrustModel(this, gravity).UnsaggedThrustOf(HighestThrottle),
        Pack = Pack,
        DownSpeeds = new Extent(-ClimbLimit, DescentLimit),
        YawRates = Extent.Around(0, YawRateLimit),
        Drag = Drag(),
        Tolerances = Tolerances,
        Noise = Noise,
        Conditions = conditions,
        SpeedLimit = SpeedLimit,
        Vigour = vigour,
    };
}
