using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Sensors;

/// <summary>What a real autopilot is given to estimate from: consumer-grade parts and a good satellite fix.</summary>
/// <param name="seed">Of the noise and the biases.</param>
/// <param name="gpsDelay">How old a satellite fix is when it arrives, in seconds.</param>
internal sealed class SensorSuite(long seed, double gpsDelay = 0)
{
    /// <summary>Specific force, in m/s².</summary>
    public Sensor Accelerometer { get; } = Make(seed, "accelerometer", new(Period: 0, Delay: 0, Noise: 0.05, Bias: 0.02));

    /// <summary>In rad/s.</summary>
    public Sensor Gyroscope { get; } = Make(seed, "gyroscope", new(Period: 0, Delay: 0, Noise: 0.003, Bias: 0.001));

    /// <summary>In gauss.</summary>
    public Sensor Magnetometer { get; } = Make(seed, "magnetometer", new(Period: 0.02, Delay: 0.004, Noise: 0.002, Bias: 0.001));

    /// <summary>Of its reading only Z counts: the depth below the origin that the pressure stands for.</summary>
    public Sensor Barometer { get; } = Make(seed, "barometer", new(Period: 0.02, Delay: 0.008, Noise: 0.1, Bias: 0.2));

    /// <summary>North-east-down from the origin.</summary>
    public Sensor GpsPosition { get; } = Make(seed, "gps position", new(Period: 0.1, gpsDelay, Noise: 0.02, Bias: 0.2));

    public Sensor GpsVelocity { get; } = Make(seed, "gps velocity", new(Period: 0.1, gpsDelay, Noise: 0.03, Bias: 0.01));

    public void Sense(Airframe airframe, long nowMicros)
    {
        BodyState state = airframe.State;
        Accelerometer.Sense(airframe.SpecificForceFrd, nowMicros);
        Gyroscope.Sense(state.RatesFrd, nowMicros);
        Magnetometer.Sense(state.Attitude.ToBody(Site.MagneticFieldNed), nowMicros);
        Barometer.Sense(state.PositionNed.Z * Vector3D.Down, nowMicros);
        GpsPosition.Sense(state.PositionNed, nowMicros);
        GpsVelocity.Sense(state.VelocityNed, nowMicros);
    }

    private static Sensor Make(long seed, string name, SensorGrade grade) => new(grade, new Noise(seed, name));
}
