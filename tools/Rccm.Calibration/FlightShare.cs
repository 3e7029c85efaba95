namespace Rccm.Calibration;

/// <summary>A part of a log's usable flight, by shares of its duration: from 0 to 0.5 is the first half.</summary>
internal sealed record FlightShare(double From, double To)
{
    public static FlightShare Whole { get; } = new(0, 1);

    /// <summary>What lies within this part, of spans that are in order of time.</summary>
    public IEnumerable<(double Start, double Seconds)> Of(IReadOnlyList<(double Start, double Seconds)> spans)
    {
        double total = spans.Sum(span => span.Seconds), before = 0;
        foreach ((double start, double seconds) in spans)
        {
            (double first, double last) = (Math.Max((From * total) - before, 0), Math.Min((To * total) - before, seconds));
            before += seconds;
            if (last > first)
            {
                yield return (start + first, last - first);
            }
        }
    }
}
