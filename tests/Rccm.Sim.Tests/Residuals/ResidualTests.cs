using System.Numerics;
using Rccm.Formats;
using Rccm.Formats.Vehicles;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;
using Rccm.Sim.Residuals;
using Rccm.Sim.Tests.Autopilots;

namespace Rccm.Sim.Tests.Residuals;

/// <summary>The residuals are measured back from the estimate, as the controller would see them.</summary>
public class ResidualTests
{
    private const double Step = 0.004;

    private static readonly Vehicle Plain = BuiltInVehicles.Quad500 with { Battery = null, Drag = Drag.None };

    private static readonly VehicleNoise Spectra = new(
        Disturbance: [0.2, 0.1, 0, 0.3, 0.1, 0.2, 0.05, 0.4, 0, 0.2, 0.1, 0.3],
        Offset: [0.05, 0.04, 0.03, 0, 0.02, 0.01, 0.03, 0, 0.02, 0.05, 0.1, 0.2],
        Rate: [0, 0.01, 0.02, 0.03, 0.05, 0.1, 0, 0.1, 0.05, 0.02, 0.01, 0.03],
        Seconds: 60, Speed: 3, Acceleration: 2);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_estimate_has_exactly_the_replayed_residuals_and_its_position_is_the_true_one(bool arduPilot)
    {
        // Each is a circle, so its length is constant and its phase need not be known.
        static Vector3D Circle(double size, double frequency, int i) =>
            size * new Vector3D(Math.Cos(frequency * Step * i), Math.Sin(frequency * Step * i), 0);
        var replay = new ResidualRecord("circles", Step,
            [.. Enumerable.Range(0, 10_000).Select(i => new Residual(Circle(0.6, 5, i), Circle(0.2, 9, i), Circle(0.1, 2, i)))]);
        AutopilotSettings autopilot = new AutopilotSettings(arduPilot ? AutopilotKind.Ardupilot : AutopilotKind.Px4).Prepared();
        Bench bench = new Bench(autopilot with { Watchdog = false }, new(Plain) { Replay = replay }).Engaged().Run(3);

        // No rate is commanded, so the model of the rate loop gives none, and the thrust is the weight.
        double dt = 0.04;
        for (int i = 0; i < 50; i++)
        {
            BodyState before = bench.Autopilot.Estimator.Estimate;
            long since = bench.Autopilot.Estimator.SampledMicros;
            BodyState after = bench.Run(dt).Autopilot.Estimator.Estimate;
            Assert.Equal(Micros.From(dt), bench.Autopilot.Estimator.SampledMicros - since);
            Vector3D axis = 0.5 * (before.Attitude.BodyDown + after.Attitude.BodyDown);
            Vector3D modelled = RigidBody.Gravity * (Vector3D.Down - axis);

            Assert.Equal(0.6, (((after.VelocityNed - before.VelocityNed) / dt) - modelled).Length, 0.01);
            Assert.Equal(
                0.2, (((after.PositionNed - before.PositionNed) / dt) - (0.5 * (before.VelocityNed + after.VelocityNed))).Length,
                0.003);
            Assert.Equal(0.1, (after.Attitude.BodyDown - before.Attitude.BodyDown).Length / dt, 0.002);
            Assert.Equal(0.1, after.RatesFrd.Horizontal.Length, 0.002);
            Assert.Equal(default, bench.Autopilot.Estimator.PositionErrorNed);
        }
    }

    [Fact]
    public void A_vehicle_has_its_files_noise_in_the_air_and_none_on_the_ground()
    {
        var bench = new Bench(new AutopilotSettings(AutopilotKind.Px4), new(Plain with { Noise = Spectra }) { NoiseScale = 0.5 });
        BodyState standing = bench.Run(2).Autopilot.Estimator.Estimate;
        Assert.Equal(0, standing.PositionNed.Length + standing.VelocityNed.Length + standing.RatesFrd.Length, 1e-9);

        bench.Autopilot.PilotTakesOff(height: 10);
        Vector3D last = bench.Run(8).Vehicle.Truth.PositionNed;
        List<double> squares = [];
        bench.Run(Step).Run(60, () =>
        {
            BodyState now = bench.Vehicle.Truth;
            squares.Add(Math.Pow((((now.PositionNed - last) / Step) - now.VelocityNed).Length, 2));
            last = now.PositionNed;
        });
        Assert.Equal(0.5 * Math.Sqrt(Spectra.Offset.Sum(rms => rms * rms)), Math.Sqrt(squares.Average()), 0.005);
    }

    [Fact]
    public void A_synthesised_record_has_the_files_rms_in_every_band()
    {
        ResidualRecord record = new ResidualSynthesis(Spectra, scale: 1, seed: 5).Next();

        Assert.Equal(Spectra.Disturbance, Bands(record, each => each.DisturbanceNed), Near);
        Assert.Equal(Spectra.Offset, Bands(record, each => each.OffsetNed), Near);
        Assert.Equal(Spectra.Rate, Bands(record, each => each.RateNed), Near);

        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-6;
    }

    [Fact]
    public void What_the_file_puts_along_the_thrust_axis_is_made_vertical()
    {
        double[] axial = [.. Spectra.Disturbance.Select((rms, band) => band % 3 * rms / 2)];

        ResidualRecord record = new ResidualSynthesis(Spectra with { Axial = axial }, scale: 1, seed: 5).Next();

        Assert.Equal(axial, Bands(record, each => each.DisturbanceNed with { X = 0, Y = 0 }), Near);
        Assert.Equal(Spectra.Disturbance, Bands(record, each => each.DisturbanceNed), Near);

        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-6;
    }

    [Fact]
    public void The_transform_is_the_sum_that_it_stands_for()
    {
        var noise = new Noise(1, "transform");
        Complex[] given = [.. Enumerable.Range(0, 32).Select(_ => new Complex(noise.Normal(), noise.Normal()))];
        Complex[] fast = [.. given];
        Fourier.Synthesise(fast);

        Assert.All(fast, (value, n) => Assert.Equal(
            0,
            given.Select((each, k) => each * Complex.FromPolarCoordinates(1, 2 * Math.PI * k * n / 32))
                .Aggregate(-value, Complex.Add).Magnitude,
            1e-12));
    }

    [Fact]
    public void A_seed_gives_one_noise_which_does_not_repeat()
    {
        static ResidualSynthesis Of(long seed) => new(Spectra, 1, seed);
        ResidualSynthesis going = Of(1);

        Assert.Equal(Of(1).Next().Samples[100], going.Next().Samples[100]);
        Assert.NotEqual(Of(1).Next().Samples[100], going.Next().Samples[100]);
        Assert.NotEqual(Of(1).Next().Samples[100], Of(2).Next().Samples[100]);
    }

    [Fact]
    public void A_replay_repeats_with_no_jump_and_no_new_peak_at_the_seam()
    {
        // A ramp ends as far from its start as can be.
        var ramp = new ResidualRecord(
            "ramp", 0.01, [.. Enumerable.Range(0, 500).Select(i => new Residual(new(i / 499.0, 0, 0), default, default))]);
        var player = new ResidualPlayer(() => ramp);
        double[] played = [.. Enumerable.Range(0, 8000).Select(_ => player.Advance(0.0025).DisturbanceNed.X)];

        Assert.InRange(played.Zip(played.Skip(1), (a, b) => Math.Abs(b - a)).Max(), 0, 0.01);
        Assert.InRange(played.Max(), 0.79, 1);
        Assert.Equal(played[1000], played[1000 + 3200], 1e-6);
    }

    [Theory]
    [InlineData(100, 0, "at least 2 s")]
    [InlineData(1000, double.NaN, "not finite")]
    public void A_log_that_cannot_be_replayed_is_refused(int samples, double value, string cause)
    {
        Vector3D[] each = [.. Enumerable.Repeat(new Vector3D(value, 0, 0), samples)];

        Assert.Contains(cause, Assert.Throws<InputException>(() => ResidualRecord.Of("a.ulg", Step, each, each, each)).Message);
    }

    private static double[] Bands(ResidualRecord record, Func<Residual, Vector3D> of)
    {
        int length = record.Samples.Length;
        double[] power = new double[VehicleNoise.Edges.Count - 1];
        foreach (Vector3D axis in (Vector3D[])[new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)])
        {
            Complex[] values = [.. record.Samples.Select(each => (Complex)of(each).Dot(axis))];
            Fourier.Synthesise(values);
            for (int bin = 0; bin < length / 2; bin++)
            {
                double frequency = 2 * Math.PI * bin / (length * record.Step);
                power[VehicleNoise.Edges.Count(edge => edge <= frequency) - 1] += 2 * Math.Pow(values[bin].Magnitude / length, 2);
            }
        }

        return [.. power.Select(Math.Sqrt)];
    }
}
