using Rccm.Formats;
using Rccm.Formats.Vehicles;

namespace Rccm.Sim.Tests.Vehicles;

public class VehicleFileTests
{
    private static readonly string Text = VehicleFile.Serialize(BuiltInVehicles.Quad500 with { Noise = Measured });

    private static VehicleNoise Measured => new(Rising(0.25), Rising(0.01), Rising(1.0 / 300), 40, 3.5, 2);

    [Fact]
    public void What_is_saved_is_loaded_again_exactly()
    {
        using var scratch = new Scratch();
        foreach (Vehicle vehicle in BuiltInVehicles.All.Append(
            BuiltInVehicles.Agile with { Name = "a \"b\"\\\n", Mass = 1.0 / 3, Noise = Measured with { Axial = Rising(0.01) } }))
        {
            VehicleFile.Save(scratch.PathOf("v.toml"), vehicle);
            Assert.Equal(vehicle, VehicleFile.Load(scratch.PathOf("v.toml")));
        }
    }

    [Fact]
    public void A_short_file_gets_stock_px4_response_and_neither_drag_nor_sag()
    {
        Vehicle vehicle = VehicleFile.Parse(
            """
            mass = 1
            radius = 0.2
            speed_limit = 5
            inertia = [0.01, 0.01, 0.02]
            rotors = { arm = 0.15, torque_per_thrust = 0.02, lag = 0.04 }
            thrust = { hover = 0.4 }
            """,
            "folder/mine.toml");

        Assert.Equal(
            ("mine", RateLoop.Px4Stock, Drag.None, null), (vehicle.Name, vehicle.RateLoop, vehicle.Drag, vehicle.Battery));
        Assert.Equal(2.5, vehicle.Thrust.ThrustToWeight, 1e-12);
    }

    [Theory]
    [InlineData("yaw_lag =", "yaw_lagg =", "yaw_lag")]
    [InlineData("delay = 0.031", "delay = 31", "rate_loop.delay")]
    [InlineData("hover = 0.5", "hover = 50", "thrust.hover")]
    [InlineData("mass = 2", "mass = -2", "mass")]
    [InlineData("resistance = 0.02", "resistance = 2", "milliohms")]
    [InlineData("disturbance = [0.25, ", "disturbance = [", "noise.disturbance")]
    [InlineData("log_seconds = 40", "", "log_seconds")]
    [InlineData("log_seconds = 40", "log_seconds = 40\naxial_disturbance = [9, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]", "is a part of")]
    [InlineData("version = 1", "version = 2", "Update rccm")]
    public void A_mistake_is_named(string right, string wrong, string hint) =>
        Assert.Contains(
            hint, Assert.Throws<InputException>(() => VehicleFile.Parse(Text.Replace(right, wrong), "v.toml")).Message);

    [Fact]
    public void A_misspelt_built_in_gets_a_suggestion() =>
        Assert.Contains("quad500", Assert.Throws<InputException>(() => VehicleFile.Load("quad50")).Message);

    private static double[] Rising(double first) => [.. Enumerable.Range(1, 12).Select(band => band * first)];
}
