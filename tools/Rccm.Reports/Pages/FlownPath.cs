using Rccm.Records.Traces;
using Rccm.Reports.Charts;

namespace Rccm.Reports.Pages;

/// <summary>The ticks that the 3-D view draws: those with the largest errors, and those on which the status changed.</summary>
internal sealed class FlownPath
{
    private const int Buckets = 2000;

    private readonly Thinning<TraceRow> byError = new(Buckets), changes = new(Buckets);
    private int? status;

    public IReadOnlyList<TraceRow> Rows => [.. byError.Kept.Union(changes.Kept).OrderBy(row => row.Time)];

    public void Add(in TraceRow row)
    {
        // Uncertified ranks highest, so it is what stays if the changes themselves must be thinned.
        int now = row.Phase != TraceRow.Tracking ? 0 : row.Certified ? 1 : 2;
        byError.Add(row, row.Error);
        if (now != status)
        {
            changes.Add(row, now);
        }

        status = now;
    }
}
