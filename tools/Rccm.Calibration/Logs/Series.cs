using MathNet.Numerics.Statistics;

namespace Rccm.Calibration.Logs;

/// <summary>Values in order of time. One that does not come after the last is left out.</summary>
internal sealed class Series<T>
{
    private readonly List<double> times = [];
    private readonly List<T> values = [];

    public IReadOnlyList<double> Times => times;

    public IReadOnlyList<T> Values => values;

    public int Count => times.Count;

    public void Add(double time, T value)
    {
        if (times.Count == 0 || time > times[^1])
        {
            times.Add(time);
            values.Add(value);
        }
    }

    /// <summary>The samples from one time to another.</summary>
    public IEnumerable<(double Time, T Value)> Within(double from, double to)
    {
        for (int i = IndexAt(from); i < Count && times[i] <= to; i++)
        {
            if (times[i] >= from)
            {
                yield return (times[i], values[i]);
            }
        }
    }

    /// <summary>The newest value at this time, or else the first.</summary>
    public T Held(double time) => values[IndexAt(time)];

    /// <summary>Blends the values on either side, and holds the first and the last.</summary>
    public T Between(double time, Func<T, T, double, T> blend)
    {
        int before = IndexAt(time);
        return before == Count - 1 || time <= times[before]
            ? values[before]
            : blend(values[before], values[before + 1], (time - times[before]) / (times[before + 1] - times[before]));
    }

    /// <summary>The interval between the values on either side of this time; infinite outside the series.</summary>
    public double GapAt(double time)
    {
        int before = IndexAt(time);
        return before + 1 < Count && time >= times[before] ? times[before + 1] - times[before] : double.PositiveInfinity;
    }

    /// <summary>The median interval; infinite if there is none.</summary>
    public double TypicalGap() =>
        Count > 1 ? times.Zip(times.Skip(1), (before, after) => after - before).Median() : double.PositiveInfinity;

    /// <summary>Whether there are values all through a span of time, with none further apart than a gap.</summary>
    public bool Covers(double from, double to, double gap) =>
        Enumerable.Range(0, (int)((to - from) / gap) + 1).All(step => GapAt(from + (step * gap)) < gap);

    private int IndexAt(double time)
    {
        int found = times.BinarySearch(time);
        return found >= 0 ? found : Math.Max(~found - 1, 0);
    }
}
