using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Sensors;

/// <summary>What a real autopilot is given to estimate from: consumer-grade parts and a good satellite fix.</summary>
/// <param name="seed">Of the noise and the biases.</param>
/// <param name="scale">Multiplies both. PX4 takes a magnetometer or barometer with no noise at all for a stuck one.</param>
internal sealed class SensorSuite(long seed, double scale = 1)
{
    /// <summary>Specific force, in m/s².</summary>
    public Sensor Accelerometer { get; } = Make(seed, scale, "accelerometer", new(Period: 0, Delay: 0, Noise: 0.05, Bias: 0.02));

    /// <summary>In rad/s.</summary>
    public Sensor Gyroscope { get; } = Make(seed, scale, "gyroscope", new(Period: 0, Delay: 0, Noise: 0.003, Bias: 0.001));

    /// <summary>In gauss.</summary>
    public Sensor Magnetometer { get; } = Make(seed, scale, "magnetometer", new(Period: 0.02, Delay: 0.004, Noise: 0.002, Bias: 0.001));

    /// <summary>Of its reading only Z counts: the depth below the origin that the pressure stands for.</summary>
    public Sensor Barometer { get; } = Make(seed, scale, "barometer", new(Period: 0.02, Delay: 0.008, Noise: 0.1, Bias: 0.2));

    /// <summary>North-east-down from the origin. The delay is the one that PX4 assumes of a receiver by default.</summary>
    public Sensor GpsPosition { get; } = Make(seed, scale, "gps position", new(Period: 0.1, Delay: 0.11, Noise: 0.02, Bias: 0.2));

    public Sensor GpsVelocity { get; } = Make(seed, scale, "gps velocity", new(Period: 0.1, Delay: 0.11, Noise: 0.03, Bias: 0.01));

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

    private static Sensor Make(long seed, double scale, string name, SensorGrade grade) =>
        new(grade with { Noise = scale * grade.Noise, Bias = scale * grade.Bias }, new Noise(seed, name));
}
