using System.Diagnostics;
using Rccm.Mavlink;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>Flies a real autopilot by its sticks, in the mode that holds height. It goes by the autopilot's clock.</summary>
internal sealed class SitlPilot : IDisposable
{
    private const byte GroundStation = 255, Component = 190;
    private const int ManualControl = 69;

    /// <summary>In seconds: a thumb moves no faster.</summary>
    private const double ThumbLag = 0.06;

    /// <summary>Forward, right, up and turning right, each from −1 to 1, and the seconds for which they are held.</summary>
    private static readonly (double Seconds, double[] Sticks)[] Moves =
    [
        (6, [0, 0, 0.8, 0]), (2, [0, 0, 0, 0]),
        .. ToAndFro(1, 4, [0.3, 0, 0, 0]), .. ToAndFro(1, 4, [0.8, 0, 0, 0]), .. ToAndFro(1, 4, [0, 0.6, 0, 0]),
        .. ToAndFro(2, 3, [0, 0, 0.9, 0]), .. ToAndFro(4, 0.6, [0, 0, 1, 0]),
        .. ToAndFro(5, 0.5, [0.4, 0, 0, 0]), .. ToAndFro(5, 0.3, [0, 0.4, 0, 0]), .. ToAndFro(3, 1, [0, 0, 0, 0.4]),
        (2, [0, 0, 0, 0]),
    ];

    private readonly bool px4;
    private readonly Process relay;
    private readonly MavlinkWriter writer = new(GroundStation, Component, 1024);
    private readonly double[] sticks = [0, 0, -1, 0];

    public SitlPilot(SitlNetwork network, bool px4)
    {
        this.px4 = px4;
        ProcessStartInfo command = network.Command(
            Needs.Program("socat"),
            "STDIO",
            px4 ? "UDP-DATAGRAM:127.0.0.1:14580,bind=127.0.0.1:14540" : "TCP:127.0.0.1:5760,retry=60,nodelay");
        command.RedirectStandardInput = command.RedirectStandardOutput = true;
        relay = Process.Start(command)!;
    }

    /// <summary>Arms, flies the moves, has the autopilot land, and returns when it has disarmed.</summary>
    public void Fly(CancellationToken cancel)
    {
        const double Patience = 120, Settling = 45;
        (double now, double armedAt, bool armed) = (0, double.NaN, false);
        foreach (MavlinkFrame frame in Frames(cancel))
        {
            if (frame is { MessageId: Heartbeat.MessageId, ComponentId: 1 })
            {
                armed = Heartbeat.Read(frame).BaseMode.HasFlag(MavModeFlag.SafetyArmed);
                armedAt = armed && double.IsNaN(armedAt) ? now : armedAt;
                if (!armed && now > armedAt)
                {
                    Assert.True(now - armedAt > Moves.Sum(move => move.Seconds), "It disarmed in mid-flight.");
                    return;
                }

                Assert.True(armed || now < Patience, "It would not arm.");
                Command(armed, ready: px4 || now > Settling, done: now - armedAt > Moves.Sum(move => move.Seconds));
            }
            else if (frame.MessageId == AttitudeQuaternion.MessageId)
            {
                double time = AttitudeQuaternion.Read(frame).TimeBootMs / 1e3;
                MoveSticks(armed ? SticksAt(time - armedAt) : [0, 0, -1, 0], time - now);
                now = time;
            }
        }

        Assert.Fail("The link closed.");
    }

    public void Dispose()
    {
        relay.Kill();
        relay.Dispose();
    }

    private static IEnumerable<(double, double[])> ToAndFro(int times, double seconds, double[] sticks) =>
        Enumerable.Range(0, 2 * times).Select(i => (seconds, sticks.Select(stick => i % 2 == 0 ? stick : -stick).ToArray()));

    private static double[] SticksAt(double seconds) =>
        Moves.SkipWhile(move => (seconds -= move.Seconds) > 0).Select(move => move.Sticks).FirstOrDefault([0, 0, 0, 0]);

    private IEnumerable<MavlinkFrame> Frames(CancellationToken cancel)
    {
        var parser = new MavlinkParser();
        byte[] bytes = new byte[4096];
        using CancellationTokenRegistration stop = cancel.Register(relay.Kill);
        for (int count; (count = relay.StandardOutput.BaseStream.Read(bytes)) > 0;)
        {
            for (parser.Feed(bytes, 0, count); parser.Next();)
            {
                yield return parser.Frame;
            }
        }
    }

    private void Command(bool armed, bool ready, bool done)
    {
        void Order(MavCmd command, float first, float second = 0, float third = 0) => writer.Write(new CommandLong
        {
            TargetSystem = 1,
            TargetComponent = 1,
            Command = command,
            Param1 = first,
            Param2 = second,
            Param3 = third,
        });

        writer.Clear();
        writer.Write(new Heartbeat { Type = MavType.Gcs, Autopilot = MavAutopilot.Invalid });
        if (done)
        {
            Order(MavCmd.DoSetMode, 1, px4 ? 4 : 9, px4 ? 6 : 0);
        }
        else if (!armed)
        {
            // Both call the mode that holds height 2.
            Order(MavCmd.SetMessageInterval, AttitudeQuaternion.MessageId, 20_000);
            Order(MavCmd.DoSetMode, 1, 2);
            Order(MavCmd.ComponentArmDisarm, ready ? 1 : 0);
        }

        Send(writer.Buffer.AsSpan(0, writer.Length));
    }

    /// <summary>The flight code never sends MANUAL_CONTROL, so its frame is put together here.</summary>
    private void MoveSticks(double[] wanted, double seconds)
    {
        for (int i = 0; i < sticks.Length; i++)
        {
            sticks[i] = double.Lerp(wanted[i], sticks[i], Math.Exp(-Math.Max(seconds, 0) / ThumbLag));
        }

        double[] values = [1000 * sticks[0], 1000 * sticks[1], 500 + (500 * sticks[2]), 1000 * sticks[3], 0];
        byte[] frame =
        [
            0xFD, 11, 0, 0, 0, GroundStation, Component, ManualControl, 0, 0,
            .. values.SelectMany(value => BitConverter.GetBytes((short)value)), 1,
        ];
        MessageCatalog.TryFind(ManualControl, out _, out byte crcExtra);
        Send([.. frame, .. BitConverter.GetBytes(Checksum.Of(frame, 0, frame.Length, crcExtra))]);
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        relay.StandardInput.BaseStream.Write(bytes);
        relay.StandardInput.BaseStream.Flush();
    }
}
