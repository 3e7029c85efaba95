using System.Text.Json.Nodes;
using Rccm.Companion.Service;
using Rccm.Companion.Timing;
using Rccm.Flight;

namespace Rccm.Companion.Hosting;

/// <summary>The last word on a run, for people and for scripts.</summary>
internal sealed class FlightSummary(FlightLoop loop, FlightResult result, TrackingTally tally, Usage usage, string? logFolder)
{
    public ExitCode Status => result.Status.Outcome switch
    {
        _ when result.Error is not null => ExitCode.InternalError,
        FlightOutcome.Checked => ExitCode.Yes,
        FlightOutcome.Completed when tally.LargestError <= loop.Controller.Loop.Budget.AboutEstimate
            && !loop.EstimateWasDoubted =>
            ExitCode.Yes,
        FlightOutcome.Stopped => ExitCode.Interrupted,
        _ => ExitCode.No,
    };

    private string[] Causes =>
    [
        .. result.Error is null ? loop.Causes() : [FlightCommand.Describe(result.Error)],
        .. result.Error is not null && result.LeftEngaged ? [Debrief.Unanswered] : Array.Empty<string>(),
    ];

    private FlightOutcome Outcome => result.Status.Outcome;

    public IEnumerable<string> ToLines()
    {
        LoopTiming timing = result.Timing;
        yield return Wording.Of(Outcome);
        foreach (string cause in Causes)
        {
            yield return "  " + cause;
        }

        if (loop.LinkSummary() is { Length: > 0 } link)
        {
            yield return $"  link       {link}";
        }

        if (tally.Ticks > 0)
        {
            // Rounded down, so that 100% means every tick.
            yield return $"  tracking   largest error {tally.LargestError:F3} m, tube {result.Status.Tube:F3} m, "
                + $"{Math.Floor(1000 * tally.CertifiedShare) / 10:F1}% of ticks certified";
            yield return loop.Controller.Loop.Budget.HasPositionError
                ? $"             (against the estimate, whose own error may be {loop.Controller.Loop.Budget.PositionError} m)"
                : "             (about the estimate: no position error was stated)";
        }

        yield return $"  loop       {timing.Ticks} ticks, {timing.Slips} slipped, {timing.AllocatedBytes} bytes allocated, "
            + $"{timing.Collections} collections";
        yield return $"  work       {timing.Work}";
        yield return $"  lateness   {timing.Lateness}";
        if (usage.BareLateness is not null)
        {
            yield return $"  bare loop  {usage.BareLateness}; {usage.BareCpuPercent:F1}% of a core";
        }

        yield return $"  process    {usage.CpuPercent:F1}% of a core, {usage.PeakMemoryMb:F1} MB at most";
        if (logFolder is not null)
        {
            yield return $"  logs       {logFolder}";
        }
    }

    public JsonObject ToJson() => new()
    {
        ["outcome"] = System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(Outcome.ToString()),
        ["causes"] = new JsonArray([.. Causes.Select(cause => (JsonNode)cause)]),
        ["link"] = loop.LinkSummary(),
        ["tube_m"] = result.Status.Tube,
        ["largest_error_m"] = tally.Ticks > 0 ? tally.LargestError : null,
        ["certified_share"] = tally.Ticks > 0 ? tally.CertifiedShare : null,
        ["ticks"] = result.Timing.Ticks,
        ["slips"] = result.Timing.Slips,
        ["allocated_bytes"] = result.Timing.AllocatedBytes,
        ["collections"] = result.Timing.Collections,
        ["work_us"] = ObjectOf(result.Timing.Work),
        ["lateness_us"] = ObjectOf(result.Timing.Lateness),
        ["bare_loop_lateness_us"] = usage.BareLateness is null ? null : ObjectOf(usage.BareLateness),
        ["bare_loop_cpu_percent"] = usage.BareLateness is null ? null : usage.BareCpuPercent,
        ["cpu_percent"] = usage.CpuPercent,
        ["peak_memory_mb"] = usage.PeakMemoryMb,
        ["logs"] = logFolder,
    };

    private static JsonObject ObjectOf(DurationSummary spread) =>
        new() { ["median"] = spread.MedianUs, ["p99"] = spread.P99Us, ["p999"] = spread.P999Us, ["worst"] = spread.WorstUs };
}
