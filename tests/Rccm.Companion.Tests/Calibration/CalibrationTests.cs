using Rccm.Calibration;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Telemetry;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Records.Logs;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Links;
using Rccm.Sim.Sensors;
using Rccm.Trials;

namespace Rccm.Companion.Tests;

public sealed class CalibrationTests : IDisposable
{
    private const string Px4Log = "recordings/px4-offboard-rates.tlog", ArduCopterLog = "recordings/arducopter-guided-rates.tlog";

    /// <summary>It differs by 20% or more in every fitted value from the vehicle that the fit starts from.</summary>
    private static readonly Vehicle Unknown = BuiltInVehicles.Default with
    {
        Thrust = new(Hover: 0.4, Expo: 0.55),
        Rotors = BuiltInVehicles.Default.Rotors with { Lag = 0.06 },
        RateLoop = new(Delay: 0.04, Lag: 0.068, YawDelay: 0.08, YawLag: 0.22),
        Drag = new(Rotor: 0.12, Axial: 0.25, Body: 0.025),
        Battery = BuiltInVehicles.Default.Battery! with { Resistance = 0.03, HoverCurrent = 13 },
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static double[] Fitted(Vehicle v) =>
    [
        v.Thrust.Hover, v.Thrust.Expo, v.Rotors.Lag, v.Drag.Rotor, v.Drag.Axial, v.Drag.Body,
        v.RateLoop.Delay, v.RateLoop.Lag, v.RateLoop.YawDelay, v.RateLoop.YawLag, v.Battery!.Resistance,
        v.Battery.HoverCurrent,
    ];

    private static string[] Shown(CalibrationResult result) =>
        [.. result.Findings.Where(each => each.Shown).Select(each => each.Key).Where(key => !key.StartsWith("battery"))];

    /// <summary>What it asks the user to fly. No flight shows a pack's voltages and capacity.</summary>
    private static string[] Asked(CalibrationResult result) =>
    [
        .. result.Findings.Where(each => !each.Shown && !each.Key.EndsWith("_voltage") && !each.Key.EndsWith("_ah"))
            .Select(each => each.Advice!).Concat(result.Tolerances.Select(each => each.Advice).OfType<string>())
            .Where(advice => !advice.EndsWith("is enough")),
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_simulated_vehicle_is_recovered_within_a_tenth_through_noise_and_link_delay(bool arduPilot)
    {
        Scenario scenario = Plans.Scenario(CalibrationFlight.Plan(), arduPilot ? AutopilotKind.Ardupilot : AutopilotKind.Px4);
        CalibrationResult result = Calibrate(scenario with
        {
            World = scenario.World with { Vehicle = Unknown },
            Autopilot = scenario.Autopilot with { EstimatorError = new EstimatorError(Noise: 1, Drift: 0) },
            Link = new LinkQuality { Delay = 0.004 },
        });

        Assert.Empty(Asked(result));
        Vehicle saved = VehicleFile.Parse(result.ToVehicleFile(), "fitted.toml");
        Assert.All(Fitted(saved).Zip(Fitted(Unknown)), pair => Assert.InRange(pair.First / pair.Second, 0.9, 1.1));
    }

    [Theory]
    [InlineData("paper", true)]
    [InlineData("agile", false)]
    public void The_calibration_flight_shows_everything_that_is_asked_for(string name, bool arduPilot)
    {
        Scenario scenario = Plans.Scenario(CalibrationFlight.Plan(), arduPilot ? AutopilotKind.Ardupilot : AutopilotKind.Px4);
        Vehicle vehicle = VehicleFile.Load(name);

        CalibrationResult result =
            Calibrate(scenario with { Vehicle = vehicle, World = scenario.World with { Vehicle = vehicle } });

        Assert.Empty(Asked(result));
        Assert.Equal((0.25, 0.25), (result.Vehicle.Tolerances.Values.Drag, result.Vehicle.Tolerances.Values.Lag));
    }

    // PX4's simulator has a drag of 1/s, and motors with a lag of 50 ms. ArduCopter's have none.
    [Theory]
    [InlineData("px4.tlog", 0.492, 0.95, 0.05)]
    [InlineData("copter.tlog", 0.363, 0.4, 0.01)]
    public void One_calibration_flight_on_a_real_autopilot_turns_the_default_vehicle_into_that_one(
        string log, double hover, double drag, double motorLag)
    {
        CalibrationResult result = Calibrator.Run(Needs.Shared($"recordings/calibration/{log}"), BuiltInVehicles.Default);

        Vehicle fitted = VehicleFile.Parse(result.ToVehicleFile(), "fitted.toml");
        Assert.Equal(hover, fitted.Thrust.Hover, 0.005);
        Assert.Equal(drag, fitted.Drag.Rotor + (5 * fitted.Drag.Body), 0.07);
        Assert.Equal(motorLag, fitted.Rotors.Lag, 0.008);
        Assert.InRange(Math.Max(fitted.Tolerances.Values.Drag, fitted.Tolerances.Values.RotorLag), 0.25, 0.3);
        Assert.InRange(fitted.Noise!.Seconds, 120, 135);
        Assert.Empty(result.Incidents);
    }

    [Fact]
    public void A_noisier_estimate_and_a_slow_link_are_measured()
    {
        CalibrationResult With(double noise, double delay)
        {
            Scenario scenario = Plans.Scenario(Plans.Hover(20), AutopilotKind.Px4);
            return Calibrate(scenario with
            {
                Autopilot = scenario.Autopilot with { EstimatorError = new EstimatorError(noise, Drift: 0) },
                Link = new LinkQuality { Delay = delay },
                Configure = settings => settings.FlyUncertified = true,
            });
        }

        (CalibrationResult usual, CalibrationResult rough) = (With(noise: 1, delay: 0.004), With(noise: 2, delay: 0.014));

        Assert.Equal(
            (2 * 0.014) + 0.008, rough.Tolerances.Single(each => each.Key == "tolerance.latency").Measured!.Value, 0.004);
        Assert.InRange(rough.Vehicle.Noise!.Disturbance[8] / usual.Vehicle.Noise!.Disturbance[8], 1.8, 2.2);
        Assert.InRange(rough.Vehicle.Noise.Offset[8] / usual.Vehicle.Noise.Offset[8], 1.8, 2.2);
    }

    [Fact]
    public void A_drag_that_was_never_measured_covers_any_usual_one_and_one_that_was_keeps_its_tolerance()
    {
        string log = Fly(Plans.Scenario(Plans.Hover(4), AutopilotKind.Px4));
        (Vehicle guessed, Vehicle measured) =
            (Calibrator.Run(log, BuiltInVehicles.Default).Vehicle, Calibrator.Run(log, Unknown).Vehicle);

        Assert.InRange(guessed.Drag.Rotor * (1 + guessed.Tolerances.Values.Drag), 0.55, 0.6);
        Assert.Equal((Unknown.Drag, 0.25), (measured.Drag, measured.Tolerances.Values.Drag));
    }

    [Fact]
    public void A_state_that_stops_coming_is_listed_as_what_would_end_a_flight()
    {
        long start = 0;
        string log = Filter(Fly(Plans.Scenario(Plans.Hover(8), AutopilotKind.Px4)), (time, frame) =>
        {
            start = start == 0 ? time : start;
            return frame.MessageId != Odometry.MessageId || time - start is < 10_000_000 or > 10_400_000;
        });

        Assert.Equal("state lost", Assert.Single(Calibrator.Run(log, Unknown).Incidents).Fault);
    }

    [Fact]
    public void A_hover_shows_the_hover_command_and_claims_nothing_else()
    {
        Scenario scenario = Plans.Scenario(Plans.Hover(8), AutopilotKind.Px4);
        string log = Fly(scenario with { Autopilot = scenario.Autopilot with { EstimatorError = new EstimatorError(1, 1) } });
        long start = 0;
        string middle = Filter(log, (time, frame) =>
        {
            start = start == 0 ? time : start;
            return frame.MessageId != SetAttitudeTarget.MessageId || time - start is > 8_000_000 and < 13_000_000;
        });

        CalibrationResult result = Calibrator.Run(middle, Unknown);

        Assert.Equal(0.5, result.Vehicle.Thrust.Hover, 0.015);
        Assert.DoesNotContain(Shown(result), key => key.StartsWith("drag") || key == "thrust.expo");
        Assert.Equal(Unknown.Drag, result.Vehicle.Drag);
    }

    [Fact]
    public void The_calibration_flight_is_certifiable_on_every_built_in_vehicle() => Assert.All(
        BuiltInVehicles.All,
        vehicle => Assert.Empty(
            new FileChecks(
                OnboardCertificates.From(Plans.Certificate), CalibrationFlight.Plan(), vehicle.ToProfile(), null).WhyOpen));

    // Step tests on that build read hover 0.5, and a roll rate that follows after 31 ms with a time constant of 55 ms.
    [Fact]
    public void The_PX4_recording_shows_its_hover_and_rate_loop()
    {
        CalibrationResult result = Calibrator.Run(Needs.Shared(Px4Log), Unknown);
        Assert.Equal(["thrust.hover", "rate_loop.delay", "rate_loop.lag"], Shown(result));
        Assert.Equal(0.5, result.Vehicle.Thrust.Hover, 0.015);
        Assert.InRange((result.Vehicle.RateLoop.Delay + result.Vehicle.RateLoop.Lag) / 0.086, 0.9, 1.1);
        Assert.Contains("could not show: thrust.expo", result.ToVehicleFile());
    }

    [Fact]
    public void Damage_all_through_a_log_is_reported_and_does_not_spoil_the_fit()
    {
        byte[] log = File.ReadAllBytes(Needs.Shared(Px4Log));
        var random = new Random(1);
        for (int i = 0; i < 400; i++)
        {
            log[random.Next(log.Length)] = (byte)random.Next();
        }

        File.WriteAllBytes(scratch.PathOf("damaged.tlog"), log);
        CalibrationResult result = Calibrator.Run(scratch.PathOf("damaged.tlog"), Unknown);

        Assert.Contains("damaged", result.Warnings[0]);
        Assert.Equal(0.5, result.Vehicle.Thrust.Hover, 0.015);
    }

    // It hovered at 0.363 while its own MOT_THST_HOVER said 0.39. Steps of 1 and 3 rad/s took 47 and 136 ms.
    [Fact]
    public void The_ArduCopter_recording_shows_its_hover_and_the_sum_of_its_lags()
    {
        CalibrationResult result = Calibrator.Run(Needs.Shared(ArduCopterLog), Unknown);
        Assert.Equal(0.363, result.Vehicle.Thrust.Hover, 0.003);
        Assert.InRange(result.Vehicle.RateLoop.Delay + result.Vehicle.RateLoop.Lag, 0.047, 0.1);
        Assert.Equal(Unknown.RateLoop.YawLag, result.Vehicle.RateLoop.YawLag);
    }

    [Fact]
    public void Without_commands_the_autopilots_own_thrust_gives_the_hover_unless_it_is_stale()
    {
        CalibrationResult result = Calibrator.Run(
            Filter(Needs.Shared(ArduCopterLog), (_, frame) => frame.ComponentId == 1), Unknown);
        Assert.Equal(["thrust.hover"], Shown(result));
        Assert.Equal(0.363, result.Vehicle.Thrust.Hover, 0.005);

        Assert.Throws<RefusalException>(() =>
            Calibrator.Run(Filter(Needs.Shared(Px4Log), (_, frame) => frame.ComponentId == 1), Unknown));
    }

    [Fact]
    public void Thrust_that_ArduPilot_took_as_a_climb_rate_is_not_fitted()
    {
        long end = 0;
        string log = Filter(Needs.Shared(ArduCopterLog), (time, _) => (end = time) > 0);
        var writer = new MavlinkWriter(1, 1, 64);
        writer.Write(new ParamValue { ParamId = FixedText.Of("GUID_OPTIONS"), Value = 0 });
        File.AppendAllBytes(log, [.. BitConverter.GetBytes(end).Reverse(), .. writer.Buffer[..writer.Length]]);

        Assert.Contains("GUID_OPTIONS", Assert.Throws<RefusalException>(() => Calibrator.Run(log, Unknown)).Message);
    }

    [Fact]
    public void A_log_with_no_flight_or_of_another_vehicle_is_refused()
    {
        string log = Filter(Needs.Shared(Px4Log), (_, frame) => frame.MessageId == Heartbeat.MessageId);
        Assert.Contains("no flight", Assert.Throws<RefusalException>(() => Calibrator.Run(log, Unknown)).Message);
        Assert.Contains("system 7", Assert.Throws<InputException>(() => Calibrator.Run(log, Unknown, system: 7)).Message);
    }

    private CalibrationResult Calibrate(Scenario scenario) => Calibrator.Run(Fly(scenario), scenario.Vehicle);

    private string Fly(Scenario scenario)
    {
        using FileStream log = File.Create(scratch.PathOf("flight.tlog"));
        Trial.Fly(scenario, keepTrace: false, log, TestContext.Current.CancellationToken);
        return log.Name;
    }

    private string Filter(string path, Func<long, MavlinkFrame, bool> keep)
    {
        using FileStream log = File.Create(scratch.PathOf("filtered.tlog"));
        TelemetryLogFile.Read(path, (time, frame) =>
        {
            if (keep(time, frame))
            {
                TelemetryLog.Append(log, time, frame);
            }
        });
        return log.Name;
    }
}
