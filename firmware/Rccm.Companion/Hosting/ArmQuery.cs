using System.Diagnostics;
using System.Text.Json.Nodes;
using Rccm.Companion.Links;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Hosting;

/// <summary><c>--disarmed</c>: asks the running service, which has the link, or else listens to the autopilot itself.</summary>
internal static class ArmQuery
{
    /// <summary>Time for a link to connect and for three heartbeats.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private static readonly TimeSpan GreetingInterval = TimeSpan.FromMilliseconds(250);

    public static ExitCode Run(Invocation call, CancellationToken stop)
    {
        ArmState state = (call.Get(call.Options.StatusSocket) is { } path ? StatusSocket.Ask(path) : null) ?? Listen(call, stop);
        string word = StatusSocket.WordFor(state);
        call.Printer.Result(new JsonObject { ["state"] = word }, word);
        return state == ArmState.Disarmed ? ExitCode.Yes : ExitCode.No;
    }

    private static ArmState Listen(Invocation call, CancellationToken stop)
    {
        using ILink link = call.OpenLink();
        var watch = new AutopilotWatch(call.Settings);
        byte[] buffer = new byte[Link.BufferSize];
        var clock = Stopwatch.StartNew();
        TimeSpan nextGreeting = TimeSpan.Zero;
        while (watch.ArmStateAt(0) == ArmState.Unknown && clock.Elapsed < Patience && !stop.IsCancellationRequested)
        {
            if (clock.Elapsed >= nextGreeting)
            {
                MavlinkWriter greeting = watch.Greeting();
                link.Send(greeting.Buffer, 0, greeting.Length);
                nextGreeting += GreetingInterval;
            }

            link.Wait(GreetingInterval);
            watch.Receive(buffer, link.Receive(buffer), 0);
        }

        call.Printer.Warn(link.Problem);
        return watch.ArmStateAt(0);
    }
}
