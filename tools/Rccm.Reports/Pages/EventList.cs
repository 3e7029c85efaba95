using Rccm.Records.Traces;

namespace Rccm.Reports.Pages;

/// <summary>As many of a flight's events as a page lists, and how many there were.</summary>
internal sealed class EventList
{
    private const int MostListed = 500;

    private readonly List<RunEvent> first = [];

    public EventList(params IEnumerable<RunEvent> events)
    {
        foreach (RunEvent item in events)
        {
            Add(item);
        }
    }

    public IReadOnlyList<RunEvent> First => first;

    public long Count { get; private set; }

    public void Add(RunEvent item)
    {
        if (Count++ < MostListed)
        {
            first.Add(item);
        }
    }
}
