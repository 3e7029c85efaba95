using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Rccm.Companion.Hosting;
using Rccm.Companion.Links;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Mavlink;

namespace Rccm.Companion.Parameters;

/// <summary><c>--restore-parameters</c>: undoes what <c>--set-parameters</c> did.</summary>
internal static class RestoreRun
{
    /// <summary>Time for a link to connect, and for a dozen tries of each parameter.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(10);

    public static ExitCode Run(Invocation call, string path, CancellationToken stop)
    {
        ParameterChange[] changes = OldValuesFile.Load(path);
        var restoration = new Restoration(call.Settings, changes);
        using ILink link = call.OpenLink();
        byte[] buffer = new byte[Link.BufferSize];
        for (var clock = Stopwatch.StartNew(); !restoration.IsOver && clock.Elapsed < Patience && !stop.IsCancellationRequested;)
        {
            MavlinkWriter requests = restoration.Tick(clock.Elapsed.TotalSeconds);
            link.Send(requests.Buffer, 0, requests.Length);
            link.Wait(Nap);
            restoration.Receive(buffer, link.Receive(buffer), clock.Elapsed.TotalSeconds);
        }

        call.Printer.Warn(link.Problem);
        if (restoration.Armed || (!restoration.Heard && changes.Length > 0))
        {
            throw new RefusalException(restoration.Armed
                ? "The vehicle is armed. Parameters are put back only while it is disarmed."
                : "No heartbeat of a PX4 or ArduPilot multirotor comes. Check the link, and stop any service that is using it.");
        }

        (ParameterChange Change, Restored Result)[] results = [.. changes.Zip(restoration.Results)];
        var states = new JsonObject(results.Select(each => KeyValuePair.Create(
            each.Change.Name, (JsonNode?)JsonNamingPolicy.SnakeCaseLower.ConvertName(each.Result.ToString()))));
        call.Printer.Result(new JsonObject { ["parameters"] = states }, results.Select(each => Line(each.Change, each.Result)));
        return restoration.IsOver ? ExitCode.Yes : ExitCode.No;
    }

    private static string Line(in ParameterChange change, Restored result) => result switch
    {
        Restored.PutBack => $"{change.Name} is {(float)change.Old} again",
        Restored.AlreadyBack => $"{change.Name} was already {(float)change.Old}",
        Restored.ChangedSince => $"{change.Name} has been changed since, and is left as it is",
        _ => $"{change.Name} was NOT put back to {(float)change.Old}: the autopilot does not report it, or does not take it",
    };
}
