namespace Rccm.Reports.Charts;

/// <summary>The times to shade, gathered as a flight goes by. No shaded moment is ever lost, but close ones join.</summary>
internal sealed class Shading
{
    /// <summary>More stretches than this would be narrower than a pixel.</summary>
    private const int MostStretches = 500;

    private readonly List<(double From, double To)> stretches = [];
    private bool wasShaded;

    public IReadOnlyList<(double From, double To)> Stretches => stretches;

    /// <summary>A shaded tick lasts until the next.</summary>
    public void Add(double time, bool shaded)
    {
        if (wasShaded)
        {
            stretches[^1] = (stretches[^1].From, time);
        }
        else if (shaded)
        {
            JoinClosestIfFull();
            stretches.Add((time, time));
        }

        wasShaded = shaded;
    }

    private void JoinClosestIfFull()
    {
        if (stretches.Count == MostStretches)
        {
            int later = Enumerable.Range(1, stretches.Count - 1).MinBy(i => stretches[i].From - stretches[i - 1].To);
            stretches[later - 1] = (stretches[later - 1].From, stretches[later].To);
            stretches.RemoveAt(later);
        }
    }
}
