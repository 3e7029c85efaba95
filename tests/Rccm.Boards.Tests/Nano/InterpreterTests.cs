using Rccm.Boards.Images;
using Rccm.Flight;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;

namespace Rccm.Boards.Tests.Nano;

/// <summary>
/// A mission is flown on .NET, and the interpreter is given the bytes that arrived. Its own commands then fly a second vehicle.
/// </summary>
public sealed class InterpreterTests(ITestOutputHelper output)
{
    /// <summary>A few units in the last place of the single-precision numbers on the wire.</summary>
    private const double Rounding = 1e-6;

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void The_interpreter_flies_a_mission_with_the_same_commands_through_a_burst_of_NaN(string autopilot)
    {
        using var scratch = new Scratch();
        var interpreter = new Interpreter(scratch);
        Payload payload = Payloads.Nano("flat", new() { Period = 0.02, Arm = true });
        SimulatedWire Wire() =>
            new(payload, Enum.Parse<AutopilotKind>(autopilot, true), new Fault(FaultKind.NanState, 1) { Duration = 0.08 });
        SimulatedWire expected = Wire().Fly();
        Assert.Contains(expected.Statuses, status => status.Doubts.HasFlag(Doubts.StateInvalid));

        InterpretedTick[] ticks = interpreter.Replay(payload, expected.Heard);

        Assert.Equal(expected.Sent.Count, ticks.Length);
        Assert.All(expected.Sent.Zip(ticks), pair => AssertSameFrames(pair.First, pair.Second.Sent));
        SimulatedWire flown = Wire();
        flown.OnSend = (tick, _) => ticks[tick].Sent;
        flown.Fly();
        Assert.Equal(FlightOutcome.Completed, flown.Loop.Status.Outcome);
        Assert.InRange(flown.Errors.Max(), 0, flown.Loop.Status.Tube);

        long[] tracking =
            [.. ticks.Where((_, i) => expected.Statuses[i].Phase == FlightPhase.Track).Select(tick => tick.Micros).Order()];
        int identical = expected.Sent.Zip(ticks).Count(pair => pair.First.SequenceEqual(pair.Second.Sent));
        output.WriteLine($"{identical} of {ticks.Length} ticks are identical. The largest error is {flown.Errors.Max():F3} m.");
        output.WriteLine($"On the plan, from tick {expected.Statuses.FindIndex(status => status.Phase == FlightPhase.Track)}, "
            + $"the median tick takes {tracking[tracking.Length / 2]} µs.");
    }

    [Theory]
    [InlineData("flight", "px4")]
    [InlineData("flat", "ardupilot")]
    public void With_the_native_loop_it_flies_at_250_Hz_and_only_moves_bytes(string certificate, string autopilot)
    {
        using var scratch = new Scratch();
        var interpreter = new Interpreter(scratch);
        Payload payload = Payloads.Nano(certificate, new() { Arm = true });
        SimulatedWire expected = new SimulatedWire(payload, Enum.Parse<AutopilotKind>(autopilot, true)).Fly();

        (InterpretedTick[] ticks, int[] instructions) = interpreter.ReplayNatively(payload, expected.Heard);

        // The same bytes would have flown the same flight.
        Assert.Equal(expected.Sent, ticks.Select(tick => tick.Sent));
        Assert.Equal(FlightOutcome.Completed, expected.Loop.Status.Outcome);
        Assert.InRange(expected.Errors.Max(), 0, expected.Loop.Status.Tube);
        int[] sorted = [.. instructions.Order()];
        output.WriteLine($"Outside the library, a tick takes {sorted[sorted.Length / 2]} instructions at the median, "
            + $"{sorted[sorted.Length * 99 / 100]} at the 99th percentile, and {sorted[^1]} at worst.");
        Assert.Equal(ticks.Length - 1, instructions.Length);
        Assert.InRange(sorted[^1], 1, 150_000);
    }

    private static void AssertSameFrames(byte[] expected, byte[] actual)
    {
        (string Exact, float[] Rounded)[] wanted = [.. Frames(expected)], found = [.. Frames(actual)];
        Assert.Equal(wanted.Select(frame => frame.Exact), found.Select(frame => frame.Exact));
        Assert.All(
            wanted.SelectMany(frame => frame.Rounded).Zip(found.SelectMany(frame => frame.Rounded)),
            pair => Assert.Equal(pair.First, pair.Second, Rounding * Math.Max(1, Math.Abs(pair.First))));
    }

    /// <summary>Of each frame, what must be equal, and the numbers that may differ by rounding.</summary>
    private static IEnumerable<(string Exact, float[] Rounded)> Frames(byte[] bytes)
    {
        var parser = new MavlinkParser();
        parser.Feed(bytes, 0, bytes.Length);
        while (parser.Next())
        {
            MavlinkFrame frame = parser.Frame;
            SetAttitudeTarget target = SetAttitudeTarget.Read(frame);
            NamedValueFloat named = NamedValueFloat.Read(frame);
            yield return frame.MessageId switch
            {
                SetAttitudeTarget.MessageId =>
                    ($"target {target.TypeMask}", [target.BodyRollRate, target.BodyPitchRate, target.BodyYawRate, target.Thrust]),
                NamedValueFloat.MessageId => (named.Name.ToString(), [named.Value]),
                _ => (Convert.ToHexString(frame.Bytes, 0, frame.Length), []),
            };
        }
    }
}
