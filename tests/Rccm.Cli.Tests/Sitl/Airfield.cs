using System.Text.Json;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Records.Logs;

namespace Rccm.Cli.Tests.Sitl;

/// <param name="Summary">What the service printed.</param>
/// <param name="Log">Its telemetry log.</param>
/// <param name="Misses">On the plan, the true position less the reference.</param>
/// <param name="EstimatorError">The largest, on the plan.</param>
internal sealed record SitlFlight(JsonElement Summary, string Log, Vec3[] Misses, double EstimatorError)
{
    /// <summary>On the plan, the true positions in its frame.</summary>
    public Vec3[] Places { get; init; } = [];

    /// <summary>On the plan, the root mean square of the commanded rate of roll and pitch together, in rad/s.</summary>
    public double Shaking { get; init; }

    /// <summary>On the plan, in m/s, by the estimate.</summary>
    public double TopSpeed { get; init; }

    /// <summary>In degrees: the steepest tilt of the take-off.</summary>
    public double TakeOffTilt { get; init; }

    /// <summary>In seconds: the longest that the service went without a tick, or without a state, on the plan.</summary>
    public double LongestPause { get; init; }

    public double TrueError => Misses.Max(miss => miss.Length);

    public double this[string figure] => Summary.GetProperty(figure).GetDouble();
}

/// <summary>A real autopilot on its own simulator, under which rccm-flight flies one plan after another.</summary>
internal sealed class Airfield : IDisposable
{
    private static readonly string[] SignsOfStall =
        ["handover: control loop stalled", "handover: state lost", "handover: link lost"];

    private readonly bool px4;
    private readonly ITestOutputHelper output;
    private readonly string[] parameters;
    private SitlNetwork network;
    private int flights;

    public Airfield(bool px4, ITestOutputHelper output, params string[] parameters)
    {
        Needs.Variable(px4 ? SitlAutopilots.Px4Variable : SitlAutopilots.ArduPilotVariable);
        (this.px4, this.output, this.parameters) = (px4, output, parameters);
        (network, Truth) = Boot();
    }

    public TrueTrack Truth { get; private set; }

    public SitlNetwork Network => network;

    /// <summary>
    /// How often a flight that a stall ended is flown again. What else was started in the network does not survive that.
    /// </summary>
    public int Retries { get; set; } = 5;

    /// <summary>The plan's origin is where the vehicle stands, in the truth as in the estimate.</summary>
    public SitlFlight Fly(string plan, string vehicle, params string[] more)
    {
        string logs = $"logs-{++flights}";
        File.Copy(plan, Path.Combine(network.Folder, "plan.csv"), overwrite: true);
        File.Copy(vehicle, Path.Combine(network.Folder, "vehicle.toml"), overwrite: true);
        ProcessRun run = ProcessRun.Of(network.Command(Needs.Program("dotnet"),
        [
            Path.Combine(AppContext.BaseDirectory, "rccm-flight.dll"), "--plan", "plan.csv", "--vehicle", "vehicle.toml",
            "--connect", px4 ? SitlAutopilots.Px4Url : SitlAutopilots.ArduPilotUrl, "--arm", "--set-parameters", "--from-vehicle",
            "--log-dir", logs, "--json", .. more,
            .. Environment.IsPrivilegedProcess ? ["--priority", "50"] : Array.Empty<string>(),
        ]));
        output.WriteLine(run.Error);

        // A machine that stops for a quarter of a second ends a flight, as it should. That says nothing of the tube.
        if (SignsOfStall.Any(run.Error.Contains) && Retries-- > 0)
        {
            output.WriteLine("The machine stalled, so that flight is flown again.");
            Dispose();
            (network, Truth) = Boot();
            return Fly(plan, vehicle, more);
        }

        logs = Path.Combine(network.Folder, logs);
        if (Environment.GetEnvironmentVariable("RCCM_SITL_LOGS") is { Length: > 0 } kept)
        {
            kept = Path.Combine(kept, $"{(px4 ? "px4" : "copter")}-{DateTime.UtcNow:HHmmss.fff}");
            ProcessRun.Of("cp", "-rT", logs, kept).Expect(0);
            ProcessRun.Of("cp", plan, vehicle, kept).Expect(0);
        }

        JsonElement summary = JsonElement.Parse(run.Output);
        Assert.True(summary.GetProperty("outcome").GetString() == "completed", run.Output);
        string Logged(string name) => Directory.GetFiles(logs, name, SearchOption.AllDirectories).Single();
        SitlFlight flight = Compare(
            summary, Logged("*.tlog"), [.. ControllerLogFile.Load(Logged("controller.csv")).Select(row => row.Status)]);
        output.WriteLine(
            $"At up to {flight.TopSpeed:F1} m/s, with [{string.Join(", ", parameters)}]: "
            + $"true error {flight.TrueError:F3} m, {flight["largest_error_m"]:F3} m by the estimate, which was off by "
            + $"{flight.EstimatorError:F3} m; tube {flight["tube_m"]:F3} m; {flight["certified_share"]:P1} certified; "
            + $"rates of {flight.Shaking:F3} rad/s; take-off tilt {flight.TakeOffTilt:F0}°; "
            + $"longest pause {1000 * flight.LongestPause:F0} ms.");
        return flight;
    }

    /// <summary>Takes PX4's pack out of a calibrated file. It loses half its charge in 30 s, with no effect on thrust.</summary>
    public void CorrectBattery(string vehicle)
    {
        if (px4)
        {
            VehicleFile.Save(vehicle, VehicleFile.Load(vehicle) with { Battery = null });
        }
    }

    public void Dispose()
    {
        Truth.Dispose();
        network.Dispose();
    }

    /// <summary>
    /// The wall-clock time at which the service's own began. Its setpoints carry the one, and are logged by the other.
    /// </summary>
    private static double StartOf(string log)
    {
        double start = double.MaxValue;
        TelemetryLogFile.Read(log, (micros, frame) => start = frame.MessageId == SetAttitudeTarget.MessageId
            ? Math.Min(start, (micros / 1e6) - (SetAttitudeTarget.Read(frame).TimeBootMs / 1e3))
            : start);
        return start;
    }

    private (SitlNetwork, TrueTrack) Boot()
    {
        var fresh = new SitlNetwork();
        _ = px4 ? fresh.StartPx4(true, parameters) : fresh.StartArduCopter(true, parameters);

        // PX4 must open its port and settle. ArduCopter opens its own once the service has connected, and socat waits for that.
        Thread.Sleep(px4 ? 25_000 : 0);
        return (fresh, new TrueTrack(fresh, px4));
    }

    private SitlFlight Compare(JsonElement summary, string log, FlightStatus[] ticks)
    {
        double start = StartOf(log), spooled = start + ticks.First(tick => tick.Phase == FlightPhase.Spool).Time;
        Vec3 ground = Truth.Between(0, spooled)[^1].PositionNed;
        FlightStatus[] tracked = [.. ticks.Where(tick => tick.Phase == FlightPhase.Track)];
        double[] times = [.. tracked.Select(tick => start + tick.Time)];
        (Vec3 Truth, FlightStatus Tick)[] pairs =
        [
            .. from sample in Truth.Between(times[0], times[^1])
               let at = Array.BinarySearch(times, sample.UnixSeconds)
               let tick = tracked[at < 0 ? ~at : at]
               select (sample.PositionNed - ground + tick.PlanOffsetNed, tick),
        ];

        Assert.InRange(pairs.Length / (times[^1] - times[0]), 20, 100);
        return new SitlFlight(
            summary, log, [.. pairs.Select(pair => pair.Truth - pair.Tick.ReferencePositionNed)],
            pairs.Max(pair => (pair.Truth - pair.Tick.PositionNed).Length))
        {
            Places = [.. pairs.Select(pair => pair.Truth - pair.Tick.PlanOffsetNed)],
            Shaking = Math.Sqrt(tracked.Average(tick => Math.Pow(double.Hypot(tick.RatesFrd.X, tick.RatesFrd.Y), 2))),
            TopSpeed = tracked.Max(tick => tick.VelocityNed.Length),
            TakeOffTilt = ticks.Where(tick => tick.Phase == FlightPhase.TakeOff)
                .Max(tick => double.RadiansToDegrees(Math.Acos(Math.Min(tick.Attitude.DownNed.Z, 1)))),
            LongestPause = tracked.Zip(tracked.Skip(1), (last, tick) => Math.Max(tick.Time - last.Time, tick.StateAge)).Max(),
        };
    }
}
