using System.Text.Json;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Truth;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Fuzz.Logs;

namespace Rccm.Cli.Tests.Calibration;

public sealed class EstimatorErrorTests
{
    /// <summary>The estimate drifts from the truth at this velocity, and so by 0.6 m in the 20 s.</summary>
    private static readonly Vec3 Drift = new(0.02, -0.01, 0.02);

    private static readonly Moment[] Flight = [.. HandFlight.Fly(20.001).Where(m => m.Millis % 20 == 0)];

    private static readonly FlightRecord Record = OnboardRecorder.Read(
        new MemoryStream(LogWriter.ULog(Flight.Select(m => m with
        {
            Position = m.Position + (Drift * (m.Millis - HandFlight.StartMillis) / 1e3),
            Velocity = m.Velocity + Drift,
        }))),
        "log");

    [Fact]
    public void A_drift_is_measured_whole_where_the_clock_and_the_frame_are_known()
    {
        EstimatorError error = Measure(
            "t_boot [ms],x [mm],y [mm],z [mm]",
            m => $"{m.Millis},{(1e3 * m.Position.Y) + 700:F1},{1e3 * m.Position.X:F1},{-1e3 * m.Position.Z:F1}",
            WorldFrame.Enu);

        Assert.Equal(0.6, error.Position, 0.01);
        Assert.Equal(0.4, error.Height, 0.01);
        Assert.Equal(0.03, error.RmsVelocity, 0.01);
        Assert.Null(error.OnEarth);
        Assert.Empty(error.Caveats);
    }

    [Fact]
    public void Motion_capture_on_its_own_clock_and_axes_and_with_hidden_markers_is_laid_onto_the_log()
    {
        Quat turn = Quat.FromRollPitchYaw(Math.PI, 0, 2.1);
        EstimatorError error = Measure("# timestamp tx ty tz qx qy qz qw", m => turn.ToNed(m.Position) is var p
            && m.Millis is > 27_000 and < 27_700
                ? $"{1.7e9 + (m.Millis / 1e3):F3} nan nan nan nan nan nan nan"
                : $"{1.7e9 + (m.Millis / 1e3):F3} {p.X:F4} {p.Y:F4} {p.Z:F4} 0 0 0 1");

        Assert.Equal(-1.7e9, error.ClockOffset, 0.01);
        Assert.Equal(0.6, error.Position, 0.06);
        Assert.Collection(
            error.Caveats, first => Assert.Contains("--frame", first), next => Assert.Contains("--clock-offset", next));
    }

    [Theory]
    [InlineData("time,latitude,longitude,height", "{0},{1:F9},{2:F9},{3:F3}")]
    [InlineData("%  GPST   latitude(deg) longitude(deg)  height(m)   Q  ns", "2310 {0}  {1:F9}  {2:F9}  {3:F3}  1  12")]
    public void RTK_also_shows_an_error_that_was_there_before_take_off(string header, string format)
    {
        var before = new Vec3(-1.6, 0.2, 0);
        EstimatorError error = Measure(header, m => string.Format(
            null, format, m.Millis / 1e3, LogSamples.LatitudeOf(m.Position + before), LogSamples.LongitudeOf(m.Position + before),
            47 - m.Position.Z));

        Assert.Equal(0.6, error.Position, 0.03);
        Assert.Equal(new Vec3(2, -0.4, 0.4).Length, error.OnEarth!.Value, 0.03);
    }

    [Fact]
    public void A_late_estimate_counts_as_error_when_the_clocks_are_given()
    {
        string Row(Moment m) => $"{(m.Millis / 1e3) - 20.2:F3},{m.Position.X:F4},{m.Position.Y:F4},{m.Position.Z:F4}";

        Assert.Equal(20.2, Measure("t,x,y,z", Row, WorldFrame.Ned).ClockOffset, 0.01);
        Assert.InRange(Measure("t,x,y,z", Row, WorldFrame.Ned, clockOffset: 20).Position, 1, 3);
    }

    [Theory]
    [InlineData("wrong frame", "not the same flight")]
    [InlineData("centimetres", "not the same flight")]
    [InlineData("another flight", "not the same flight")]
    [InlineData("another time", "hardly any time in common")]
    [InlineData("float solutions", "a fixed one")]
    public void A_path_that_is_not_this_flights_is_refused(string kind, string cause)
    {
        static string Row(Moment m, Vec3 p) => $"{m.Millis / 1e3},{p.X:F4},{p.Y:F4},{p.Z:F4}";
        Assert.Contains(cause, Assert.Throws<InputException>(() => kind switch
        {
            "wrong frame" => Measure("t,x,y,z", m => Row(m, m.Position), WorldFrame.Enu),
            "centimetres" => Measure("t,x,y,z", m => Row(m, 100 * m.Position)),
            "another flight" => Measure("t,x,y,z", m => Row(m, new(Math.Sin(m.Millis / 300.0), Math.Cos(m.Millis / 500.0), 0))),
            "another time" => Measure("t,x,y,z", m => Row(m, m.Position), clockOffset: 500),
            _ => Measure("%  GPST  latitude(deg) longitude(deg) height(m) Q", m => $"2310 {m.Millis} 52.1 5.1 47 2"),
        }).Message);
    }

    // The largest distances between the estimate and the truth that stand side by side in these files.
    [Theory]
    [InlineData("px4.ulg", "px4-truth.csv", 0.684)]
    [InlineData("copter-flight.tlog", "copter-truth.csv", 0.171)]
    public void A_real_autopilots_error_is_found_from_its_simulators_truth(string log, string truth, double largest)
    {
        const string Folder = "recordings/scene-flights/";
        JsonElement json = Tool.Json(
            0, "calibrate", Needs.Shared(Folder + log), "--truth", Needs.Shared(Folder + truth), "--frame", "ned");
        Assert.Equal(largest, json.GetProperty("estimator").GetProperty("position").GetDouble(), 0.015);
    }

    private static EstimatorError Measure(
        string header, Func<Moment, string> row, WorldFrame? frame = null, double? clockOffset = null) =>
        EstimatorError.Measure(
            Record,
            TruePath.Parse(string.Join('\n', [header, .. Flight.Select(row)]), "truth", frame, Record.Facts.Origin),
            clockOffset);
}
