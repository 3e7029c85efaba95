using Rccm.Formats.Vehicles;
using Rccm.Sim.Residuals;
using Rccm.Trials;
using Rccm.Trials.Campaigns;
using Rccm.Trials.Judging;

namespace Rccm.Sim.Tests.Trials;

public class ToleranceCheckTests
{
    private static readonly Vehicle Told = Scenarios.Demo.Vehicle;
    private static readonly VehicleNoise Spectra = new(Flat(0.1), Flat(0.02), Flat(0.05), 60, 3, 2);

    [Theory]
    [InlineData("rate_loop.delay")]
    [InlineData("rate_loop.lag")]
    [InlineData("rate_loop.yaw_delay")]
    [InlineData("rate_loop.yaw_lag")]
    [InlineData("rotors.lag")]
    [InlineData("drag.rotor")]
    [InlineData("drag.axial")]
    [InlineData("drag.body")]
    public void A_value_at_its_tolerance_is_within_the_conditions_and_one_past_it_is_named(string key)
    {
        Vehicle Scaled(double k) => key switch
        {
            "rate_loop.delay" => Told with { RateLoop = Told.RateLoop with { Delay = k * Told.RateLoop.Delay } },
            "rate_loop.lag" => Told with { RateLoop = Told.RateLoop with { Lag = k * Told.RateLoop.Lag } },
            "rate_loop.yaw_delay" => Told with { RateLoop = Told.RateLoop with { YawDelay = k * Told.RateLoop.YawDelay } },
            "rate_loop.yaw_lag" => Told with { RateLoop = Told.RateLoop with { YawLag = k * Told.RateLoop.YawLag } },
            "rotors.lag" => Told with { Rotors = Told.Rotors with { Lag = k * Told.Rotors.Lag } },
            "drag.rotor" => Told with { Drag = Told.Drag with { Rotor = k * Told.Drag.Rotor } },
            "drag.axial" => Told with { Drag = Told.Drag with { Axial = k * Told.Drag.Axial } },
            _ => Told with { Drag = Told.Drag with { Body = k * Told.Drag.Body } },
        };

        Assert.All([0.75, 1.25], k => Assert.Null(Breach(Scaled(k))));
        Assert.All([0.74, 1.26], k => Assert.Contains(key, Breach(Scaled(k))));
    }

    [Fact]
    public void Mass_is_free_but_the_shape_of_the_thrust_is_not()
    {
        Assert.Null(Breach(Variation.WithMassScaled(Told, 1.6)));
        Assert.Null(Breach(Told with { Thrust = Told.Thrust with { Expo = 0.35 } }));
        Assert.Contains("thrust.expo", Breach(Told with { Thrust = Told.Thrust with { Expo = 0.8 } }));
        Assert.Contains("sag", Breach(Told with { Battery = Told.Battery! with { Resistance = 0.09 } }));
    }

    [Fact]
    public void Noise_is_within_the_conditions_if_the_file_states_as_much()
    {
        Vehicle measured = Told with { Noise = Spectra };
        Vehicle louder = Told with { Noise = Spectra with { Rate = [.. Flat(0.05)[1..], 0.06] } };

        Assert.Null(Breach(measured, measured));
        Assert.Null(Breach(measured, louder));
        Assert.Contains("noise.rate in band 12", Breach(louder, measured));
        Assert.Contains("[noise]", Breach(measured));
        Assert.Contains("velocity_noise", Breach(Told with { Tolerances = new(new() { VelocityNoise = 0.02 }) }));

        var replay = new ResidualRecord("log", 1, []);
        Assert.Null(Breach(louder, measured, replay));
        Assert.Contains("[noise]", Breach(Told, Told, replay));
    }

    [Theory]
    [InlineData(0.011, 0, true)]
    [InlineData(0.008, 0.004, false)]
    public void The_link_is_held_to_the_files_latency(double delay, double jitter, bool within) => Assert.Equal(
        within, ToleranceCheck.Breach(Scenarios.Demo with { Link = new() { Delay = delay, Jitter = jitter } }) is null);

    [Theory]
    [InlineData(0.01, 0.5, 0.007, 0.01)]
    [InlineData(0.4, 0.05, 0.2, 0.1)]
    public void A_campaign_fills_the_files_tolerances_and_passes_them_only_with_a_wider_spread(
        double lag, double drag, double thrust, double mass)
    {
        Vehicle file = Told with { Tolerances = new(new() { Lag = lag, Drag = drag, Thrust = thrust }) };
        var campaign =
            new Campaign(Scenarios.Demo with { Vehicle = file, World = Scenarios.Demo.World with { Vehicle = file } }, 1, 200);
        Scenario[] runs = [.. Enumerable.Range(1, 200).Select(seed => campaign.ScenarioOf(seed))];
        void Fills(double range, Func<Vehicle, double> of) =>
            Assert.InRange(runs.Max(run => Math.Abs((of(run.World.Vehicle) / of(file)) - 1)), 0.95 * range, range);

        Assert.All(runs, run => Assert.Null(ToleranceCheck.Breach(run)));
        Fills(lag, vehicle => vehicle.RateLoop.Lag);
        Fills(lag, vehicle => vehicle.RateLoop.Delay);
        Fills(lag, vehicle => vehicle.Rotors.Lag);
        Fills(drag, vehicle => vehicle.Drag.Rotor);
        Fills(mass, vehicle => vehicle.Mass);

        // Four values are drawn, and each is within with a chance of 1/1.2.
        Campaign wider = campaign with { Spread = 1.2 };
        Assert.InRange(Enumerable.Range(1, 200).Count(seed => ToleranceCheck.Breach(wider.ScenarioOf(seed)) is null), 70, 125);
    }

    private static double[] Flat(double rms) => [.. Enumerable.Repeat(rms, 12)];

    private static string? Breach(Vehicle real, Vehicle? told = null, ResidualRecord? replay = null) => ToleranceCheck.Breach(
        Scenarios.Demo with { Vehicle = told ?? Told, World = Scenarios.Demo.World with { Vehicle = real, Replay = replay } });
}
