using Rccm.Calibration;
using Rccm.Calibration.Noise;
using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Fuzz.Logs;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>The spectra of <c>[noise]</c>, against residuals that were planted in a flight.</summary>
public sealed class NoiseTests : IDisposable
{
    /// <summary>The bands that hold 3, 6, 24 and 48 rad/s.</summary>
    private const int Band3 = 3, Band6 = 4, Band24 = 6, Band48 = 7;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_tone_stays_in_its_band_beside_a_drift_a_hundred_times_as_large()
    {
        Vec3 At(double t) => new(5 + Math.Cos(0.3 * t), 0, 0.01 * Math.Sin(24 * t));

        double[] bands = OctaveBands.Of([[.. Enumerable.Range(0, 10_000).Select(i => At(i * Residuals.Step))]]);

        Fitted.Near(0.01 / Math.Sqrt(2), bands[Band24], 0.03);
        Assert.All(bands[Band48..], rms => Assert.InRange(rms, 0, 2e-4));
    }

    [Fact]
    public void White_noise_has_its_share_in_every_band_however_short_the_stretches()
    {
        var random = new Random(1);
        Vec3[] Stretch() => [.. Enumerable.Range(0, 2000).Select(_ => new Vec3(Draw(), Draw(), Draw()))];
        double Draw() => 2 * (random.NextDouble() - 0.5);

        double[] bands = OctaveBands.Of(Enumerable.Range(0, 40).Select(_ => Stretch()));

        Assert.All(bands.Index(), band => Fitted.Near(
            Math.Sqrt((NoiseSpectra.Edge(band.Index + 1) - NoiseSpectra.Edge(band.Index)) * Residuals.Step / Math.PI),
            band.Item, 0.15));
    }

    /// <summary>Only the inertial sensors can show 48 rad/s, since the estimate is logged at 10 Hz.</summary>
    [Fact]
    public void Each_residual_of_a_ULog_is_found_in_its_own_band_and_at_its_own_size()
    {
        var planted = new Troubles
        {
            DisturbanceNed = t => Tone(0.3, 3, t) + Tone(0.4, 48, t) + new Vec3(0, 0, 0.3 * Math.Sqrt(2) * Math.Sin(40 * t)),
            OffsetNed = t => Tone(0.1, 6, t),
            RatesFrd = t => Tone(0.08, 48, t),
        };

        Fitted fit = Fitted.From(scratch, [LogWriter.ULog(HandFlight.Fly(20, _ => 0.5, planted))]);

        Fitted.Near(0.3, fit.Noise.Disturbance[Band3], 0.1);
        Fitted.Near(0.5, fit.Noise.Disturbance[Band48], 0.1);
        Fitted.Near(0.3, fit.Noise.Axial![Band48], 0.15);
        Assert.InRange(fit.Noise.Axial[Band3], 0, 0.1);
        Fitted.Near(0.1, fit.Noise.Offset[Band6], 0.1);
        Fitted.Near(0.08, fit.Noise.Rate[Band48], 0.1);
        Assert.InRange(fit.Noise.Disturbance[Band24], 0, 0.03);
        Assert.InRange(fit.Noise.Offset[Band3], 0, 0.01);
        Tolerances written = fit.Vehicle.Tolerances.Values;
        Assert.Equal(0, written.Push + written.Drift + written.Tilt + written.VelocityNoise + written.PositionNoise);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_hard_flight_in_a_steady_wind_invents_no_noise_even_across_resets(bool px4)
    {
        Moment Reset(Moment m) => m with
        {
            Position = m.Position + new Vec3(m.Millis > 32_030 ? 0.6 : 0, 0, 0),
            Attitude = m.Millis < 25_030 ? Quat.FromRollPitchYaw(0, 0, 0.5).Times(m.Attitude) : m.Attitude,
        };
        Moment[] flight = [.. HandFlight.Fly(25).Select(Reset)];
        Moment[] logged = [.. flight.Where(m => m.Millis is < 20_099 or > 24_500)];

        Fitted fit = Fitted.From(scratch, [px4 ? LogWriter.ULog(logged) : LogWriter.DataFlash(logged, rateMillis: 4)]);

        Assert.All(fit.Noise.Disturbance[..Band48], rms => Assert.InRange(rms, 0, 0.06));
        Assert.All(fit.Noise.Offset, rms => Assert.InRange(rms, 0, 0.003));
        Assert.InRange(fit.Vehicle.Tolerances.Values.Bias, 0, 0.15);
        Fitted.Near(flight.Where(m => m.Millis > 26_000).Max(m => m.Velocity.Length), fit.Noise.Speed, 0.05);
        Assert.Contains("estimate jumped: the attitude was reset by 29°", fit.Incidents);
        Assert.Equal(2, fit.Json.GetProperty("incidents")[0].GetProperty("count").GetInt32());
    }

    [Fact]
    public void A_steady_disturbance_that_turns_with_the_vehicle_is_a_bias_and_not_wind()
    {
        Quat trim = Quat.FromRollPitchYaw(0.05, 0, 0);
        Moment Trimmed(Moment m) => m with { Attitude = m.Attitude.Times(trim), Force = trim.ToFrd(m.Force) };

        Fitted fit = Fitted.From(scratch, [LogWriter.ULog(HandFlight.Fly(25).Select(Trimmed))]);

        Fitted.Near(1.3 * 0.05 * 9.81, fit.Vehicle.Tolerances.Values.Bias, 0.25);
    }

    [Fact]
    public void Bands_that_a_slow_log_cannot_hold_are_extrapolated_upward_and_named()
    {
        var planted = new Troubles { DisturbanceNed = t => Tone(0.4, 48, t), OffsetNed = t => Tone(0.05, 20, t) };

        Fitted fit = Fitted.From(scratch, [LogWriter.DataFlash(HandFlight.Fly(15, _ => 0.3, planted))]);

        Assert.All(fit.Noise.Disturbance[(Band48 + 1)..], rms => Assert.True(rms > fit.Noise.Disturbance[Band48]));
        Assert.All(fit.Noise.Offset[Band24..], rms => Assert.InRange(rms, 0.03, 0.055));
        Assert.Contains("noise.offset is extrapolated above 32 rad/s", fit.Json.GetProperty("noise_notes").ToString());
    }

    [Fact]
    public void Of_several_logs_each_band_is_that_of_the_loudest()
    {
        byte[] Log(double seconds, double rms, double frequency) =>
            LogWriter.ULog(HandFlight.Fly(seconds, _ => 0.4, new() { OffsetNed = t => Tone(rms, frequency, t) }));

        Fitted fit = Fitted.From(scratch, [Log(20, 0.05, 3), Log(10, 0.1, 6)]);

        Fitted.Near(0.05, fit.Noise.Offset[Band3], 0.1);
        Fitted.Near(0.1, fit.Noise.Offset[Band6], 0.1);
        Assert.InRange(fit.Noise.Seconds, 26, 30);
    }

    [Fact]
    public void Each_half_of_a_flight_is_calibrated_and_replayed_apart()
    {
        string log = scratch.PathOf("flight.ulg");
        var late = new Troubles { OffsetNed = t => Tone(t > 11 ? 0.1 : 0, 6, t) };
        File.WriteAllBytes(log, LogWriter.ULog(HandFlight.Fly(20, _ => 0.4, late)));

        VehicleNoise first = Calibrator.Run(log, BuiltInVehicles.Default, share: new(0, 0.5)).Vehicle.Noise!;
        var second = FlightResiduals.Read(log, BuiltInVehicles.Default, new(0.5, 1));

        Assert.InRange(first.Offset[Band6], 0, 0.005);
        Assert.InRange(second.OffsetNed.Length * second.Step, 8.5, 10);
        Fitted.Near(0.1, Math.Sqrt(second.OffsetNed.Average(each => each.LengthSquared)), 0.1);
    }

    /// <summary>A vector that circles in the level plane, so that its length is its root mean square.</summary>
    private static Vec3 Tone(double rms, double frequency, double t) =>
        rms * new Vec3(Math.Cos(frequency * t), Math.Sin(frequency * t), 0);
}
