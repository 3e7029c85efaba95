using Rccm.Sim.Geometry;

namespace Rccm.Sim.Sensors;

/// <param name="Period">Seconds between readings, or 0 for one at every step.</param>
/// <param name="Delay">How old a reading is when it is given.</param>
/// <param name="Noise">The standard deviation of each reading's white noise.</param>
/// <param name="Bias">The standard deviation of a slowly wandering bias.</param>
internal sealed record SensorGrade(double Period, double Delay, double Noise, double Bias);

/// <summary>A three-axis sensor with noise, bias and delay.</summary>
internal sealed class Sensor(SensorGrade grade, Noise noise)
{
    private const double BiasSeconds = 100;

    private readonly Wander bias = new(noise, BiasSeconds);
    private DelayLine<Vector3D>? delay;
    private long lastMicros, nextMicros;

    public Vector3D Reading { get; private set; }

    /// <summary>Whether the last <see cref="Sense"/> gave a new reading.</summary>
    public bool IsFresh { get; private set; }

    public void Sense(Vector3D truth, long nowMicros)
    {
        Vector3D late = (delay ??= new(grade.Delay, truth)).Pass(nowMicros, truth);
        IsFresh = nowMicros >= nextMicros;
        if (IsFresh)
        {
            Reading =
                late + (grade.Bias * bias.Advance(Micros.ToSeconds(nowMicros - lastMicros))) + (grade.Noise * noise.Normal3());
            (lastMicros, nextMicros) = (nowMicros, nowMicros + Micros.From(grade.Period));
        }
    }
}
