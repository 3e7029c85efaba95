using System.Net;
using System.Text;
using Rccm.Calibration;
using Rccm.Calibration.Logs;
using Rccm.Formats.Vehicles;
using Rccm.Fuzz.Logs;

namespace Rccm.Cli.Tests.Calibration;

public sealed class OnboardLogTests : IDisposable
{
    private static readonly Moment[] Flight = [.. HandFlight.Fly(25, troubles: new() { Battery = HandFlight.Vehicle.Battery })];
    private static readonly byte[] ULog = LogWriter.ULog(Flight), DataFlash = LogWriter.DataFlash(Flight);
    private static readonly Vehicle True = HandFlight.Vehicle;
    private static readonly double TrueResponse = True.RateLoop.Delay + True.RateLoop.Lag;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("ulog")]
    [InlineData("fast dataflash")]
    public void A_flight_by_hand_in_wind_gives_every_value_within_a_tenth(string kind)
    {
        static double[] Values(Vehicle v) =>
        [
            v.Thrust.Hover, v.Thrust.Expo, v.Rotors.Lag, v.Drag.Rotor, v.Drag.Axial, v.Drag.Body,
            v.RateLoop.Delay, v.RateLoop.Lag, v.RateLoop.YawDelay, v.RateLoop.YawLag,
        ];

        Fitted fit = Calibrate(kind == "ulog" ? ULog : LogWriter.DataFlash(Flight, rateMillis: 4));

        Assert.Equal(10, fit.Shown.Count(key => !key.StartsWith("battery", StringComparison.Ordinal)));
        Assert.All(Values(True).Zip(Values(fit.Vehicle)), pair => Fitted.Near(pair.First, pair.Second, 0.1));
    }

    [Fact]
    public void A_log_at_10_Hz_gives_the_sum_of_the_lags_and_says_how_to_log_faster()
    {
        Fitted fit = Calibrate(DataFlash);

        Fitted.Near(True.Thrust.Hover, fit.Vehicle.Thrust.Hover, 0.02);
        Fitted.Near(True.Drag.Rotor, fit.Vehicle.Drag.Rotor, 0.15);
        Fitted.Near(TrueResponse, fit.Response, 0.15);
        Assert.DoesNotContain("rate_loop.delay", fit.Shown);
        Assert.Contains("LOG_BITMASK", fit.Warnings);
    }

    [Fact]
    public void Without_a_level_velocity_the_hover_and_the_rate_loop_are_still_found()
    {
        Fitted fit = Calibrate(LogWriter.ULog(HandFlight.Fly(12, _ => 0.3), knowsLevel: false));

        Fitted.Near(True.Thrust.Hover, fit.Vehicle.Thrust.Hover, 0.03);
        Fitted.Near(TrueResponse, fit.Response, 0.1);
        Assert.DoesNotContain("drag.rotor", fit.Shown);
        Assert.Null(fit.Vehicle.Noise);
        Assert.Equal(BuiltInVehicles.Default.Tolerances.Values.Push, fit.Vehicle.Tolerances.Values.Push);
        Assert.Contains("no flight can show drag or noise", fit.Warnings);
    }

    [Fact]
    public void A_drag_that_a_gentle_flight_refutes_is_replaced_though_it_is_not_shown()
    {
        string start = scratch.PathOf("start.toml");
        VehicleFile.Save(start, BuiltInVehicles.Default with { Drag = new(0.05, 0.3, 0.03) });

        // The climb is left out of the log.
        Moment[] gentle =
            [.. HandFlight.Fly(30, _ => 0.06).Where(m => m.Millis - HandFlight.StartMillis is < 99 or >= 10_000)];

        Fitted fit = Calibrate(LogWriter.ULog(gentle), "--vehicle", start);

        Assert.DoesNotContain("drag.rotor", fit.Shown);
        Fitted.Near(True.Drag.Rotor, fit.Vehicle.Drag.Rotor, 0.2);
    }

    [Fact]
    public void Of_a_long_log_the_lively_end_is_used()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        byte[] log = LogWriter.DataFlash(HandFlight.Fly(400, t => t > 370 ? 1 : 0).Where(m => m.Millis % 100 == 0));

        List<(double Start, double Seconds)> used = new UsableFlight(OnboardRecorder.Read(new MemoryStream(log), "log")).Spans();

        Assert.InRange(used.Sum(span => span.Seconds), 250, 300);
        Assert.Contains(used, span => span.Start < 410 && span.Start + span.Seconds > 410);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Damage_is_reported_and_does_not_spoil_the_fit(bool px4)
    {
        List<byte> log = [.. px4 ? ULog : DataFlash];
        var random = new Random(2);
        for (int i = 0; i < 4; i++)
        {
            log.RemoveRange(random.Next(2000, log.Count - 100), random.Next(1, 90));
            log[random.Next(2000, log.Count)] ^= 0x40;
        }

        Fitted fit = Calibrate([.. log]);

        Assert.Contains("damaged", fit.Warnings);
        Assert.InRange(fit.Seconds, 15, 25);
        Fitted.Near(True.Thrust.Hover, fit.Vehicle.Thrust.Hover, 0.02);
        Fitted.Near(TrueResponse, fit.Response, 0.15);
    }

    [Fact]
    public void A_log_that_ends_within_a_message_is_not_called_damaged() => Assert.All(
        [ULog[..^5], DataFlash[..^5]],
        log => Assert.Equal(0, OnboardRecorder.Read(new MemoryStream(log), "log").Facts.DamagedBytes));

    [Fact]
    public void What_is_appended_to_a_ULog_is_left_alone()
    {
        byte[] log = [.. ULog[..^7], .. Enumerable.Repeat((byte)'!', 300)];
        log[27] = 1;
        BitConverter.TryWriteBytes(log.AsSpan(35), (long)ULog.Length - 7);
        Assert.Equal(0, OnboardRecorder.Read(new MemoryStream(log), "log").Facts.DamagedBytes);
    }

    [Theory]
    [InlineData("plane", 2, "ArduPlane V4.5.7 is not of a multirotor")]
    [InlineData("fixed wing", 2, "PX4 1.15.2 is not of a multirotor")]
    [InlineData("newer", 2, "Update rccm")]
    [InlineData("old", 1, "The firmware is too old: this is ArduCopter V3.3.3")]
    [InlineData("ULogEnc", 2, "encrypted")]
    [InlineData("FMT, 128, 89, FMT", 2, "Give the .bin")]
    [InlineData("on the ground", 1, "never 0.5 m from the ground")]
    [InlineData("no rates", 1, "has no RATE. To log what is needed, set bit 0 of LOG_BITMASK")]
    public void A_log_that_cannot_be_used_says_why(string kind, int status, string cause)
    {
        byte[] log = kind switch
        {
            "plane" => LogWriter.DataFlash(Flight[..500], firmware: "ArduPlane V4.5.7 (2a3dc4b7)"),
            "fixed wing" => LogWriter.ULog(Flight[..500], vehicleType: 1),
            "newer" => [.. ULog[..27], 2, .. ULog[28..]],
            "old" => LogWriter.DataFlash(Flight, rateMillis: int.MaxValue, firmware: "ArduCopter V3.3.3 (acf2e10c)"),
            "on the ground" => LogWriter.ULog(Flight[..250]),
            "no rates" => LogWriter.DataFlash(Flight, rateMillis: int.MaxValue),
            _ => Encoding.ASCII.GetBytes(kind),
        };

        Assert.Contains(cause, Tool.Run("calibrate", Save(log)).Expect(status).Error);
    }

    [Fact]
    public void A_flight_too_short_to_show_anything_says_what_to_fly()
    {
        static Finding Unshown(string advice) => new("key", 1, null, advice, Fitted: false);

        CalibrationResult hop = new(True, [Unshown("this is only rough; hover"), Unshown("turn"), Unshown("turn")], [], 4, []);

        Assert.EndsWith("only 4 s of usable flight. For a minute or more: hover; turn.", hop.Refusal("log").Message);
    }

    [Theory]
    [InlineData(true, "PX4 1.15.2", "Takeoff <detected>")]
    [InlineData(false, "ArduCopter V4.5.7", "(2a3dc4b7)")]
    public void The_report_shows_the_flight_and_claims_no_guarantee(bool px4, string software, string message)
    {
        string log = Save(px4 ? ULog : DataFlash);
        Tool.Run("report", log).Expect(0);

        string html = File.ReadAllText(log + ".html");
        Assert.DoesNotContain("<detected>", html);
        Assert.DoesNotContain("data-colour=\"certified\"", html);
        Assert.All(
            ["No guarantee", software, message, $"<dd>{Flight.Max(m => -m.Position.Z):0.0} m</dd>"],
            words => Assert.Contains(words, WebUtility.HtmlDecode(html)));
    }

    /// <summary>PX4's simulator hovers at 0.49 and has a drag of 1/s. ArduCopter's hovers at 0.363.</summary>
    [Theory]
    [InlineData("px4.ulg", "px4-flight.tlog", 0.49)]
    [InlineData("copter.BIN", "copter-flight.tlog", 0.363)]
    public void A_real_autopilots_log_agrees_with_the_telemetry_of_the_same_flight(string onboard, string telemetry, double hover)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Fitted Of(string name) => Fitted.From(Needs.Shared($"recordings/scene-flights/{name}"), scratch.PathOf("v.toml"));
        (Fitted own, Fitted linked) = (Of(onboard), Of(telemetry));

        Assert.DoesNotContain("damaged", own.Warnings);
        Fitted.Near(hover, own.Vehicle.Thrust.Hover, 0.01);
        Fitted.Near(linked.DragAt(3), own.DragAt(3), 0.1);
        if (onboard == "px4.ulg")
        {
            Fitted.Near(linked.Response, own.Response, 0.03);
            Fitted.Near(1, own.Vehicle.Drag.Rotor, 0.1);
        }
    }

    private Fitted Calibrate(byte[] log, params string[] more) => Fitted.From(scratch, [log], more);

    /// <summary>Under a name that does not say what it is.</summary>
    private string Save(byte[] log)
    {
        File.WriteAllBytes(scratch.PathOf("flight"), log);
        return scratch.PathOf("flight");
    }
}
