using System.Diagnostics;
using Rccm.Companion.Links;
using Rccm.Mavlink;
using Rccm.Records.Traces;
using Rccm.Sim.Bridges;
using Rccm.Sim.Sensors;
using Rccm.Trials.RealTime;

namespace Rccm.Sim.Tests.Trials;

/// <summary>
/// Whole missions by the wall clock, over real links. Each takes half a minute, and needs a machine that is not overloaded.
/// </summary>
[Collection(RunsAlone.Name)]
public class RealTimeTests
{
    [Fact]
    public void A_mission_is_flown_over_a_pseudo_terminal() => OverSerial((companion, autopilot) =>
    {
        var trial = new RealTimeTrial(Scenarios.On("px4") with { Link = new() { Baud = 921_600 } });
        AssertFlown(trial.Fly(companion, autopilot, Scenarios.Cancel));
    });

    [Fact]
    public void A_board_on_a_pseudo_terminal_is_given_sensors_and_its_motors_lift_the_vehicle() => OverSerial((board, physics) =>
    {
        var bridge = new Px4Bridge(new(Scenarios.Demo.Vehicle), lockstep: false);
        (MavlinkParser parser, MavlinkWriter writer, byte[] buffer) = (new(), new(1, 1, 300), new byte[Link.BufferSize]);
        writer.Write(new HilActuatorControls
        {
            Controls0 = 1,
            Controls1 = 1,
            Controls2 = 1,
            Controls3 = 1,
            Mode = MavModeFlag.SafetyArmed,
        });
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        void Answer()
        {
            parser.Feed(buffer, 0, board.Receive(buffer));
            while (parser.Next())
            {
                board.Send(writer.Buffer, 0, writer.Length);
                if (parser.Frame.MessageId == HilSensor.MessageId && HilSensor.Read(parser.Frame).PressureAlt > Site.Altitude + 3)
                {
                    stop.Cancel();
                }
            }
        }

        new SimulatorHost(bridge, physics) { Moved = Answer }.Run(stop.Token);
        Assert.InRange(bridge.World.Airframe.State.Height, 2, 100);
    });

    [Fact]
    public void A_mission_is_flown_over_tcp()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using ILink autopilot = Link.Open("tcpin://127.0.0.1:0");
        using ILink companion = Link.Open($"tcpout://127.0.0.1:{autopilot.LocalPort}");

        AssertFlown(new RealTimeTrial(Scenarios.On("ardupilot")).Fly(companion, autopilot, Scenarios.Cancel));
    }

    /// <summary>Joins two serial links by a pair of pseudo-terminals.</summary>
    private static void OverSerial(Action<ILink, ILink> session)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using var scratch = new Scratch();
        (string near, string far) = (scratch.PathOf("near"), scratch.PathOf("far"));
        using Process cable = Process.Start(
            Needs.Program("socat"), [$"pty,raw,echo=0,link={near}", $"pty,raw,echo=0,link={far}"]);
        try
        {
            using ILink first = Link.Open($"serial://{near}:921600"), second = Link.Open($"serial://{far}:921600");
            session(first, second);
        }
        finally
        {
            cable.Kill();
        }
    }

    private static void AssertFlown(Run run)
    {
        RunVerdict verdict = run.Record.Verdict;
        TestContext.Current.TestOutputHelper!.WriteLine($"{verdict.LargestError:F3} m, {verdict.CertifiedShare:P1} certified");
        Assert.True(verdict is { Completed: true, LeftTube: false, Collided: false, FalseGuarantees: 0 }, $"{verdict}");
    }
}
