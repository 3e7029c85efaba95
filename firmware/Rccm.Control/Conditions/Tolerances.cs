namespace Rccm.Control;

/// <summary>
/// How far a vehicle, its estimator and its link may differ from what the controller is told. The tube allows for all of it.
/// The defaults are those of a calibrated vehicle under motion capture or RTK.
/// </summary>
internal sealed class Tolerances
{
    /// <summary>In seconds: the lag behind which the estimate's noise is bounded.</summary>
    public const double NoiseLag = 0.025;

    private double thrustSlope = -1, rotorLag = -1;

    /// <summary>The share by which thrust over mass may be off, besides what the battery explains.</summary>
    public double Thrust { get; set; } = 0.07;

    /// <summary>
    /// The share by which the slope of the thrust curve may be off. Unless it is set, that is <see cref="Thrust"/>.
    /// </summary>
    public double ThrustSlope
    {
        get => thrustSlope < 0 ? Thrust : thrustSlope;
        set => thrustSlope = value;
    }

    /// <summary>The share by which drag may be off.</summary>
    public double Drag { get; set; } = 0.25;

    /// <summary>The share by which the lag and the delay of the rate loop may be off.</summary>
    public double Lag { get; set; } = 0.25;

    /// <summary>The same for the motors' lag. Unless it is set, that is <see cref="Lag"/>.</summary>
    public double RotorLag
    {
        get => rotorLag < 0 ? Lag : rotorLag;
        set => rotorLag = value;
    }

    /// <summary>
    /// In m/s²: the disturbance that may come and go at once besides the wind's and the plan's, from any cause.
    /// </summary>
    public double Push { get; set; } = 0.12;

    /// <summary>In m/s³: the rate of whatever other disturbance there is.</summary>
    public double Drift { get; set; } = 0.05;

    /// <summary>
    /// In m/s²: a steady level disturbance that turns with the vehicle, as from an autopilot that is not level.
    /// </summary>
    public double Bias { get; set; }

    /// <summary>In m/s²: the acceleration from a thrust axis that strays from its model by more than its lags explain.</summary>
    public double Tilt { get; set; } = 0.1;

    /// <summary>In m/s and m: the noise of the estimate, behind <see cref="NoiseLag"/>.</summary>
    public double VelocityNoise { get; set; } = 0.017;

    /// <inheritdoc cref="VelocityNoise"/>
    public double PositionNoise { get; set; } = 0.003;

    /// <summary>In m/s: the part of the velocity's offset from the slope of the position that may come and go at once.</summary>
    public double Offset { get; set; }

    /// <summary>In m/s²: the rate of the rest of that offset.</summary>
    public double OffsetDrift { get; set; } = 0.02;

    /// <summary>In seconds, from the sampling of a state to the middle of the time for which its command is flown.</summary>
    public double Latency { get; set; } = 0.03;
}
