using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>Logs of physical vehicles. The octocopter has 6 cells, hovers at 0.63, and follows a rate after 88 ms.</summary>
public sealed class PhysicalLogTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_hard_flight_by_hand_on_a_low_battery_gives_values_that_a_multirotor_has()
    {
        Fitted fit = Fitted.From(Needs.Shared("logs/octo-gnss-february.ulg"), scratch.PathOf("v.toml"));

        Assert.InRange(fit.Vehicle.Rotors.Lag, 0.04, 0.1);
        Assert.InRange(fit.DragAt(5) / 5, 0.1, 0.3);
        Assert.InRange(fit.Vehicle.Tolerances.Values.Drag, 0.25, 0.9);
        Fitted.Near(0.088, fit.Response, 0.12);
        Assert.Equal(25.2, fit.Vehicle.Battery!.FullVoltage);
        Assert.Contains("8 rotors", fit.Warnings);
        Assert.Contains("battery is low", fit.Incidents);
        Assert.Contains("autopilot failsafe", fit.Incidents);
    }

    /// <summary>The figures are those of a NumPy prototype that shares no code with this, from 2 to 32 rad/s.</summary>
    [Fact]
    public void A_flight_on_satellites_shows_its_offset_and_names_its_reset()
    {
        Fitted fit = Fitted.From(Needs.Shared("logs/octo-gnss-march.ulg"), scratch.PathOf("v.toml"));

        Assert.All(fit.Noise.Offset[3..7].Zip([0.038, 0.03, 0.022, 0.018]), pair => Fitted.Near(pair.Second, pair.First, 0.35));
        Assert.All(
            fit.Noise.Disturbance[3..7].Zip([0.119, 0.141, 0.186, 0.302]), pair => Fitted.Near(pair.Second, pair.First, 0.35));
        Assert.Equal("estimate jumped: the attitude was reset by 23°, 1.6 m above where the log began", fit.Incidents);
        Fitted.Near(42, fit.Vehicle.Battery!.HoverCurrent, 0.05);
    }

    [Fact]
    public void Firmware_that_is_too_old_is_named() => Assert.Contains(
        "The firmware is too old: this is PX4 1.9.0",
        Tool.Run("calibrate", Needs.Shared("logs/quad-px4-1.9.ulg")).Expect(1).Error);

    /// <summary>ArduCopter logs its estimate at 10 Hz, and the link carried it at 250 Hz.</summary>
    [Theory]
    [InlineData("px4.ulg", "px4-flight.tlog")]
    [InlineData("copter.BIN", "copter-flight.tlog")]
    public void An_autopilots_own_log_shows_the_noise_that_came_over_the_link(string onboard, string telemetry)
    {
        VehicleNoise Of(string name) =>
            Fitted.From(Needs.Shared($"recordings/scene-flights/{name}"), scratch.PathOf("v.toml")).Noise;
        static double Total(double[] bands) => Math.Sqrt(bands[1..6].Sum(rms => rms * rms));
        (VehicleNoise own, VehicleNoise linked) = (Of(onboard), Of(telemetry));

        Fitted.Near(Total(linked.Disturbance), Total(own.Disturbance), 0.15);
        Fitted.Near(Total(linked.Offset), Total(own.Offset), 0.15);
    }
}
