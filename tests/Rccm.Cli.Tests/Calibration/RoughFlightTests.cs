using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Fuzz.Logs;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>Flights such as people have: short, gentle, in gusts, on any pack, and with things going wrong.</summary>
public sealed class RoughFlightTests : IDisposable
{
    private static readonly Vehicle True = HandFlight.Vehicle;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true, 0, 1)]
    [InlineData(true, 0.2, 2)]
    [InlineData(true, 0.4, 3)]
    [InlineData(true, 1, 4)]
    [InlineData(false, 0, 0)]
    [InlineData(false, 0.4, 1)]
    [InlineData(false, 1, 2)]
    public void In_gusts_the_true_vehicle_is_within_tolerance_however_little_the_pilot_does(bool px4, double sticks, int seed)
    {
        static double Slope(ThrustCurve curve) => Math.Log(curve.Share(1.001 * curve.Hover) / curve.Share(curve.Hover)) / 0.001;

        // The climb is left out of the log.
        Moment[] flight =
        [
            .. HandFlight.Fly(30, _ => sticks, Troubles.Turbulence(seed) with { Battery = True.Battery })
                .Where(m => m.Millis - HandFlight.StartMillis is < 99 or >= 6000),
        ];

        Fitted fit = Fitted.From(scratch, [px4 ? LogWriter.ULog(flight) : LogWriter.DataFlash(flight)]);

        Tolerances allowed = fit.Vehicle.Tolerances.Values;
        Fitted.Near(fit.Response, True.RateLoop.Delay + True.RateLoop.Lag, allowed.Lag);
        Fitted.Near(fit.Vehicle.Rotors.Lag, True.Rotors.Lag, allowed.RotorLag);
        Fitted.Near(Slope(fit.Vehicle.Thrust), Slope(True.Thrust), allowed.ThrustSlope);
        Fitted.Near(fit.DragAt(5), 5 * (True.Drag.Rotor + (5 * True.Drag.Body)), allowed.Drag);
        Assert.InRange(allowed.Lag, 0.25, sticks < 0.4 ? 0.7 : 0.4);
        Assert.InRange(allowed.Drag, 0.25, sticks < 0.4 ? 0.9 : 0.6);
    }

    [Theory]
    [InlineData(1, 0.15, 2.5, true)]
    [InlineData(6, 0.04, 40, false)]
    public void A_pack_of_any_size_is_found_with_its_sag(int cells, double resistance, double current, bool px4)
    {
        var pack = new Battery(4.2 * cells, 3.5 * cells, 1, resistance, current);
        IEnumerable<Moment> flight = HandFlight.Fly(20, troubles: new() { Battery = pack });
        byte[] log = px4 ? LogWriter.ULog(flight) : LogWriter.DataFlash(flight, rateMillis: 4);

        Vehicle fitted = Fitted.From(scratch, [log]).Vehicle;

        Assert.Equal(pack.FullVoltage, fitted.Battery!.FullVoltage, 0.01);
        Fitted.Near(current, fitted.Battery.HoverCurrent, 0.1);
        Fitted.Near(resistance, fitted.Battery.Resistance, 0.1);
        Assert.InRange(60 * fitted.Battery.CapacityAh / current, 4.5, 66);
        Fitted.Near(True.Thrust.Expo, fitted.Thrust.Expo, 0.15);
    }

    /// <summary>Thrust goes with the square of the voltage. One that no such pack can have is a sensor's error.</summary>
    [Theory]
    [InlineData(15, 14.66 / 16.46)]
    [InlineData(13.7, 1)]
    public void The_hover_is_carried_over_to_a_full_pack_unless_the_voltage_is_in_doubt(double resting, double voltageShare)
    {
        var flown = new Troubles { Battery = True.Battery! with { FullVoltage = resting } };

        ThrustCurve fitted = Fitted.From(scratch, [LogWriter.ULog(HandFlight.Fly(15, troubles: flown))]).Vehicle.Thrust;

        Fitted.Near(True.Thrust.Command(True.Thrust.Share(True.Thrust.Hover) * voltageShare * voltageShare), fitted.Hover, 0.02);
    }

    [Fact]
    public void A_touchdown_on_higher_ground_is_not_taken_for_flight()
    {
        Moment[] flight = [.. HandFlight.Fly(15, _ => 0.3)];
        Moment last = flight[^1] with { Velocity = default, Rates = default, AskedRates = default };
        IEnumerable<Moment> standing = Enumerable.Range(1, 3000).Select(i =>
            last with { Millis = last.Millis + i, Force = last.Attitude.ToFrd(new(0, 0, -9.81)), Throttle = 0.3 - (i * 1e-4) });

        Fitted fit = Fitted.From(scratch, [LogWriter.ULog([.. flight, .. standing])]);

        Assert.InRange(fit.Seconds, 10, 14.5);
        Assert.All(fit.Noise.Disturbance, rms => Assert.InRange(rms, 0, 0.06));
    }

    [Fact]
    public void A_low_battery_and_a_failsafe_are_listed_with_their_times()
    {
        Moment[] flight = [.. HandFlight.Fly(12, troubles: new() { Battery = True.Battery })];

        Fitted sound = Fitted.From(scratch, [LogWriter.DataFlash(flight)]);
        Fitted failing = Fitted.From(scratch, [LogWriter.DataFlash(flight, failsAtMillis: HandFlight.StartMillis + 8000)]);

        Assert.Equal("", sound.Incidents);
        Assert.Equal(
            [("autopilot failsafe", 8), ("battery is low", 9)],
            failing.Json.GetProperty("incidents").EnumerateArray()
                .Select(each => (each.GetProperty("fault").GetString(), (int)Math.Round(each.GetProperty("time").GetDouble()))));
    }

    [Fact]
    public void A_log_without_flight_is_named_and_the_others_are_used()
    {
        Fitted fit = Fitted.From(scratch, [LogWriter.ULog(HandFlight.Fly(0.25)), LogWriter.ULog(HandFlight.Fly(10))]);

        Assert.Contains("flight0: The log has no flight", fit.Warnings);
        Fitted.Near(True.Thrust.Hover, fit.Vehicle.Thrust.Hover, 0.02);
    }

    [Theory]
    [InlineData("autopilots", "Give logs of one vehicle")]
    [InlineData("packs", "packs of 3 and 6 cells")]
    [InlineData("truth", "Give only that flight's log")]
    public void Logs_that_do_not_belong_together_are_refused(string kind, string cause)
    {
        IEnumerable<Moment> Flight(int cells) =>
            HandFlight.Fly(5, troubles: new() { Battery = new(4.2 * cells, 3.5 * cells, 5, 0.02, 17) });
        (string first, string second) = (scratch.PathOf("first"), scratch.PathOf("second"));
        File.WriteAllBytes(first, LogWriter.ULog(Flight(3)));
        File.WriteAllBytes(second, kind == "autopilots" ? LogWriter.DataFlash(Flight(3)) : LogWriter.ULog(Flight(6)));

        string[] options = kind == "truth" ? ["--truth", "mocap.csv"] : [];

        Assert.Contains(cause, Tool.Run(["calibrate", first, second, .. options]).Expect(2).Error);
    }
}
