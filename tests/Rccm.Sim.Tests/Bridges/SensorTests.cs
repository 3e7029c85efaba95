using Rccm.Sim.Geometry;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Tests.Bridges;

public class SensorTests
{
    [Fact]
    public void A_reading_is_as_old_as_the_delay_and_comes_once_a_period()
    {
        List<(double Time, double Value)> readings = Read(new(Period: 0.1, Delay: 0.06, Noise: 0, Bias: 0), seconds: 2, t => t);

        Assert.Equal(20, readings.Count);
        Assert.All(readings.Skip(1), reading => Assert.Equal(reading.Time - 0.06, reading.Value, 1e-9));
    }

    [Theory]
    [InlineData(0.3, 0, 0.42)]
    [InlineData(0, 0.3, 0)]
    public void Noise_is_new_in_each_reading_and_bias_is_not(double noise, double bias, double step)
    {
        double[] values =
            [.. Read(new(Period: 1, Delay: 0, noise, bias), seconds: 40_000, _ => 0, stepMicros: 1_000_000).Select(r => r.Value)];

        Assert.Equal(0.3, Math.Sqrt(values.Average(value => value * value)), 0.04);
        Assert.Equal(step, Math.Sqrt(values.Zip(values.Skip(1), (a, b) => (a - b) * (a - b)).Average()), 0.02);
    }

    private static List<(double Time, double Value)> Read(
        SensorGrade grade, int seconds, Func<double, double> truth, long stepMicros = 4000)
    {
        var sensor = new Sensor(grade, new Noise(1, "test"));
        List<(double, double)> readings = [];
        for (long now = 0; now < seconds * Micros.PerSecond; now += stepMicros)
        {
            sensor.Sense(new Vector3D(truth(Micros.ToSeconds(now)), 0, 0), now);
            if (sensor.IsFresh)
            {
                readings.Add((Micros.ToSeconds(now), sensor.Reading.X));
            }
        }

        return readings;
    }
}
