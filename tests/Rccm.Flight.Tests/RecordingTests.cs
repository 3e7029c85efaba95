using Rccm.Mavlink;
using Rccm.Records.Logs;

namespace Rccm.Flight.Tests;

public class RecordingTests
{
    [Theory]
    [InlineData("px4-offboard-rates.tlog", "PX4")]
    [InlineData("arducopter-guided-rates.tlog", "ArduPilot")]
    public void A_real_autopilots_traffic_is_recognised_and_holds_no_false_jump(string recording, string name)
    {
        var settings = new FlightSettings();
        var link = new Connection(settings, new VehicleProfile(), needsOrigin: false);
        var downlink = new Downlink(link, new PlacedPlan(Plans.Swerve, settings));
        var resets = new HashSet<double>();
        bool engaged = false;
        TelemetryLogFile.Read(Needs.Shared($"recordings/{recording}"), (micros, frame) =>
        {
            downlink.Receive(frame.Bytes, 0, frame.Length, micros * 1e-6);
            engaged |= link.Autopilot.Engaged;
            if (link.Autopilot.Engaged && link.Samples.ResetAt == micros * 1e-6 && frame.MessageId != Heartbeat.MessageId)
            {
                resets.Add(link.Samples.ResetAt);
            }
        });

        Assert.Equal((name, true), (link.Autopilot.Dialect?.Name, engaged));
        Assert.True(link.Samples.MotionCount > 1000);
        Assert.Equal((Timeouts.Never, Timeouts.Never), (link.Samples.MotionJumpAt, link.Samples.InvalidAt));
        Assert.Empty(resets);
    }
}
